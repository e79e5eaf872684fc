import type * as English from "./en";
import type * as EnglishCore from "./en/core";

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type Merged<Areas> = { [Key in keyof Intersection<Areas[keyof Areas]>]: Intersection<Areas[keyof Areas]>[Key] };
type Keys<Messages> = {
  [Key in keyof Messages & string]: Messages[Key] extends string ? Key : `${Key}.${Keys<Messages[Key]>}`;
}[keyof Messages & string];

export type Catalogue = Merged<typeof English>;
/** The type of an area's translation. */
export type Area<Name extends keyof typeof English> = (typeof English)[Name];
/** A message of the first load. */
export type CoreKey = Keys<Merged<typeof EnglishCore>>;

interface Language {
  name: string;
  core: () => Promise<typeof EnglishCore>;
  all: () => Promise<typeof English>;
}

export const LANGUAGES = {
  en: { name: "English", core: () => import("./en/core"), all: () => import("./en") },
  pl: { name: "Polski", core: () => import("./pl/core"), all: () => import("./pl") },
  uk: { name: "Українська", core: () => import("./uk/core"), all: () => import("./uk") },
  "zh-TW": { name: "繁體中文", core: () => import("./zh-TW/core"), all: () => import("./zh-TW") },
  fa: { name: "فارسی", core: () => import("./fa/core"), all: () => import("./fa") },
} satisfies Record<string, Language>;

declare module "i18next" {
  interface CustomTypeOptions {
    resources: { translation: Catalogue };
  }
}
