/** Asks the loaded catalogue which messages it has, for names that come from the server. */

import i18next from "i18next";
import type { Catalogue } from "./catalogues";

type Groups<Messages> = {
  [Key in keyof Messages & string]: Messages[Key] extends string ? never : Key | `${Key}.${Groups<Messages[Key]>}`;
}[keyof Messages & string];
type At<Messages, Path> = Path extends `${infer Key}.${infer Rest}`
  ? At<Messages[Key & keyof Messages], Rest>
  : Messages[Path & keyof Messages];

type Group = Groups<Catalogue>;
export type MessageName<In extends Group> = keyof At<Catalogue, In> & string;

export function messageNames<In extends Group>(group: In): MessageName<In>[] {
  return Object.keys(i18next.getResource(i18next.language, "translation", group) ?? {}) as MessageName<In>[];
}

export function isMessage<In extends Group>(group: In, name: string): name is MessageName<In> {
  return Object.hasOwn(i18next.getResource(i18next.language, "translation", group) ?? {}, name);
}

/** A dictionary's entry is translated by its English meaning, so one that a site has reworded keeps its own words. */
export const termName = (meaning: string) => meaning.toLowerCase().replace(/[\s,-]+/g, "-");
