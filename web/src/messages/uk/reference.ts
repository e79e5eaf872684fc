import type { Area } from "../catalogues";

export const reference: Area<"reference"> = {
  reference: {
    title: "Довідник API",
    lead: "Усі теми NATS і маршрути HTTP цієї системи. Описи подано англійською.",
    find: "Знайти тему або маршрут",
    nothing: "Збігів немає.",
    failed: "Не вдалося завантажити описи.",
    message: "Повідомлення",
    parameters: "Параметри",
    body: "Тіло запиту",
    answer: "Відповідь",
    required: "обов’язкове",
    fields: "Поля",
  },
};
