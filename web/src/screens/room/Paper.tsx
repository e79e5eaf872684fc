/** What the room prints. It is made in the page, so it needs no network. */

import { useTranslation } from "react-i18next";
import { serverNow } from "../../api/clock";
import type { RoomVisit } from "../../api/room";
import { useUnsentCards } from "../../cards/useUnsentCards";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { readIdentity } from "../../patients/identity";
import { fullName } from "../../patients/names";
import { clocks, STAGES, stageOf } from "../../room/clocks";
import { useSignedIn } from "../../session/signedIn";
import { nameOf, placeOf } from "./words";

export function TicketPaper({ visit }: { visit: RoomVisit }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  return (
    <div className="room-paper slip">
      <b>{site.name}</b>
      <p className="big-ticket">{visit.ticket}</p>
      <p>{useFormats().stamp(visit.opened_at)}</p>
      <p>{t("board.advice")}</p>
    </div>
  );
}

const COLUMNS = ["ticket", "level", "patient", "where", "arrived", "doctorBy", "retriageBy", "notes"] as const;

export function QueuePaper({ visits, asOf }: { visits: RoomVisit[]; asOf: string }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const [formats, now] = [useFormats(), serverNow()];
  const unsent = useUnsentCards().filter(({ first }) => first.site === site.id);
  const time = (moment: string | null | undefined, late = false) =>
    moment && `${formats.time(moment)}${late ? " !" : ""}`;
  return (
    <div className="room-paper">
      <h2>{t("room.paper.title", { site: site.name, time: formats.stamp(asOf) })}</h2>
      <p>{t("room.paper.printed", { time: formats.stamp(now), number: visits.length })}</p>
      <table>
        <thead>
          <tr>
            {COLUMNS.map((column) => (
              <th key={column}>{t(`room.paper.${column}`)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {unsent.map(
            ({
              last: {
                note: { draft, triagedAt },
              },
            }) => (
              <tr key={draft.cardId}>
                <th>{draft.values.ticket}</th>
                <td>{draft.values.level}</td>
                <td>{inLine([fullName(readIdentity(draft.values).patient), draft.values.symptoms.slice(0, 120)])}</td>
                <td />
                <td>{time(triagedAt)}</td>
                <td colSpan={3}>{t("room.paper.unsent")}</td>
              </tr>
            ),
          )}
          {STAGES.flatMap((stage) => visits.filter((visit) => stageOf(visit) === stage)).map((visit) => {
            const { overdue, retriageDue } = clocks(visit, now.getTime());
            const seen = time(visit.whereabouts.seen_at);
            return (
              <tr key={visit.visit_key}>
                <th>{visit.ticket}</th>
                <td>{visit.level ?? t("room.untriaged")}</td>
                <td>{inLine([nameOf(t, visit), visit.complaint, visit.incident])}</td>
                <td>{placeOf(t, visit.whereabouts)}</td>
                <td>{time(visit.opened_at)}</td>
                <td>{seen ? t("room.seenAt", { time: seen }) : time(visit.doctor_due_at, overdue)}</td>
                <td>{time(visit.retriage_due_at, retriageDue)}</td>
                <td />
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
