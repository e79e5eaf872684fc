import type { Area } from "../catalogues";

export const tablets: Area<"tablets"> = {
  tablets: {
    title: "Zalogowane urządzenia",
    lead: "Tablety i przeglądarki używane w ostatnich 31 dniach. Każde pokazuje swój kod na ekranie blokady.",
    users: "Użytkownicy",
    seen: "Ostatni kontakt",
    none: "Nikt się tu ostatnio nie logował.",
    revokeTitle: "Unieważnić urządzenie {{code}}?",
    revokeText:
      "Wygasną na nim wszystkie sesje i kody PIN, a przy następnym połączeniu usunie wersje robocze i zapisane listy. Użytkownicy pozostaną zalogowani na innych urządzeniach. Niewysłane dane zostaną na nim, aż ich autor zaloguje się tam ponownie.",
    refusedNow: "Od teraz urządzenie jest odrzucane.",
    own: "To urządzenie",
  },
  settings: {
    kind: {
      device: "Urządzenie",
    },
  },
  audit: {
    actions: {
      revoke_signed_in_device: "Unieważniono urządzenie",
    },
  },
  problem: {
    "signed-in-device-unknown": "Nikt z tej placówki nie logował się na tym urządzeniu.",
  },
};
