import type { Area } from "../catalogues";

export const wardSetup: Area<"wardSetup"> = {
  wardSetup: {
    title: "病房與床位",
    none: "尚無病房。請匯入床位清單，或新增病房。",
    addWard: "新增病房",
    editWard: "編輯病房",
    addBed: "新增床位",
    editBed: "編輯床位",
    count: "床位數：{{number}}",
    noType: "無病房類型",
    retiredToo: "顯示已停用的床位",
    codeLead: "代碼將永久對應此床位。請使用字母與數字，例如 ICU-3。",
    retireLead: "停用的床位會從看板移除，歷史紀錄仍會保留。",
    importLead: "每一列會新增一個床位，或更新代碼相同的床位。出現新的病房名稱時會建立該病房。其他床位不變。",
  },
  codeTables: {
    menu: "病房與代碼",
    title: "代碼表",
    lead: "住院表單提供選用，並傳送至 HIS Live 閘道的代碼。",
    table: "代碼表",
    rows: "代碼",
    shown: "顯示 {{shown}} 筆，共 {{total}} 筆",
    replaced: "自訂",
    restore: "還原為原始版本",
    restoreLead: "您的自訂代碼表將被移除，已儲存的紀錄仍保留原代碼。",
    importLead: "檔案會取代此單位的整份代碼表，已儲存的紀錄仍保留原代碼。",
    column: { code: "代碼", system: "代碼系統", label_fa: "波斯文", label_en: "英文" },
  },
};
