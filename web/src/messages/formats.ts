import { useTranslation } from "react-i18next";
import { serverNow } from "../api/clock";
import type { Site } from "../api/types";
import { writeDayIn } from "../calendar/days";
import { ageOn, dayIn } from "../patients/dates";
import { useSignedIn } from "../session/signedIn";
import { localeOf, ownDigits } from "./locale";

/** Each unit, its seconds, and from how many seconds on it is used. */
const LATENCY_UNITS = [
  ["hour", 3600, 7200],
  ["minute", 60, 120],
  ["second", 1, 1],
  ["millisecond", 0.001, Number.MIN_VALUE],
] as const;

/** Numbers, dates and spans in the user's language, with dates in the site's calendar and times in its zone. */
export function useFormats() {
  const { language } = useTranslation().i18n;
  return formatsFor(language, useSignedIn().site);
}

export function formatsFor(language: string, site: Pick<Site, "timezone" | "calendar">) {
  const timeZone = site.timezone ?? "UTC";
  const jalali = site.calendar === "jalali";
  const locale = localeOf(language);
  const today = dayIn(timeZone, serverNow());
  const span = (count: number, unit: string) => count.toLocaleString(locale, { style: "unit", unit });
  const date = (day: string) =>
    jalali
      ? ownDigits(language, writeDayIn("jalali", day))
      : new Date(day).toLocaleDateString(locale, { dateStyle: "medium", timeZone: "UTC" });

  function moment(at: string | Date, timeStyle: "short" | "medium", dated = false) {
    const when = new Date(at);
    const day = dayIn(timeZone, when);
    const clock = when.toLocaleTimeString(locale, { timeZone, timeStyle });
    if (day === today && !dated) return clock;
    return jalali ? `${date(day)} ${clock}` : when.toLocaleString(locale, { timeZone, dateStyle: "medium", timeStyle });
  }

  return {
    today,
    number: (value: number) => value.toLocaleString(locale, { useGrouping: false }),
    date,
    /** With its day, unless that is today. */
    time: (at: string) => moment(at, "short"),
    exactTime: (at: string) => moment(at, "medium"),
    /** Always with its day, for paper. */
    stamp: (at: string | Date) => moment(at, "short", true),
    /** For a plot's axis. */
    tick: (at: Date, asDay: boolean) =>
      at.toLocaleString(
        locale,
        asDay
          ? { timeZone, calendar: jalali ? "persian" : "gregory", day: "numeric", month: "short" }
          : { timeZone, timeStyle: "short" },
      ),
    /** A measured time, which may be well under a second. */
    latency(seconds: number) {
      const [unit, size] = LATENCY_UNITS.find(([, , from]) => seconds >= from) ?? ["second", 1];
      return (Math.max(0, seconds) / size).toLocaleString(locale, {
        style: "unit",
        unit,
        maximumFractionDigits: unit === "millisecond" ? 0 : 1,
      });
    },
    duration(seconds: number) {
      if (seconds < 60) return span(Math.max(0, Math.floor(seconds)), "second");
      return seconds < 7200 ? span(Math.floor(seconds / 60), "minute") : span(Math.floor(seconds / 3600), "hour");
    },
    age(birthDate: string) {
      const age = ageOn(today, birthDate);
      // Intl's year is a span of time; Chinese counts a person's years with another word.
      if (age?.unit === "year" && locale.startsWith("zh")) return `${age.count} 歲`;
      return age?.count.toLocaleString(locale, { style: "unit", unit: age.unit, unitDisplay: "long" });
    },
  };
}
