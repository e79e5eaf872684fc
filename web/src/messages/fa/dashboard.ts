import type { Area } from "../catalogues";

export const dashboard: Area<"dashboard"> = {
  dashboard: {
    export: "خروجی CSV",
    span: "بازه",
    days: { "1": "امروز", "2": "از دیروز", "7": "۷ روز", "30": "۳۰ روز" },
    first_day: "روز اول",
    last_day: "روز آخر",
    nobody: "در این بازه کسی مراجعه نکرده است.",
    asOf: "تا {{time}}، در منطقهٔ زمانی {{zone}}. هر مراجعه بر پایهٔ زمان ورودش شمرده می‌شود. کارت‌های باطل حساب نمی‌شوند.",
    per: { hour: "به تفکیک ساعت ورود", day: "به تفکیک روز ورود" },
    arrivals: "مراجعان",
    untriaged: "تریاژنشده",
    arrivalsSummary: "در مجموع {{total}} و در شلوغ‌ترین زمان {{most}}.",
    mix: "توزیع سطح‌ها",
    mixSummary: "بر پایهٔ نخستین کارت هر مراجعه. مراجعه‌های تریاژشده: {{triaged}}.",
    door: "ورود تا تریاژ",
    doorMedian: "ورود تا تریاژ، میانه",
    median: "میانه",
    p90: "صدک ۹۰",
    doorSummary: "میانه {{median}}؛ ۹۰٪ حداکثر در {{p90}}.",
    doorNote: "برای {{timed}} از {{triaged}} معلوم است: مراجعه‌ای که با کارتش آغاز شده زمان ورود ندارد.",
    over: "انتظار بیش از حد مجاز",
    overSummary: "{{over}} از {{triaged}} بیش از حد منتظر پزشک مانده‌اند یا هنوز منتظرند.",
    overLevel: "سطح {{level}}، بیش از {{minutes}} دقیقه:",
  },
};
