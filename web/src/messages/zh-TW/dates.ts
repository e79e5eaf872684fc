import type { Area } from "../catalogues";

export const dates: Area<"dates"> = {
  dates: {
    momentShape: "{{day}} HH:MM",
    notAMoment: "請以 {{day}} HH:MM 輸入有效的日期與時間。",
  },
  problem: {
    "token-expired": "登入已失效，請重新登入。",
    "internal-error": "伺服器發生錯誤。請再試一次，若持續發生請通知資訊人員。",
    "too-busy": "伺服器目前無法處理，請稍後再試。",
    "changed-meanwhile": "其他人已在這段期間儲存過，請重新檢視。",
    "already-saved": "這筆資料已儲存過。",
    "record-too-large": "這筆紀錄太大，請縮短文字。",
    "other-record": "這屬於另一筆紀錄。請重新載入頁面後再試。",
    "not-rendered-yet": "文件尚未產生，請稍後再試。",
    "no-ecg": "這張檢傷單沒有心電圖。",
  },
  invalid: {
    "wrong-kind": "此處不能使用這個值。",
    "bad-moment": "這不是有效的日期或時間。",
    "literal-error": "請從提供的選項中選擇。",
    "extra-forbidden": "沒有這個欄位。",
    "string-pattern-mismatch": "格式不符。",
    "string-too-short": "至少 {{min_length}} 個字元。",
    "too-short": "太少，至少 {{min_length}} 項。",
    "too-long": "項目太多。",
    "greater-than": "須大於 {{gt}}。",
    "less-than": "須小於 {{lt}}。",
  },
};
