/** Times as people type them, by the site's wall clock. */

import { type Parsed, westernDigits } from "../messages/typed";
import { type Calendar, parseDayIn, writeDayIn } from "./days";
import { siteCalendar } from "./site";

const DAY_MS = 86_400_000;
/** The server's own allowance for a watch that is fast. */
const SLACK_MS = 300_000;

export function isMoment(text: string): boolean {
  return /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text);
}

/** `YYYY-MM-DD HH:MM` */
function wallClock(timeZone: string, at: number): string {
  return new Date(at).toLocaleString("sv-SE", { timeZone, dateStyle: "short", timeStyle: "short" });
}

export function writeMoment(moment: string, timeZone: string, calendar = siteCalendar()): string {
  const [day = "", time] = wallClock(timeZone, Date.parse(moment)).split(" ");
  return `${writeDayIn(calendar, day)} ${time}`;
}

/** None in the hour that spring skips, and two in the one that autumn repeats. */
function momentsAt(timeZone: string, day: string, time: string): number[] {
  const asUtc = (wall: string) => Date.parse(`${wall.replace(" ", "T")}:00Z`);
  const wanted = asUtc(`${day} ${time}`);
  const offsets = [wanted - DAY_MS, wanted + DAY_MS].map((at) => asUtc(wallClock(timeZone, at)) - at);
  return offsets.map((offset) => wanted - offset).filter((at) => asUtc(wallClock(timeZone, at)) === wanted);
}

export interface Clock {
  timeZone: string;
  calendar?: Calendar;
  now: number;
  /** A time with no day, or in the repeated hour, is the past one that is nearest to this. */
  near: number;
}

/** `14:05`, `1405` or `24.12.2026 14:05`. */
export function parseMoment(typed: string, { timeZone, calendar = siteCalendar(), now, near }: Clock): Parsed<string> {
  const text = westernDigits(typed);
  if (text === "") return { value: null };
  if (isMoment(text)) return { value: text };
  const [, typedDay = "", hour, minute] = /^(?:(.+) )?([01]?\d|2[0-3])[:.,٫]?([0-5]\d)$/.exec(text) ?? [];
  const day = parseDayIn(calendar, typedDay);
  const unreadable = { error: calendar === "jalali" ? "not-a-jalali-time" : "not-a-time" };
  if (!hour || "error" in day) return unreadable;
  const days = day.value ? [day.value] : [-1, 0, 1].map((by) => wallClock(timeZone, near + by * DAY_MS).slice(0, 10));
  const all = days.flatMap((each) => momentsAt(timeZone, each, `${hour.padStart(2, "0")}:${minute}`));
  if (!all.length) return unreadable;
  const nearest = all.sort((one, other) => Math.abs(one - near) - Math.abs(other - near));
  const past = nearest.find((at) => at <= now + SLACK_MS);
  // 14:30, typed at 14:00, is a slip of the finger and not yesterday.
  if (past === undefined || (!day.value && near - past > DAY_MS * 0.75)) return { error: "in-the-future" };
  return { value: new Date(past).toISOString() };
}
