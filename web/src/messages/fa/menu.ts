import type { Area } from "../catalogues";

export const menu: Area<"menu"> = {
  beds: { title: "تخت‌ها" },
  console: { title: "کنسول" },
  crew: { title: "تیم" },
  dashboard: { title: "داشبورد" },
  dispatch: { title: "دیسپچ" },
  inbound: { title: "در راه" },
  hospitals: { title: "بیمارستان‌ها" },
  journeys: { title: "مسیرها" },
  privacy: { title: "حریم خصوصی" },
  reports: { title: "گزارش‌ها" },
  region: { title: "نقشه" },
  registers: { title: "اطلاعات پایه" },
  status: { title: "وضعیت" },
};
