/** Gregorian days as people type them. */

import { type Parsed, westernDigits } from "../messages/typed";

export function realDay(year: number, month: number, day: number): string | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.toISOString().slice(0, 10) : null;
}

/** An earlier year is a slip or a Jalali one. */
export const FIRST_YEAR = 1800;

// Eight bare digits suit a number pad. They cannot fit both orders, since no month is 18, 19 or 20.
const ORDERS = [
  /^(?<day>\d{1,2})[-./, ](?<month>\d{1,2})[-./, ](?<year>\d{4})$/,
  /^(?<year>\d{4})[-./, ](?<month>\d{1,2})[-./, ](?<day>\d{1,2})$/,
  /^(?<day>\d\d)(?<month>\d\d)(?<year>(18|19|20)\d\d)$/,
  /^(?<year>(18|19|20)\d\d)(?<month>\d\d)(?<day>\d\d)$/,
];

/** Day first or year first, never month first. A two-digit year is refused: it could be a baby or a centenarian. */
export function parseGregorian(typed: string): Parsed<string> {
  const text = westernDigits(typed);
  if (text === "") return { value: null };
  for (const order of ORDERS) {
    const parts = order.exec(text)?.groups;
    const value = parts && realDay(Number(parts.year), Number(parts.month), Number(parts.day));
    if (value && Number(parts.year) >= FIRST_YEAR) return { value };
  }
  return { error: "not-a-date" };
}
