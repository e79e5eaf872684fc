/** The one rule: the site's setting chooses the calendar, for showing and for typing. The user's language never does. */

import type { Site } from "../api/types";

export type Calendar = "gregorian" | "jalali";

let site: () => Site | undefined = () => undefined;

/** Called at the start. The rules that read dates do not import the session, so they run without a browser. */
export function followSite(current: typeof site) {
  site = current;
}

export const siteCalendar = (): Calendar => site()?.calendar ?? "gregorian";

/** Taiwan and Iran write a Gregorian date with its year first. */
export const writesYearFirst = () => site()?.language === "zh-TW" || site()?.language === "fa";
