import type { Area } from "../catalogues";

export const delivery: Area<"delivery"> = {
  delivery: {
    title: "Надсилання",
    count: "Доставлено {{arrived}} з {{all}}",
    none: "Ще немає",
    unknown: "Стан невідомий",
    incomplete: "Деякі надсилання зараз неможливо показати. Картку збережено, і її буде надіслано.",
    attempts: "Спроб: {{attempts}}",
    rejectedBy: "Не прийнято одержувачем {{destination}}",
    heldText: "Лікарняна система отримає цю картку після реєстрації пацієнта.",
    waiting: "У черзі",
    sending: "Надсилається",
    held: "Чекає на реєстрацію",
    delivered: "Доставлено",
    parked: "Не прийнято",
    dismissed: "Відхилено",
    replaced: "Замінено",
  },
};
