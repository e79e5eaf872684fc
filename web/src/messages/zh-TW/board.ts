import type { Area } from "../catalogues";

export const board: Area<"board"> = {
  board: {
    title: "候診看板",
    token: "看板權杖",
    tokenHint: "由管理員以看板角色建立，會保存在此裝置上。",
    notDisplay: "這不是看板角色的權杖。",
    open: "開啟看板",
    leave: "離開看板",
    stale: "自 {{time}} 起未更新",
    listen: "請留意廣播叫號。",
    noCalls: "請等候叫號。",
    to: {
      triage: "請至檢傷站",
      doctor: "請至診間",
    },
    untriaged: "待檢傷",
    waiting: "等候：{{number}} 人",
    atOnce: "立即看診",
    limit: "目標：{{minutes}} 分鐘",
    advice: "病情最緊急者優先看診。若感覺更不舒服，請立即告知醫護人員。",
  },
};
