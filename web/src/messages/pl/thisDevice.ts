import type { Area } from "../catalogues";

export const thisDevice: Area<"thisDevice"> = {
  thisDevice: {
    code: "Urządzenie {{code}}",
    erased:
      "Administrator unieważnił to urządzenie. Usunięto z niego kody PIN, wersje robocze i zapisane listy. Niewysłane dane czekają, aż ich autor zaloguje się tutaj hasłem.",
  },
  problem: {
    "device-revoked": "To urządzenie zostało unieważnione. Zaloguj się ponownie hasłem.",
  },
};
