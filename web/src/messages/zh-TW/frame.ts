import type { Area } from "../catalogues";

export const frame: Area<"frame"> = { frame: { menu: "選單" } };
