import { useTranslation } from "react-i18next";
import { serverNow } from "../api/clock";
import { useFormats } from "../messages/formats";
import { useSignedIn } from "../session/signedIn";
import { parseDayIn, writeDayIn } from "./days";
import { parseMoment, writeMoment } from "./moments";

/** `useFormats`, and what a form needs to read and fill in days and times in the site's zone and calendar. */
export function useCalendar() {
  const { t } = useTranslation();
  const { timezone: timeZone = "UTC", calendar = "gregorian" } = useSignedIn().site;

  return {
    ...useFormats(),
    calendar,
    dayShape: calendar === "jalali" ? t("calendar.jalaliShape") : t("identity.dateShape"),
    writeDay: (day: string) => writeDayIn(calendar, day),
    writeMoment: (moment: string) => writeMoment(moment, timeZone, calendar),
    parseDay: (typed: string) => parseDayIn(calendar, typed),
    parseMoment(typed: string) {
      const now = serverNow().getTime();
      return parseMoment(typed, { timeZone, calendar, now, near: now });
    },
  };
}

export type SiteCalendar = ReturnType<typeof useCalendar>;
