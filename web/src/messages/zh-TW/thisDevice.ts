import type { Area } from "../catalogues";

export const thisDevice: Area<"thisDevice"> = {
  thisDevice: {
    code: "裝置 {{code}}",
    erased:
      "管理員已撤銷這台裝置，其 PIN 碼、草稿及暫存清單均已清除。尚未送出的資料會保留，待填寫者在此以密碼登入後送出。",
  },
  problem: {
    "device-revoked": "這台裝置已被撤銷，請以密碼重新登入。",
  },
};
