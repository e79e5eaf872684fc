import type { Area } from "../catalogues";

export const tour: Area<"tour"> = {
  tour: {
    lead: "一位病人，從報案到病床",
    about: "此示範是一個虛構的區域：一個派遣中心和一家醫院，病人正陸續送達。請開始導覽，或直接選擇角色。",
    start: "開始導覽",
    others: "其他示範帳號與外部系統",
    place: "導覽，第 {{step}} 步，共 {{steps}} 步：",
    next: "下一步：{{role}}",
    resume: "以{{role}}身分繼續",
    back: "上一步",
    again: "重新開始",
    close: "結束導覽",
    role: {
      dispatcher: "派遣員",
      crew: "救護人員",
      nurse: "護理師",
      ward: "病房",
      admin: "醫院資訊室",
      display: "候診看板",
    },
    does: {
      dispatcher: "受理報案並派遣救護車",
      crew: "現場處置並選擇醫院",
      nurse: "接收病人並檢傷",
      ward: "為病人安排床位",
      admin: "確認每份通報都已送達",
      display: "為候診區叫號",
    },
    step: {
      call: {
        title: "派遣救護車",
        text: "Maria Sample 正在等待救援。開啟案件「Chest pain」，派遣救護車（F4）並選擇 101。",
      },
      scene: {
        title: "抵達現場並選擇醫院",
        text: "點選「{{acknowledge}}」和「{{onScene}}」。在「{{record}}」中點選「{{fromCall}}」，填入過敏史並儲存。返回後選擇 City Hospital，再點選「{{atHospital}}」。",
      },
      door: {
        title: "接收病人",
        text: "找到 101 並點選「{{takeOver}}」。檢傷單已帶入救護人員填寫的內容。選擇級數後點選「{{save}}」。",
      },
      bed: {
        title: "安排床位",
        text: "在「{{fromTriage}}」下點選她的姓名，選擇床位後點選「{{admit}}」。派遣中心看到的空床隨即少一床。",
      },
      journey: {
        title: "查看完整歷程",
        text: "每個步驟、執行者與所需時間，都不必重複輸入。「{{overview}}」以圖表呈現所有病人的相同資料。缺少欄位的報告會暫緩，補齊後才送出。",
      },
      reports: {
        title: "確認通報送達",
        text: "她的檢傷單已送往醫院的每個系統。此紀錄列出每次嘗試，模擬醫院則顯示收到的內容。",
      },
    },
  },
};
