import type { Area } from "../catalogues";

export const dashboard: Area<"dashboard"> = {
  dashboard: {
    export: "匯出 CSV",
    span: "期間",
    days: {
      "1": "今天",
      "2": "昨天至今",
      "7": "7 天",
      "30": "30 天",
    },
    first_day: "起始日",
    last_day: "結束日",
    nobody: "這段期間無人到院。",
    asOf: "統計至 {{time}}，時區為 {{zone}}。就診依到院時間計入，不含作廢的檢傷單。",
    per: {
      hour: "依到院時段",
      day: "依到院日期",
    },
    arrivals: "到院人次",
    untriaged: "未檢傷",
    arrivalsSummary: "共 {{total}} 人次，最忙時 {{most}} 人次。",
    mix: "級數分布",
    mixSummary: "依每次就診的第一張檢傷單。已檢傷 {{triaged}} 人次。",
    door: "到院至檢傷",
    doorMedian: "到院至檢傷中位數",
    median: "中位數",
    p90: "第 90 百分位數",
    doorSummary: "中位數 {{median}}，九成在 {{p90}}內。",
    doorNote: "{{triaged}} 人次中有 {{timed}} 人次可計算：直接從檢傷單開始的就診沒有到院時間。",
    over: "候診逾時",
    overSummary: "{{triaged}} 人次中有 {{over}} 人次候診逾時（含仍在等候者）。",
    overLevel: "第 {{level}} 級，超過 {{minutes}} 分鐘：",
  },
};
