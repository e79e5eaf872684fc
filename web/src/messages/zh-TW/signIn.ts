import type { Area } from "../catalogues";

export const signIn: Area<"signIn"> = {
  signIn: {
    tagline: "檢傷分類與救護派遣",
    username: "使用者名稱",
    password: "密碼",
    site: "單位",
    submit: "登入",
    expired: "登入已失效。請重新登入以繼續，您輸入的內容已保留。",
  },
  lock: {
    lock: "鎖定",
    locked: "此裝置已鎖定。您在檢傷單、案件或救護紀錄表中輸入的內容已保留。",
    who: "請問您是哪位？",
    pinOf: "{{name}} 的 PIN 碼",
    digits: "已輸入 {{number}} 位，共 {{all}} 位",
    erase: "刪除",
    noPin: "您在此裝置上沒有 PIN 碼。請先用密碼登入，再點選 PIN 設定。",
    pinTitle: "您的 PIN 碼",
    pinText: "六位數字，只能解鎖此裝置，30 天後或登出時失效。",
    newPin: "新 PIN 碼",
    again: "再次輸入 PIN 碼",
    savePin: "設定 PIN 碼",
    pinSet: "PIN 碼已設定。將裝置交給他人時，請點選「鎖定」。",
    leaveTitle: "要在沒有網路時登出嗎？",
    leaveText:
      "伺服器恢復回應前，您無法在此重新登入。若要將裝置交給他人，請改用鎖定。無論是否登出，未傳送的資料都會送出。",
  },
  demo: {
    title: "示範帳號",
    hospital: "開啟模擬醫院",
    central: "開啟模擬緊急救護中央資料庫",
    gateway: "開啟模擬 HIS Live 閘道",
  },
  settings: {
    setup: {
      notYet: "此系統尚無任何帳號。請開啟 goldenhour up 顯示的設定連結，或執行 goldenhour setup-link 取得連結。",
    },
  },
};
