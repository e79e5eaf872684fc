import type { Area } from "../catalogues";

export const calendar: Area<"calendar"> = {
  calendar: { jalaliShape: "РРРР/ММ/ДД" },
  invalid: {
    "not-a-jalali-date": "Введіть справжню дату як РРРР/ММ/ДД.",
    "not-a-jalali-time": "Введіть справжній час як ГГ:ХХ або РРРР/ММ/ДД ГГ:ХХ.",
  },
};
