import type { Area } from "../catalogues";

export const menu: Area<"menu"> = {
  beds: { title: "Ліжка" },
  console: { title: "Консоль" },
  crew: { title: "Бригада" },
  dashboard: { title: "Показники" },
  dispatch: { title: "Диспетчерська" },
  inbound: { title: "Прибувають" },
  hospitals: { title: "Лікарні" },
  journeys: { title: "Шляхи" },
  privacy: { title: "Захист даних" },
  reports: { title: "Звіти" },
  region: { title: "Мапа" },
  registers: { title: "Реєстри" },
  status: { title: "Стан" },
};
