import type { Area } from "../catalogues";

export const plot: Area<"plot"> = {
  plot: {
    table: "جدول",
    time: "زمان",
  },
};
