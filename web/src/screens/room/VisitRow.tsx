import { Ellipsis } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { RoomVisit } from "../../api/room";
import { Button } from "../../design/Button";
import { LevelBadge } from "../../design/Level";
import { Tag } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { fullName } from "../../patients/names";
import { clocks, minutesSince } from "../../room/clocks";
import { labelOf, nameOf, placeOf } from "./words";

interface Props {
  visit: RoomVisit;
  now: number;
  sharesTicket: boolean;
  rejected: boolean;
  onPick: () => void;
  onMore: () => void;
}

export function VisitRow({ visit, now, sharesTicket, rejected, onPick, onMore }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { level, patient, whereabouts } = visit;
  const { overdue, minutes, retriageDue } = clocks(visit, now);
  const arrived = t("patients.arrived", { time: formats.time(visit.opened_at) });
  const named = level !== null || fullName(patient);
  const facts = [
    visit.alias && !fullName(patient) && t("identity.unknown"),
    patient?.birth_date && formats.age(patient.birth_date),
    visit.complaint,
    !level && named && arrived,
  ];
  return (
    <li className="room-row" data-urgent={overdue}>
      <button type="button" className="pick" onClick={onPick}>
        <span className="ticket">{visit.ticket || "–"}</span>
        <span className="person">
          <b>
            <bdi>{named ? nameOf(t, visit) : visit.ticket ? arrived : visit.visit_id}</bdi>
          </b>
          <span className="soft brief">{inLine(facts)}</span>
          <span className="tags">
            {whereabouts.call && <Tag tone="info">{t(`room.called.${whereabouts.call.purpose}`)}</Tag>}
            {retriageDue && <Tag tone="warning">{t("room.retriageDue")}</Tag>}
            {whereabouts.reopened_at && <Tag tone="warning">{t("room.reopened")}</Tag>}
            {sharesTicket && <Tag tone="warning">{t("room.sharedTicket")}</Tag>}
            {rejected && <Tag tone="danger">{t("delivery.parked")}</Tag>}
            {visit.incident && <Tag tone="info">{t("room.incident", { name: visit.incident })}</Tag>}
            {(whereabouts.area !== "waiting_room" || whereabouts.area_name) && <b>{placeOf(t, whereabouts)}</b>}
            {(level || visit.registered) && (
              <span className="soft">{t(visit.registered ? "register.done" : "visit.unregistered")}</span>
            )}
          </span>
        </span>
        <span className="standing">
          {level ? <LevelBadge level={level} /> : <Tag tone="warning">{t("room.untriaged")}</Tag>}
          {overdue && <Tag tone="danger">{level === 1 ? t("room.atOnce") : t("room.over", { minutes })}</Tag>}
          {!overdue && minutes !== null && <span>{t("room.left", { minutes })}</span>}
          {!level && <span>{t("room.waited", { minutes: minutesSince(visit.opened_at, now) })}</span>}
          {whereabouts.seen_at && <span>{t("room.seenAt", { time: formats.time(whereabouts.seen_at) })}</span>}
        </span>
      </button>
      <Button tone="quiet" icon={Ellipsis} aria-label={t("room.more", { who: labelOf(t, visit) })} onClick={onMore} />
    </li>
  );
}
