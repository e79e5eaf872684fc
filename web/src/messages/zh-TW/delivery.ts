import type { Area } from "../catalogues";

export const delivery: Area<"delivery"> = {
  delivery: {
    title: "傳送狀態",
    count: "已送達 {{arrived}}/{{all}}",
    none: "目前沒有",
    unknown: "狀態不明",
    incomplete: "部分傳送狀態暫時無法顯示。檢傷單已儲存，之後會送出。",
    attempts: "已嘗試 {{attempts}} 次",
    rejectedBy: "遭 {{destination}} 拒收",
    heldText: "病人掛號後，此檢傷單才會送往醫院系統。",
    waiting: "即將送出",
    sending: "傳送中",
    held: "等待掛號",
    delivered: "已送達",
    parked: "遭拒收",
    dismissed: "已略過",
    replaced: "已取代",
  },
};
