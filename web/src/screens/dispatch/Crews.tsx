import { memo, useState } from "react";
import { useTranslation } from "react-i18next";
import type { Crew } from "../../api/calls";
import { counted } from "../../messages/inline";
import { STATUSES, signOf, statusOf } from "./board";
import { bySign, matching } from "./crewSearch";
import { useDesk, useDeskPart } from "./desk";
import { focusOn, KEYS, Key, useKeys, walkRows } from "./keys";
import { ShiftBadge, Since, StatusBadge } from "./parts";
import { useBases } from "./useBases";

export const Crews = memo(function Crews() {
  const { t } = useTranslation();
  const bases = useBases();
  const crews = useDeskPart((state) => state.crews);
  const loaded = useDeskPart((state) => state.connection > 0);
  const [typed, setTyped] = useState("");
  useKeys({ [KEYS.crewList]: () => focusOn(".desk-crews input") });
  const found = matching(crews.values(), bases, typed).sort(bySign);
  const groups = STATUSES.map((status) => [status, found.filter((crew) => statusOf(crew) === status)] as const);
  return (
    <section className="desk-pane desk-crews" aria-label={t("desk.keys.crewList")} onKeyDown={walkRows}>
      <header className="field">
        <h2>{t("desk.keys.crewList")}</h2>
        <input
          type="search"
          className="desk-grows"
          aria-label={t("desk.crews.search")}
          placeholder={t("desk.crews.search")}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Key of="crewList" />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus */}
      <div className="desk-rows" tabIndex={0}>
        {loaded && !found.length && (
          <p className="soft desk-body">{crews.size ? t("desk.crews.noMatch") : t("desk.crews.none")}</p>
        )}
        {groups.map(
          ([status, members]) =>
            members.length > 0 && (
              <section key={status} aria-label={t(`desk.status.${status}`)}>
                <h3>
                  {t(`desk.status.${status}`)} <span>{counted(members.length)}</span>
                </h3>
                {members.map((crew) => (
                  <CrewRow key={crew.id} crew={crew} base={bases.get(crew.facility_id ?? "")?.name} />
                ))}
              </section>
            ),
        )}
      </div>
    </section>
  );
});

const CrewRow = memo(function CrewRow({ crew, base }: { crew: Crew; base?: string }) {
  const desk = useDesk();
  return (
    <button
      type="button"
      className="desk-crew-row"
      data-row
      tabIndex={-1}
      onClick={() => desk.setState({ dialog: { kind: "crew", id: crew.id } })}
    >
      <CrewLine crew={crew} base={base} />
      <Since moment={crew.status_since} />
    </button>
  );
});

export function CrewLine({ crew, base }: { crew: Crew; base?: string }) {
  const { t } = useTranslation();
  const number = useDeskPart(({ open }) => open.get(crew.call_id ?? "")?.call.number);
  const stage = useDeskPart(
    ({ open }) => open.get(crew.call_id ?? "")?.call.assignments?.find(({ id }) => id === crew.assignment_id)?.stage,
  );
  return (
    <>
      <b className="sign">{signOf(crew)}</b> <StatusBadge crew={crew} stage={stage} /> <ShiftBadge crew={crew} />{" "}
      {!crew.vehicle_id && <span className="desk-badge status-on_break">{t("desk.crews.noVehicle")}</span>}{" "}
      <span className="desk-grows cut soft" dir="auto">
        {number === undefined ? base : t("desk.call", { number })}
      </span>
    </>
  );
}
