import type { Area } from "../catalogues";

export const restored: Area<"restored"> = {
  restored: {
    title: "從備份還原後，傳送已暫停",
    lead: "本系統已從 {{time}} 的備份還原，之後儲存的內容不在其中。恢復傳送前，請確認舊系統已關閉。",
    waiting: "可能重複傳送：{{number}}",
    unqueued: "另有最多 {{number}} 筆在備份前一刻儲存。",
    inDoubt: "需向中央資料庫確認的派遣單與救護紀錄：{{number}}",
    heartbeat: "恢復前不會傳送心跳訊號，也不會收到轉入的案件。",
    wasPaused: "備份時即已暫停。",
    resume: "恢復 {{name}}",
  },
};
