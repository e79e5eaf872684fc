import type { Area } from "../catalogues";

export const handover: Area<"handover"> = {
  handover: {
    arriving: "救護車送達中",
    atTheDoor: "已到院，尚未接收",
    coming: "途中，{{time}} 通報",
    arrived: "{{time}} 到院",
    critical: "危急",
    stale: "無法更新此清單，內容可能已過時。",
    takeOver: "接收並檢傷",
    takenOver: "已接收：開啟就診紀錄",
    hasTicket: "已有號碼牌",
    whichVisit: "救護組 {{crew}} 送來的是哪一位？",
    crew: "救護組 {{crew}}",
    crewAgo: "救護組 {{crew}}，{{age}}前",
    broughtBy: "由救護組 {{crew}} 送達",
    takenBy: "{{time}} 由 {{name}} 接收",
    withdrawn: "救護組 {{crew}} 已不再將此病人送至本院",
    undo: "取消配對",
    undoTitle: "這不是救護組 {{crew}} 的病人嗎？",
    undoText: "救護組的資料將從這次就診的檢傷單（含已儲存者）移除。您輸入的內容與號碼牌會保留。之後請確認級數。",
    gone: {
      undone: "配對已取消，救護組的資料已從此檢傷單移除。請確認其餘內容與級數。",
      withdrawn: "救護組已改送他處，其資料已從此檢傷單移除。",
    },
    takenOff:
      "與救護組 {{crew}} 的配對已取消，其資料已從此檢傷單移除。級數可能是依據這些資料判定的：請更正或作廢此單。",
    news: "救護組 {{crew}} 回報了此檢傷單沒有的內容",
    takeNews: "採用，但保留我的輸入",
    identityFrom: "來自救護組 {{crew}}：{{fields}}",
    vitalsFrom: "救護組 {{crew}} 於 {{time}} 記錄生命徵象。",
    journey: "病人歷程",
    noFreeBed: "床位不足",
  },
  problem: {
    "ambulance-unknown": "救護組的資料尚未送達或已不再保存。請重試，或建立新的檢傷單。",
    "ambulance-withdrawn": "此病人已不再送來本院。",
    "ambulance-taken": "此病人已由另一筆就診接收。",
    "visit-has-ambulance": "該就診已與另一輛救護車配對，請先取消該配對。",
  },
  audit: {
    actions: {
      list_ambulances: "查看救護車送達中的病人",
      read_ambulance: "讀取救護組的回報",
      take_over_ambulance: "接收救護車的病人",
      undo_ambulance_match: "取消與救護車的配對",
    },
  },
};
