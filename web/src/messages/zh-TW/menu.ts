import type { Area } from "../catalogues";

export const menu: Area<"menu"> = {
  beds: { title: "床位" },
  console: { title: "管理主控台" },
  crew: { title: "救護組" },
  dashboard: { title: "儀表板" },
  dispatch: { title: "派遣" },
  inbound: { title: "即將到院" },
  hospitals: { title: "醫院" },
  journeys: { title: "歷程" },
  privacy: { title: "個資保護" },
  reports: { title: "報表" },
  region: { title: "地圖" },
  registers: { title: "名冊" },
  status: { title: "狀態" },
};
