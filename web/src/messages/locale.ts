/** Numbers and direction in a language, for what has no site at hand. */

/** Plain "en" puts the month first, and plain "fa" would choose the Jalali calendar whatever the site's. */
export const localeOf = (language: string) => `${language === "en" ? "en-GB" : language}-u-ca-gregory-hc-h23`;

export const sayNumber = (language: string, value: number) =>
  value.toLocaleString(localeOf(language), { useGrouping: false, maximumFractionDigits: 6 });

/** The digits of a text that is only a date, a time or a count. Never for an identifier. */
export const ownDigits = (language: string, text: string) =>
  language === "fa" ? text.replace(/\d/g, (digit) => String.fromCharCode(0x6f0 + Number(digit))) : text;

/** In a Persian sentence, keeps a ticket, a phone number, `120/80` or a Latin name in its own order. */
export const isolated = (language: string, text: string) =>
  language === "fa" && /\d|[^\P{L}\p{sc=Arabic}]/u.test(text) ? `\u2068${text}\u2069` : text;

/** What a message's placeholder is filled with. */
export function filledIn(language: string, value: unknown): unknown {
  if (typeof value === "number") return sayNumber(language, value);
  return typeof value === "string" ? isolated(language, value) : value;
}

/** The catalogue for a browser's language tag. Simplified Chinese has none. */
export function catalogueFor(tag: string): string {
  if (/^zh-(hant|tw|hk|mo)\b|^yue\b/i.test(tag)) return "zh-TW";
  return /^(prs|pes)\b/i.test(tag) ? "fa" : tag.toLowerCase().replace(/-.*/, "");
}
