import { ClipboardPen, Megaphone, Stethoscope, Undo2 } from "lucide-react";
import { useTranslation } from "react-i18next";
import { changeVisit, type RoomVisit } from "../../api/room";
import { Button } from "../../design/Button";
import { Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { minutesSince } from "../../room/clocks";
import type { Requests } from "../../room/useRequest";
import { labelOf } from "./words";

export function CallButtons({ visit, requests: { busy, run } }: { visit: RoomVisit; requests: Requests }) {
  const { t } = useTranslation();
  const send = (action: "called_again" | "put_back") => () => run(changeVisit, visit.visit_key, { action });
  return (
    <>
      <Button icon={Megaphone} disabled={busy} onClick={send("called_again")}>
        {t("room.callAgain")}
      </Button>
      <Button icon={Undo2} disabled={busy} onClick={send("put_back")}>
        {t("room.putBack")}
      </Button>
    </>
  );
}

interface Props {
  visits: RoomVisit[];
  now: number;
  requests: Requests;
  /** The visit that this tablet called last. */
  own: string | null;
  onTriage?: (visit: RoomVisit) => void;
}

/** Who is being called, each with the step that ends the call. */
export function Calls({ visits, now, requests, own, onTriage }: Props) {
  const { t } = useTranslation();
  const calls = visits.flatMap((visit) => (visit.whereabouts.call ? [{ visit, ...visit.whereabouts.call }] : []));
  if (!calls.length) return null;
  return (
    <Panel title={t("room.calls")}>
      <ul className="stack">
        {calls.map(({ visit, purpose, to, at, times }) => {
          const tone = visit.visit_key === own ? "primary" : "plain";
          const since = t("room.calledAgo", { times, minutes: minutesSince(at, now) });
          return (
            <li key={visit.visit_key} className="row room-call">
              <b>{labelOf(t, visit)}</b>
              <span>
                {inLine([t(`room.called.${purpose}`), to])} <span className="soft">{since}</span>
              </span>
              <CallButtons visit={visit} requests={requests} />
              {purpose === "doctor" && (
                <Button
                  tone={tone}
                  icon={Stethoscope}
                  disabled={requests.busy}
                  onClick={() => requests.run(changeVisit, visit.visit_key, { action: "seen" })}
                >
                  {t("room.see")}
                </Button>
              )}
              {purpose === "triage" && onTriage && (
                <Button tone={tone} icon={ClipboardPen} onClick={() => onTriage(visit)}>
                  {t("room.startTriage")}
                </Button>
              )}
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
