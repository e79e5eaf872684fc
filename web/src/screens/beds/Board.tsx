import { BedSingle, SearchX } from "lucide-react";
import { useCallback, useDeferredValue, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import { useTranslation } from "react-i18next";
import type { BoardStay, BoardWard } from "../../api/beds";
import { Button, LinkButton } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { Confirm } from "../../design/Confirm";
import { TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { SelectField } from "../../design/SelectField";
import { counted } from "../../messages/inline";
import { matches } from "../../messages/typed";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { MoveBar, OutcomeBar } from "./Bar";
import { count, FILTERS, type Filter, type House, layOut, needsIsolation, type Spot, takes } from "./house";
import { Lists } from "./Lists";
import { BedSheet, StaySheet } from "./Sheets";
import { useMoving } from "./useMoving";
import { useOwnWard } from "./useOwnWard";
import { useTasks } from "./useTasks";
import { type Task, useWork } from "./useWork";
import { tileWords, Ward } from "./Ward";
import { bedLinks, useBoardWords } from "./words";

/** More than fill a screen. The rest are drawn straight afterwards. */
const BEDS_AT_FIRST = 150;
/** After that, an undo would surprise whoever has come to the screen since. */
const OUTCOME_SHOWN_MS = 60_000;

type Opened = { bed: string } | { stay: string } | { unisolated: Task; stay: string };

/** A function that stays the same object, so that 2,000 beds are not drawn again for it. */
function useSteady<Argument>(act: (argument: Argument) => void) {
  const latest = useRef(act);
  useLayoutEffect(() => {
    latest.current = act;
  });
  return useCallback((argument: Argument) => latest.current(argument), []);
}

export function Board({ house }: { house: House }) {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const [work, tasks, words] = [useWork(), useTasks(house), useBoardWords(house)];
  const [wardId, setWardId] = useOwnWard(`${site.id}.board`, house.wards);
  const [filter, setFilter] = useState<Filter>("all");
  const [typed, setTyped] = useState("");
  const [opened, setOpened] = useState<Opened | null>(null);
  const { moving, overtaken, choose } = useMoving(house, opened !== null);
  const search = useDeferredValue(typed.trim());
  const most = useDeferredValue(Infinity, BEDS_AT_FIRST);
  const movingId = moving?.stay.id;
  const tiles = useMemo(() => tileWords(t), [t]);

  const all = useMemo(() => layOut(house, house.stays.values()), [house]);
  const wards = useMemo(() => all.filter(({ ward }) => !wardId || ward.id === wardId), [all, wardId]);
  const spots = useMemo(() => wards.flatMap((each) => each.spots), [wards]);
  const shown = useMemo(() => {
    if (filter === "all" && !search) return wards.map((each) => ({ ...each, shown: each.spots }));
    const wanted = (ward: BoardWard, spot: Spot) => {
      const { bed, stay } = spot;
      const texts = [ward.name, bed.room, bed.number, stay?.name, stay?.ticket].map((text) => text ?? "");
      // She has found the patient by a search, and now needs to see the free beds.
      return (FILTERS[filter](spot) && (!search || matches(search, texts))) || (movingId && takes(spot, movingId));
    };
    return wards
      .map((each) => ({ ...each, shown: each.spots.filter((spot) => wanted(each.ward, spot)) }))
      .filter((each) => each.shown.length);
  }, [wards, filter, search, movingId]);

  const dismiss = useSteady<void>(work.dismiss);
  useEffect(() => {
    if (!work.outcome || work.outcome.error) return;
    const timer = setTimeout(dismiss, OUTCOME_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [work.outcome, dismiss]);

  function run(task: Task) {
    if (work.busy) return;
    setOpened(null);
    choose(null);
    void work.run(task);
  }

  function pick(stay: BoardStay) {
    if (work.busy) return;
    work.dismiss();
    setOpened(null);
    if (stay.id !== movingId) choose(stay);
  }

  const onTap = useSteady((spot: Spot) => {
    if (work.busy) return;
    if (moving && takes(spot, moving.stay.id)) {
      const { stay, way } = moving;
      const arrives = stay.in_transfer && spot.bed.id === stay.held_bed_id;
      const action = stay.status === "discharged" ? "undo_discharge" : way;
      const task = tasks.step(stay, arrives ? { action: "arrive" } : { action, bed_id: spot.bed.id });
      const exposed = needsIsolation(stay) && !spot.bed.isolation && spot.bed.id !== stay.held_bed_id;
      return exposed ? setOpened({ unisolated: task, stay: stay.id }) : run(task);
    }
    if (spot.stay) return pick(spot.stay);
    choose(null);
    setOpened({ bed: spot.bed.id });
  });
  const onOverflow = useSteady((ward: BoardWard) => void work.run(tasks.overflow(ward)));

  if (!house.wards.size) {
    return (
      <Empty icon={BedSingle}>
        <p>{t("beds.noBeds")}</p>
        {actsAs(user, "ward", "admin") && (
          <LinkButton tone="primary" href={bedLinks.wards}>
            {t("beds.setUp")}
          </LinkButton>
        )}
      </Empty>
    );
  }

  const bed = opened && "bed" in opened ? spots.find((spot) => spot.bed.id === opened.bed && !spot.stay)?.bed : null;
  const stay = opened && "stay" in opened && opened.stay === movingId ? moving?.stay : null;
  // A colleague has changed what the sheet was about.
  if (opened && !bed && !stay) setOpened(null);
  const sheet = { house, onTask: run, onClose: () => setOpened(null) };
  let drawn = 0;

  return (
    <>
      <div className="bed-filters">
        <SelectField
          label={t("beds.ward")}
          value={wardId}
          none={t("beds.allWards")}
          options={all.map(({ ward }) => ({ value: ward.id, label: ward.name }))}
          onChange={setWardId}
        />
        <TextField label={t("beds.search")} type="search" value={typed} onChange={setTyped} />
        <Choice
          label={t("beds.show")}
          required
          options={(Object.keys(FILTERS) as Filter[]).map((value) => ({
            value,
            label: (
              <>
                <b>{counted(count(spots, value))}</b> {t(`beds.filter.${value}`)}
              </>
            ),
          }))}
          value={filter}
          onChange={(value) => setFilter(value as Filter)}
        />
      </div>
      <div className="bed-layout">
        <Lists house={house} wardId={wardId} search={search} moving={movingId} onChoose={pick} onTask={run} />
        <div className="stack">
          {!shown.length && <Empty icon={SearchX}>{t("beds.nothingFound")}</Empty>}
          {shown.map((each) => {
            if (drawn >= most) return null;
            drawn += each.shown.length;
            return <Ward key={each.ward.id} {...each} moving={movingId} {...{ words: tiles, onTap, onOverflow }} />;
          })}
        </div>
      </div>
      <div className="bed-bars">
        <OutcomeBar work={work} />
        {overtaken && (
          <div className="bed-bar">
            <Notice tone="warning" action={<Button onClick={() => choose(null)}>{t("beds.close")}</Button>}>
              {t("beds.overtaken", { name: words.name(overtaken) })}
            </Notice>
          </div>
        )}
        {moving && (
          <MoveBar
            house={house}
            {...moving}
            onWay={(way) => choose(moving.stay, way)}
            onMore={() => setOpened({ stay: moving.stay.id })}
            onCancel={() => choose(null)}
          />
        )}
      </div>
      {bed && <BedSheet key={bed.state} {...sheet} bed={bed} />}
      {stay && opened && "unisolated" in opened ? (
        <Confirm
          title={t("beds.unisolated.title")}
          text={t("beds.unisolated.text", { name: words.name(stay) })}
          action={t("beds.unisolated.action")}
          onConfirm={() => run(opened.unisolated)}
          onCancel={sheet.onClose}
        />
      ) : (
        stay && <StaySheet {...sheet} stay={stay} />
      )}
    </>
  );
}
