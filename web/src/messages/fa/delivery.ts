import type { Area } from "../catalogues";

export const delivery: Area<"delivery"> = {
  delivery: {
    title: "ارسال‌ها",
    count: "{{arrived}} از {{all}} تحویل شد",
    none: "هنوز هیچ",
    unknown: "وضعیت نامشخص",
    incomplete: "برخی ارسال‌ها اکنون قابل نمایش نیست. کارت ذخیره شده و ارسال خواهد شد.",
    attempts: "تلاش‌ها: {{attempts}}",
    rejectedBy: "ردشده از سوی {{destination}}",
    heldText: "سامانهٔ بیمارستان این کارت را پس از ثبت‌نام بیمار دریافت می‌کند.",
    waiting: "در راه",
    sending: "در حال ارسال",
    held: "در انتظار ثبت‌نام",
    delivered: "تحویل شد",
    parked: "رد شد",
    dismissed: "کنار گذاشته شد",
    replaced: "جایگزین شد",
  },
};
