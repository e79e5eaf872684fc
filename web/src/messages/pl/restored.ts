import type { Area } from "../catalogues";

export const restored: Area<"restored"> = {
  restored: {
    title: "Wysyłki są wstrzymane po przywróceniu z kopii",
    lead: "Tę instalację przywrócono z kopii zapasowej z {{time}}. Nie ma w niej tego, co zapisano później. Przed wznowieniem upewnij się, że stara instalacja jest wyłączona.",
    waiting: "Może zostać wysłanych dwa razy: {{number}}",
    unqueued: "Ponadto do {{number}} zapisanych tuż przed wykonaniem kopii.",
    inDoubt: "Karty wezwań i karty medyczne do sprawdzenia w centralnej bazie: {{number}}",
    heartbeat: "Do wznowienia nie jest wysyłany sygnał życia i nie docierają przekazane zgłoszenia.",
    wasPaused: "Był wstrzymany już w chwili wykonania kopii.",
    resume: "Wznów: {{name}}",
  },
};
