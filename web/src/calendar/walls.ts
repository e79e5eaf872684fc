/** What a wall clock reads, kept as Gregorian `YYYY-MM-DDTHH:MM`, with or without seconds. */

import { westernDigits } from "../messages/typed";
import { type Calendar, parseDayIn, writeDayIn } from "./days";

/** Stands for typing that is no time. It differs from an empty field, and no date parser takes it. */
export const UNREADABLE = "?";

export function writeWall(calendar: Calendar, wall: string): string {
  const [day, time] = wall.split("T");
  return day && time ? `${writeDayIn(calendar, day)} ${time}` : "";
}

export function readWall(calendar: Calendar, typed: string, seconds = false): string {
  const text = westernDigits(typed);
  if (text === "") return "";
  const [, typedDay = "", hour, minute, second = ":00"] =
    /^(.+)[ T]([01]?\d|2[0-3])[:.,٫]?([0-5]\d)(:[0-5]\d)?$/.exec(text) ?? [];
  const day = parseDayIn(calendar, typedDay);
  if (!hour || "error" in day || !day.value) return UNREADABLE;
  return `${day.value}T${hour.padStart(2, "0")}:${minute}${seconds ? second : ""}`;
}
