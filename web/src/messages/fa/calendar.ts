import type { Area } from "../catalogues";

export const calendar: Area<"calendar"> = {
  calendar: { jalaliShape: "YYYY/MM/DD" },
  invalid: {
    "not-a-jalali-date": "تاریخی معتبر به شکل YYYY/MM/DD وارد کنید.",
    "not-a-jalali-time": "زمانی معتبر به شکل HH:MM یا YYYY/MM/DD HH:MM وارد کنید.",
  },
};
