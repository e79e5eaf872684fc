import type { Area } from "../catalogues";

export const reference: Area<"reference"> = {
  reference: {
    title: "API 參考文件",
    lead: "本系統所有的 NATS 主題與 HTTP 路由。說明為英文。",
    find: "尋找主題或路由",
    nothing: "沒有符合的項目。",
    failed: "無法載入說明。",
    message: "訊息",
    parameters: "參數",
    body: "請求本文",
    answer: "回應",
    required: "必填",
    fields: "欄位",
  },
};
