import type { Area } from "../catalogues";

export const tablets: Area<"tablets"> = {
  tablets: {
    title: "已登入的裝置",
    lead: "最近 31 天內使用過的平板與瀏覽器。每台裝置的鎖定畫面都會顯示其代碼。",
    users: "使用者",
    seen: "最後連線",
    none: "最近沒有人在此登入。",
    revokeTitle: "要撤銷裝置 {{code}} 嗎？",
    revokeText:
      "該裝置上的所有登入與 PIN 碼都會失效，下次連線時會清除草稿及暫存清單。使用者在其他裝置上仍保持登入。尚未送出的紀錄會留在該裝置，直到填寫者再次在該裝置登入。",
    refusedNow: "即刻起拒絕該裝置。",
    own: "這台裝置",
  },
  settings: {
    kind: {
      device: "裝置",
    },
  },
  audit: {
    actions: {
      revoke_signed_in_device: "撤銷裝置",
    },
  },
  problem: {
    "signed-in-device-unknown": "本院區沒有人在該裝置登入過。",
  },
};
