/** Days in a site's calendar. They are kept as Gregorian `YYYY-MM-DD`; the Jalali calendar is the browser's own. */

import { type Parsed, westernDigits } from "../messages/typed";
import { parseGregorian } from "./gregorian";
import { type Calendar, writesYearFirst } from "./site";

export type { Calendar };

const DAY_MS = 86_400_000;
const JALALI = new Intl.DateTimeFormat("en-u-ca-persian-nu-latn", {
  timeZone: "UTC",
  year: "numeric",
  month: "2-digit",
  day: "2-digit",
});

// Its years, 1200 to 1599, are no Gregorian date of a patient, so both calendars can be typed into one field.
const JALALI_ORDERS = [
  /^(?<year>1[2-5]\d\d)[-./, ](?<month>\d{1,2})[-./, ](?<day>\d{1,2})$/,
  /^(?<day>\d{1,2})[-./, ](?<month>\d{1,2})[-./, ](?<year>1[2-5]\d\d)$/,
  /^(?<year>1[2-5]\d\d)(?<month>0\d|1[0-2])(?<day>\d\d)$/,
];

function jalaliAt(time: number): string {
  const parts = Object.fromEntries(JALALI.formatToParts(time).map(({ type, value }) => [type, value]));
  return `${parts.year}/${parts.month}/${parts.day}`;
}

/** Intl converts only one way, so this tries the days around where the date must lie. Null if there is no such day. */
function fromJalali(year: string, month: string, day: string): string | null {
  const wanted = `${year}/${month.padStart(2, "0")}/${day.padStart(2, "0")}`;
  const monthsBefore = Number(month) - 1;
  const near = Date.UTC(Number(year) + 621, 2, 20 + monthsBefore * 30 + Math.min(monthsBefore, 6) + Number(day));
  const found = [0, -1, 1, -2, 2].map((by) => near + by * DAY_MS).find((time) => jalaliAt(time) === wanted);
  return found === undefined ? null : new Date(found).toISOString().slice(0, 10);
}

/** As it is typed: `30.12.2025`, or `1403/12/30`. */
export function writeDayIn(calendar: Calendar, day: string): string {
  if (calendar === "jalali") return day && jalaliAt(Date.parse(day));
  return writesYearFirst() ? day.replaceAll("-", "/") : day.split("-").reverse().join(".");
}

export function parseDayIn(calendar: Calendar, typed: string): Parsed<string> {
  const text = westernDigits(typed)
    .replace(/[٫،؍／．－年月]/g, "/")
    .replace(/日$/, "");
  if (calendar === "gregorian") return parseGregorian(text);
  const parts = JALALI_ORDERS.map((order) => order.exec(text)?.groups).find(Boolean);
  const value = parts && fromJalali(parts.year ?? "", parts.month ?? "", parts.day ?? "");
  if (value) return { value };
  const gregorian = parseGregorian(text);
  // 2524 would be shown as the Jalali 1902, and that read back as a Gregorian year.
  const readsBack = "value" in gregorian && (!gregorian.value || /^1[2-5]/.test(writeDayIn(calendar, gregorian.value)));
  return !parts && readsBack ? gregorian : { error: "not-a-jalali-date" };
}
