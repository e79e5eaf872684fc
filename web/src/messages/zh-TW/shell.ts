import type { Area } from "../catalogues";

export const shell: Area<"shell"> = {
  common: {
    cancel: "取消",
    loading: "載入中…",
    tryAgain: "重試",
  },
  shell: {
    navigation: "主選單",
    language: "語言",
    theme: "切換淺色與深色",
    signOut: "登出",
    needsHttps: "此連線未加密。檢傷單可以儲存，但離線使用需要 HTTPS。",
  },
  role: {
    owner: "擁有者",
    admin: "管理員",
    nurse: "護理師",
    reception: "掛號櫃檯",
    display: "候診看板",
    clinical: "臨床內容",
    dispatcher: "派遣員",
    crew: "救護人員",
    ward: "病房人員",
    hospital: "接收醫院",
    tracker: "定位追蹤器",
    privacy: "資料保護長",
  },
  noScreen: {
    home: "回到首頁",
    role: { title: "您的帳號在此沒有可用的畫面", text: "請向管理員申請所需的角色。" },
    site: { title: "尚未建立任何單位", text: "請管理員新增單位後，再重新登入。" },
    forbidden: { title: "此頁面供其他角色使用", text: "請改用其他帳號登入，或向管理員申請該角色。" },
    address: { title: "找不到此頁面", text: "網址可能有誤或已失效。" },
    draft: { title: "此檢傷單未在這裡開啟", text: "它已儲存、已捨棄，或屬於其他使用者。已儲存的檢傷單在病人清單中。" },
    crash: { title: "無法顯示此頁面", text: "已儲存的檢傷單不受影響，未儲存的可在病人清單中找到。" },
  },
};
