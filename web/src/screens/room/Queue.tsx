import { Armchair } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTranslation } from "react-i18next";
import type { RoomVisit } from "../../api/room";
import { isCorrectable } from "../../deliveries/status";
import { useDeliveries } from "../../deliveries/useDeliveries";
import { Button } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { Empty, Panel } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { clocks, type STAGES, sharedTickets, stageOf } from "../../room/clocks";
import { VisitRow } from "./VisitRow";
import { labelOf } from "./words";

const FILTERS = {
  all: () => true,
  overdue: (visit, now) => clocks(visit, now).overdue,
  retriage: (visit, now) => clocks(visit, now).retriageDue,
  unregistered: (visit) => !visit.registered,
  incident: (visit) => visit.incident !== null,
  reopened: (visit) => Boolean(visit.whereabouts.reopened_at),
} satisfies Record<string, (visit: RoomVisit, now: number) => boolean>;

type Filter = keyof typeof FILTERS;

interface Props {
  visits: RoomVisit[];
  closed: RoomVisit[];
  now: number;
  triages: boolean;
  callButton: (purpose: "triage" | "doctor") => ReactNode;
  tools: ReactNode;
  onPick: (visit: RoomVisit) => void;
  onMore: (visit: RoomVisit) => void;
}

export function Queue({ visits, closed, now, triages, callButton, tools, onPick, onMore }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [filter, setFilter] = useState<Filter>("all");
  const [showClosed, setShowClosed] = useState(false);
  // A rejection can come after she has moved on to the next patient.
  const rejected = useDeliveries({ state: "parked" }, 10_000, triages).deliveries.filter(isCorrectable);
  const shared = sharedTickets(visits);
  const matching = (name: Filter) => visits.filter((visit) => FILTERS[name](visit, now));
  const offered = (Object.keys(FILTERS) as Filter[]).filter(
    (name) => [filter, "all"].includes(name) || matching(name)[0],
  );

  function stage(name: (typeof STAGES)[number], aside?: ReactNode) {
    const number = visits.filter((visit) => stageOf(visit) === name).length;
    const shown = matching(filter).filter((visit) => stageOf(visit) === name);
    return (
      <Panel title={t(`room.stage.${name}`, { number })} aside={aside}>
        {!number && <Empty icon={Armchair}>{t("room.nobody")}</Empty>}
        {shown.length < number && <p className="soft">{t("room.filtered", { number: number - shown.length })}</p>}
        <ul>
          {shown.map((visit) => (
            <VisitRow
              key={visit.visit_key}
              visit={visit}
              now={now}
              sharesTicket={shared.has(visit.ticket?.toUpperCase() ?? "")}
              rejected={rejected.some(({ key }) => key === visit.visit_key)}
              onPick={() => onPick(visit)}
              onMore={() => onMore(visit)}
            />
          ))}
        </ul>
      </Panel>
    );
  }

  return (
    <>
      <div className="row room-tools">
        <Choice
          required
          className="room-filter"
          label={t("room.show")}
          value={filter}
          options={offered.map((value) => ({
            value,
            label: t(`room.filter.${value}`, { number: matching(value).length }),
          }))}
          onChange={(value) => setFilter(value as Filter)}
        />
        {tools}
      </div>
      <div className="room-stages">
        {stage("untriaged", callButton("triage"))}
        {stage("waiting", callButton("doctor"))}
        {stage("seen")}
      </div>
      {closed.length > 0 && (
        <Panel
          title={t("room.closed")}
          aside={
            <Button tone="quiet" aria-expanded={showClosed} onClick={() => setShowClosed(!showClosed)}>
              {t("room.showClosed", { number: closed.length })}
            </Button>
          }
        >
          {showClosed && (
            <div className="row">
              {closed.map((visit) => {
                const { closed_at, close_reason } = visit.whereabouts;
                const facts = [close_reason && t(`room.reason.${close_reason}`), closed_at && formats.time(closed_at)];
                return (
                  <Button key={visit.visit_key} onClick={() => onMore(visit)}>
                    {labelOf(t, visit)} <span className="soft">{inLine(facts)}</span>
                  </Button>
                );
              })}
            </div>
          )}
        </Panel>
      )}
    </>
  );
}
