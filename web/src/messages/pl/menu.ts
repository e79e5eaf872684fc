import type { Area } from "../catalogues";

export const menu: Area<"menu"> = {
  beds: { title: "Łóżka" },
  console: { title: "Konsola" },
  crew: { title: "Zespół" },
  dashboard: { title: "Statystyki" },
  dispatch: { title: "Dyspozytornia" },
  inbound: { title: "W drodze" },
  hospitals: { title: "Szpitale" },
  journeys: { title: "Ścieżki" },
  privacy: { title: "Prywatność" },
  reports: { title: "Raporty" },
  region: { title: "Mapa" },
  registers: { title: "Rejestry" },
  status: { title: "Stan systemu" },
};
