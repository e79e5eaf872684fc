/** What a card's free text says about allergies. An empty field never means that there are none. */

import type { Site } from "../api/types";

const NONE_KNOWN = {
  en: "No known allergies",
  pl: "Brak znanych alergii",
  uk: "Відомих алергій немає",
  "zh-TW": "無已知過敏",
  fa: "حساسیت شناخته‌شده ندارد",
};

export type Allergies = { state: "notAsked" | "noneKnown" } | { state: "some"; text: string };

/** What the one-tap answer writes, in the site's language, since the hospital's systems get it as text. */
export const noneKnownText = (language: Site["language"]) => NONE_KNOWN[language ?? "en"];

// Only a whole text counts. Anything else, also "NKDA" or "none but latex", is shown as it was written.
const NONE = /^(no known allergies|none known|none|nka|brak znanych alergii|brak alergii|brak|neguje|nie zgłasza)\.?$/i;

/** Texts are newest first. An allergy on any card stays until that card is corrected or voided. */
export function readAllergies(texts: (string | undefined)[]): Allergies {
  const answers = texts.map((text) => text?.trim().replace(/\s*\n\s*/g, "; ") ?? "").filter(Boolean);
  const named = answers.filter((text) => !NONE.test(text) && !Object.values(NONE_KNOWN).includes(text));
  // A later card often repeats an earlier one and adds to it.
  const parts = new Map<string, string>();
  for (const text of named) {
    const own = text.toLowerCase().split(/\s*[,;]\s*/);
    if (own.some((part) => !parts.has(part))) for (const part of own) parts.set(part, parts.get(part) ?? text);
  }
  if (parts.size) return { state: "some", text: [...new Set(parts.values())].join("; ") };
  return { state: answers.length ? "noneKnown" : "notAsked" };
}
