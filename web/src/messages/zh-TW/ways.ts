import type { Area } from "../catalogues";

export const ways: Area<"ways"> = {
  ways: {
    provider: "單一登入",
    emergency: "緊急帳號",
    code: "驗證碼",
    where: "您在哪裡工作？",
    everySite: "所有單位",
  },
  problem: {
    "code-required": "請輸入驗證器應用程式的驗證碼或復原碼。",
    "wrong-code": "驗證碼錯誤或已使用，請試下一組。",
    "second-factor-needed": "管理員必須使用第二驗證因素。",
    "account-disabled": "管理員已停用您的帳號。",
    "sso-required": "請使用單一登入，僅緊急帳號可用密碼。",
    "sso-again": "請先再使用一次單一登入。",
    "sso-expired": "此次登入已過期，請重試。",
    "sso-denied": "身分提供者未讓您登入。",
    "sso-no-group": "您的群組在此沒有任何角色，請洽資訊人員。",
    "sso-groups-elsewhere": "身分提供者未傳送您的群組，可能是群組過多。請通知資訊人員。",
    "sso-off": "尚未設定單一登入。",
    "sso-unreachable": "身分提供者無回應。",
    "sso-misfit": "身分提供者的回應與設定不符。",
    "sso-client-refused": "身分提供者拒絕此用戶端 ID 或密鑰。",
    "sso-token-invalid": "無法驗證身分提供者的回應，請通知資訊人員。",
    "sso-not-fresh": "身分提供者未重新確認您的身分，請重試或通知資訊人員。",
  },
};
