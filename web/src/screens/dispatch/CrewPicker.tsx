import { useState } from "react";
import { useTranslation } from "react-i18next";
import { assignCrew, type Crew } from "../../api/calls";
import { serverNow } from "../../api/clock";
import { Combo } from "../../design/Combo";
import { Confirm } from "../../design/Confirm";
import { Notice } from "../../design/Notice";
import { useTick } from "../../design/useTick";
import { ageOf, isOld } from "../../map/fixes";
import { kilometres } from "../../map/points";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { addressLine, offShift, signOf, statusOf } from "./board";
import { CrewLine } from "./Crews";
import { deviceOf, distance, hasSign, ranked } from "./crewSearch";
import { callIn, useDesk, useDeskPart } from "./desk";
import { faultOf, placeOutdated, rivalText, shownAddress, shownText, unsavedFields } from "./draft";
import { DeskDialog, useCloseDialog } from "./parts";
import { useActions } from "./useActions";
import { useBases } from "./useBases";
import { useCrewPlaces, useCrewTravel } from "./useCrewPlaces";

const MOST_SHOWN = 8;

function CrewCombo({ callId, onPick }: { callId?: string; onPick: (crew: Crew) => void }) {
  const { t } = useTranslation();
  const bases = useBases();
  const formats = useFormats();
  const crews = useDeskPart((state) => state.crews);
  const walkIn = useDeskPart((state) =>
    Boolean(shownText(state.drafts[callId ?? ""], callIn(state, callId), "walk_in")),
  );
  const places = useCrewPlaces();
  const { to, travel } = useCrewTravel(callId);
  useTick(1000);
  const now = serverNow().getTime();

  function best(text: string) {
    // K1 stays when it is named, though it is on this call: else Enter would send K10.
    const others = [...crews.values()].filter((crew) => !callId || crew.call_id !== callId || hasSign(crew, text));
    return ranked(others, bases, text, { now, to, walkIn, places, travel }).slice(0, MOST_SHOWN);
  }

  // Ordered when she types and not as crews change or move, so that Enter sends the crew that she saw.
  const [{ typed, order }, setSearch] = useState(() => ({ typed: "", order: best("") }));
  const setTyped = (text: string) => setSearch({ typed: text, order: best(text) });
  const located = (crew: Crew) => {
    const place = places.get(deviceOf(crew));
    return place && !isOld(place.at, now);
  };
  const [first] = to && !walkIn && [...crews.values()].some(located) ? best("") : [];
  const canGo = first && statusOf(first) === "free" && !offShift(first, now) && !first.emergency_since;
  const nearest = canGo && (located(first) || distance(first, bases, to) !== undefined) && first;

  function sayWay(crew: Crew) {
    if (!to) return "";
    const [place, way] = [places.get(deviceOf(crew)), travel.get(crew.id)];
    const km = (value: number) => formats.number(Math.round(value * 10) / 10);
    const age = (at: string) => formats.duration(ageOf(at, now));
    if (way?.fixed_at && !isOld(way.fixed_at, now)) {
      const minutes = Math.max(1, Math.round(way.seconds / 60));
      return t(way.estimated ? "region.way.estimate" : "region.way.road", { minutes, age: age(way.fixed_at) });
    }
    if (place && located(crew))
      return t("region.way.line", { km: km(kilometres(place.point, to)), age: age(place.at) });
    const fromBase = distance(crew, bases, to);
    const words = [
      fromBase !== undefined && t("desk.crews.fromBase", { km: km(fromBase) }),
      place && t("region.way.old", { age: age(place.at) }),
    ];
    return inLine(words);
  }

  const options = order.map((listed) => {
    const crew = crews.get(listed.id) ?? listed;
    const content = (
      <>
        <CrewLine crew={crew} base={bases.get(crew.facility_id ?? "")?.name} />
        {crew === nearest && <span className="desk-badge status-free">{t("region.way.nearest")}</span>} {sayWay(crew)}
      </>
    );
    return { id: crew.id, content, pick: () => onPick(crew) };
  });
  const hint = options.length ? t("desk.crews.pickHint") : t("desk.crews.noMatch");
  return (
    <Combo
      label={t("desk.crews.search")}
      value={typed}
      onChange={setTyped}
      options={options}
      hint={hint}
      fixed
      data-first
    />
  );
}

export function RadioDialog() {
  const { t } = useTranslation();
  const desk = useDesk();
  return (
    <DeskDialog title={t("desk.keys.radio")}>
      <CrewCombo onPick={({ id }) => desk.setState({ dialog: { kind: "crew", id } })} />
    </DeskDialog>
  );
}

export function AssignDialog({ callId }: { callId: string }) {
  const { t } = useTranslation();
  const close = useCloseDialog();
  const { busy, error, onCall } = useActions();
  const [diverting, setDiverting] = useState<Crew>();
  const leaves = useDeskPart((state) => callIn(state, diverting?.call_id)?.number);
  const held = useDeskPart((state) => {
    const [draft, call] = [state.drafts[callId], callIn(state, callId)];
    return unsavedFields(draft).some((field) => faultOf(draft, field) || rivalText(draft, call, field) !== undefined);
  });
  const outdated = useDeskPart((state) => placeOutdated(state.drafts[callId], callIn(state, callId)));
  const goesTo = useDeskPart((state) => {
    const [draft, call] = [state.drafts[callId], callIn(state, callId)];
    if (shownText(draft, call, "walk_in")) return t("desk.field.walk_in");
    return (
      addressLine(shownAddress(draft, call)) || shownText(draft, call, "address.point") || t("desk.queue.noAddress")
    );
  });

  async function send(crew: Crew, divert: boolean) {
    setDiverting(undefined);
    if (
      !busy &&
      (await onCall(callId, `${crew.id} ${divert}`, (site, id) => assignCrew(site, id, callId, crew.id, divert)))
    )
      close();
  }

  return (
    <>
      <DeskDialog title={t("desk.keys.assign")} error={error}>
        <p dir="auto">
          <b>{goesTo}</b>
        </p>
        {outdated && <Notice tone="warning">{t("desk.address.outdated")}</Notice>}
        {held && <Notice tone="warning">{t("desk.save.heldFromCrew")}</Notice>}
        <CrewCombo
          callId={callId}
          onPick={(crew) =>
            crew.status === "on_call" && crew.call_id !== callId ? setDiverting(crew) : send(crew, false)
          }
        />
      </DeskDialog>
      {diverting && (
        <Confirm
          title={t("desk.divert.title", { crew: signOf(diverting) })}
          text={t("desk.divert.text", { number: leaves ?? "" })}
          action={t("desk.divert.action")}
          onConfirm={() => send(diverting, true)}
          onCancel={() => setDiverting(undefined)}
        />
      )}
    </>
  );
}
