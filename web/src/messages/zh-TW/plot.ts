import type { Area } from "../catalogues";

export const plot: Area<"plot"> = {
  plot: { table: "表格", time: "時間" },
};
