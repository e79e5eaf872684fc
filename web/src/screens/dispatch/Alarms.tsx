import { BellOff, Siren } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { acceptHandover, clearEmergency, noteRadioStep } from "../../api/calls";
import { serverNow } from "../../api/clock";
import { go } from "../../app/navigation";
import { parseRoute } from "../../app/route";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { allowSound, useAlarm } from "../../design/sound";
import { useTick } from "../../design/useTick";
import type { LiveState } from "../../live/useLiveStream";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { sayProblem } from "../../messages/problems";
import { type Alarm, addressLine, raisedAlarms, signOf } from "./board";
import { type DeskState, useDesk, useDeskPart } from "./desk";
import { focusOn, KEYS, Key, useKeys } from "./keys";
import { Since } from "./parts";
import { useActions } from "./useActions";

const SILENCE_MS = 120_000;
/** A stream that is back within this long is not worth a sound. */
const LOST_FOR_MS = 15_000;
const MOST_SHOWN = 20;

/** Silence is for those that sound now, and for a while: a new alarm always sounds. */
export function Alarms({ live }: { live: LiveState }) {
  const { t } = useTranslation();
  const [open, crews] = [useDeskPart((state) => state.open), useDeskPart((state) => state.crews)];
  const [silenced, setSilenced] = useState({ keys: new Set<string>(), until: 0 });
  useTick(1000);
  useDeskPart((state) => state.beats);
  const now = serverNow().getTime();
  const alarms = raisedAlarms({ open, crews }, now);
  const heard = (key: string) => now >= silenced.until || !silenced.keys.has(key);
  const sounding = alarms.filter(({ key }) => heard(key));
  const lostKey = live.lostAt && now - Date.parse(live.lostAt) > LOST_FOR_MS ? live.lostAt : null;
  const loud = sounding.length > 0 || (lostKey !== null && heard(lostKey));
  const gravest = sounding[0]?.kind;
  const { blocked } = useAlarm(
    loud,
    gravest === "emergency" ? "emergency" : gravest === "handover" ? "job" : "warning",
  );
  const silence = () =>
    setSilenced({ keys: new Set([...alarms.map(({ key }) => key), lostKey ?? ""]), until: now + SILENCE_MS });
  useKeys({ [KEYS.silence]: silence, [KEYS.alarms]: () => focusOn(".desk-alarms li button") });

  return (
    <>
      {live.lostAt && <Disconnected since={live.lostAt} />}
      {blocked && (
        <Notice tone="warning" action={<Button onClick={allowSound}>{t("desk.alarm.allow")}</Button>}>
          {t("desk.alarm.blocked")}
        </Notice>
      )}
      {(alarms.length > 0 || lostKey) && (
        <section className="desk-alarms" aria-label={t("desk.keys.alarms")} data-sounding={loud}>
          <ul aria-live="assertive">
            {alarms.slice(0, MOST_SHOWN).map((alarm) => (
              <AlarmRow key={alarm.key} alarm={alarm} />
            ))}
          </ul>
          <div className="row">
            <b>{t("desk.alarm.count", { number: alarms.length })}</b> <Key of="alarms" />
            <Button icon={BellOff} disabled={!loud} onClick={silence}>
              {t("desk.keys.silence")} <Key of="silence" />
            </Button>
          </div>
        </section>
      )}
    </>
  );
}

function Disconnected({ since }: { since: string }) {
  const { t } = useTranslation();
  return <Notice tone="danger">{t("desk.live.lostSince", { time: useFormats().exactTime(since) })}</Notice>;
}

function AlarmRow({ alarm: { kind, since, call, job, crew } }: { alarm: Alarm }) {
  const { t } = useTranslation();
  const desk = useDesk();
  const { error, onCall, onCrew } = useActions();
  const crewId = crew?.id ?? job?.crew_id;
  const showCrew = () => onConsole({ dialog: crewId ? { kind: "crew", id: crewId } : null });
  const show = () => (call ? onConsole({ selected: call.id }) : showCrew());

  function onConsole(what: Partial<DeskState>) {
    desk.setState(what);
    if (parseRoute(location.hash).path !== "/dispatch") go("#/dispatch");
  }

  function action(): [string, () => unknown] | undefined {
    if (crew) return [t("desk.alarm.clear"), () => onCrew((site) => clearEmergency(site, crew.id))];
    if (call && kind === "handover")
      return [
        t("desk.alarm.accept"),
        () => onCall(call.id, kind, (site) => acceptHandover(site, call.id)).then((accepted) => accepted && show()),
      ];
    if (!call || !job) return undefined;
    if (kind === "overdue") return [t("desk.keys.radio"), showCrew];
    const step = job.released ? "release_acknowledged" : "acknowledged";
    return [t("desk.alarm.byRadio"), () => onCall(call.id, step, (site, id) => noteRadioStep(site, id, job.id, step))];
  }
  const [label, act] = action() ?? [];

  return (
    <li className={`row alarm-${kind}`}>
      <Siren size={18} />
      <b>{t(`desk.alarm.${kind}`, { crew: crew ? signOf(crew) : job?.call_sign })}</b>
      <span className="desk-grows cut">
        {error
          ? sayProblem(t, error)
          : call &&
            inLine([
              t("desk.call", { number: call.number }),
              job && t(`desk.stage.${job.stage}`),
              addressLine(call.address),
            ])}
      </span>
      <span aria-live="off">
        <Since moment={since} seconds />
      </span>
      <Button onClick={show}>{t("desk.open")}</Button>
      {/* The second half of a double click would land on the next alarm, which moves up. */}
      {act && <Button onClick={({ detail }) => detail > 1 || act()}>{label}</Button>}
    </li>
  );
}
