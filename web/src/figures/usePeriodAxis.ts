import { useTranslation } from "react-i18next";
import { useCalendar } from "../calendar/useCalendar";
import { localeOf } from "../messages/locale";
import { dayIn } from "../patients/dates";
import { useSignedIn } from "../session/signedIn";

/** What a `Plot` needs to draw and name a span's periods. */
export function usePeriodAxis(periods: { start: string }[], step: "hour" | "day") {
  const { i18n } = useTranslation();
  const calendar = useCalendar();
  const timeZone = useSignedIn().site.timezone ?? "UTC";

  function sayTime(time: string) {
    const day = calendar.date(dayIn(timeZone, new Date(time)));
    // With the offset, since an hour of each autumn happens twice.
    const clock = {
      timeZone,
      hour: "2-digit",
      minute: "2-digit",
      hourCycle: "h23",
      timeZoneName: "shortOffset",
    } as const;
    return step === "day" ? day : `${day}, ${new Date(time).toLocaleTimeString(localeOf(i18n.language), clock)}`;
  }

  return { times: periods.map(({ start }) => start), sayTime };
}
