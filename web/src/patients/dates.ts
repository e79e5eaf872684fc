/** Calendar days, kept as Gregorian `YYYY-MM-DD` and typed in the site's calendar. */

import { parseDayIn, writeDayIn } from "../calendar/days";
import { siteCalendar } from "../calendar/site";

export const parseDay = (typed: string) => parseDayIn(siteCalendar(), typed);

export const writeDay = (day: string) => writeDayIn(siteCalendar(), day);

export function dayIn(timeZone: string, moment: Date): string {
  const format = new Intl.DateTimeFormat("en", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  const parts = Object.fromEntries(format.formatToParts(moment).map(({ type, value }) => [type, value]));
  return `${parts.year}-${parts.month}-${parts.day}`;
}

/** In the unit that a clinician would use; null before the birth. */
export function ageOn(today: string, birthDate: string): { count: number; unit: "day" | "month" | "year" } | null {
  const [now, born] = [new Date(today), new Date(birthDate)];
  if (born > now) return null;
  const months =
    (now.getUTCFullYear() - born.getUTCFullYear()) * 12 +
    (now.getUTCMonth() - born.getUTCMonth()) -
    (now.getUTCDate() < born.getUTCDate() ? 1 : 0);
  if (months >= 24) return { count: Math.floor(months / 12), unit: "year" };
  if (months >= 2) return { count: months, unit: "month" };
  return { count: (now.getTime() - born.getTime()) / 86_400_000, unit: "day" };
}
