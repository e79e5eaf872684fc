import type { Area } from "../catalogues";

export const calendar: Area<"calendar"> = {
  calendar: { jalaliShape: "YYYY/MM/DD" },
  invalid: {
    "not-a-jalali-date": "請以 YYYY/MM/DD 輸入有效的日期。",
    "not-a-jalali-time": "請以 HH:MM 或 YYYY/MM/DD HH:MM 輸入有效的時間。",
  },
};
