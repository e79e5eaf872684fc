import { BellOff, Clock, CloudUpload, HardDrive, RefreshCw, WifiOff } from "lucide-react";
import { useTranslation } from "react-i18next";
import { clockErrorMs } from "../api/clock";
import { useLink } from "../api/link";
import type { Site } from "../api/types";
import { links } from "../app/route";
import { isUrgent } from "../cards/unsent";
import { useUnsentCards } from "../cards/useUnsentCards";
import { isWork } from "../crew/work";
import { Button, LinkButton } from "../design/Button";
import { useTick } from "../design/useTick";
import { localeOf } from "../messages/locale";
import { usePeople } from "../session/people";
import { useSessionStore } from "../session/store";
import { useDiskFull, useUnsent } from "./deviceOutbox";
import { applyUpdate, useUpdate } from "./serviceWorker";
import "./offline.css";

const WRONG_CLOCK_MINUTES = 2;

/** The state of this device, above every screen. It names no patient, so it also stands on the lock screen. */
export function DeviceBars({ site, linked }: { site?: Site; linked?: boolean }) {
  const { t, i18n } = useTranslation();
  const lostAt = useLink((state) => state.lostAt);
  const updateReady = useUpdate((state) => state.ready);
  const cards = useUnsentCards();
  const work = (useUnsent((state) => state.items) ?? []).filter(isWork);
  const workRefused = work.some((item) => item.refusal);
  const diskFull = useDiskFull((state) => state.full) && [...cards, ...work].some((each) => !each.refusal);
  const signedOut = useSessionStore((state) => !state.session);
  const onCall = usePeople((state) => state.people.some((person) => person.onCall));
  const show = linked && (
    <LinkButton tone="quiet" href={links.unsent}>
      {t("offline.show")}
    </LinkButton>
  );
  useTick(3000);
  const locale = localeOf(i18n.language);
  const minutes = Math.round(clockErrorMs() / 60_000);
  const [urgent, refused] = [cards.some(isUrgent), cards.some((card) => card.refusal)];
  const off = Math.abs(minutes);
  const [count, unit] = off < 120 ? [off, "minute"] : [Math.round(off / 60), "hour"];
  const span = count.toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" });
  const time = lostAt && new Date(lostAt).toLocaleTimeString(locale, { timeZone: site?.timezone, timeStyle: "short" });

  return (
    <div className="device-bars" role="status">
      {time && (
        <p>
          <WifiOff size={16} />
          {/* Before a sign-in the site's time zone is not known. */}
          {site ? t("offline.lost", { time }) : t("offline.lostHere")}
        </p>
      )}
      {diskFull && (
        <p className="urgent">
          <HardDrive size={16} />
          {t("offline.diskFull")}
        </p>
      )}
      {cards.length > 0 && (
        <p className={urgent || refused ? "urgent" : undefined}>
          <CloudUpload size={16} />
          <span>
            <b>{t("offline.count", { number: cards.length })}</b> {urgent && t("offline.urgentAmong")}{" "}
            {refused && t("offline.refusedAmong")}
          </span>
          {show}
        </p>
      )}
      {work.length > 0 && (
        <p className={workRefused ? "urgent" : undefined}>
          <CloudUpload size={16} />
          <span>
            <b>{t("offline.workCount", { number: new Set(work.map((item) => item.record)).size })}</b>{" "}
            {workRefused && t("offline.workRefused")}
          </span>
          {show}
        </p>
      )}
      {signedOut && onCall && (
        <p className="urgent">
          <BellOff size={16} />
          {t("offline.noAlarms")}
        </p>
      )}
      {off >= WRONG_CLOCK_MINUTES && (
        <p>
          <Clock size={16} />
          {t(minutes > 0 ? "offline.clockFast" : "offline.clockSlow", { span })}
        </p>
      )}
      {updateReady && (
        <p className="news">
          <RefreshCw size={16} />
          {t("offline.updateReady")}
          <Button tone="quiet" onClick={applyUpdate}>
            {t("offline.update")}
          </Button>
        </p>
      )}
    </div>
  );
}
