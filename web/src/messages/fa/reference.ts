import type { Area } from "../catalogues";

export const reference: Area<"reference"> = {
  reference: {
    title: "مرجع API",
    lead: "همهٔ موضوع‌های NATS و مسیرهای HTTP این سامانه. توضیحات به انگلیسی است.",
    find: "یافتن موضوع یا مسیر",
    nothing: "موردی پیدا نشد.",
    failed: "توضیحات بارگذاری نشد.",
    message: "پیام",
    parameters: "پارامترها",
    body: "بدنه",
    answer: "پاسخ",
    required: "الزامی",
    fields: "فیلدها",
  },
};
