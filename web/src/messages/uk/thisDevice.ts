import type { Area } from "../catalogues";

export const thisDevice: Area<"thisDevice"> = {
  thisDevice: {
    code: "Пристрій {{code}}",
    erased:
      "Адміністратор відкликав цей пристрій. PIN-коди, чернетки та збережені списки стерто. Ненадіслане чекає, доки автор увійде тут із паролем.",
  },
  problem: {
    "device-revoked": "Цей пристрій відкликано. Увійдіть знову з паролем.",
  },
};
