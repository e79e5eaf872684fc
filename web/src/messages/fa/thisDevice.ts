import type { Area } from "../catalogues";

export const thisDevice: Area<"thisDevice"> = {
  thisDevice: {
    code: "دستگاه {{code}}",
    erased:
      "مدیر این دستگاه را باطل کرده است. پین‌ها، پیش‌نویس‌ها و فهرست‌های ذخیره‌شدهٔ آن پاک شد. موارد ارسال‌نشده می‌ماند تا نویسنده‌اش اینجا با گذرواژه وارد شود.",
  },
  problem: {
    "device-revoked": "این دستگاه باطل شده است. دوباره با گذرواژه وارد شوید.",
  },
};
