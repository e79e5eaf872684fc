/** For a line of a page, in the language that the page is in. */

import i18next from "i18next";
import { isolated, sayNumber } from "./locale";

/** Facts on one line, each in its own direction, without the empty ones. A dot would pass for a Persian zero. */
export function inLine(facts: readonly (string | number | false | null | undefined)[]): string {
  const { language = "en" } = i18next;
  const given = facts.filter(Boolean).map((fact) => isolated(language, String(fact)));
  return given.join(language === "fa" ? " | " : " · ");
}

export const counted = (count: number) => sayNumber(i18next.language, count);
