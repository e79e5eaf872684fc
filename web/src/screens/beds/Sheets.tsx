import { UserPlus } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import type { BoardBed, BoardStay, Step } from "../../api/beds";
import { useCalendar } from "../../calendar/useCalendar";
import { Button, LinkButton } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { inLine } from "../../messages/inline";
import { Sheet } from "../../room/Sheet";
import { type House, needsIsolation } from "./house";
import { useTasks } from "./useTasks";
import type { Task } from "./useWork";
import { bedLinks, useBoardWords } from "./words";

const CONDITIONS = [
  "recovered",
  "partly_recovered",
  "follow_up",
  "transferred",
  "own_wish",
  "absconded",
  "other_insurance",
  "died",
] as const satisfies Step["condition"][];

interface Props {
  house: House;
  onTask: (task: Task) => void;
  onClose: () => void;
}

/** For a bed with nobody in it. */
export function BedSheet({ house, bed, onTask, onClose }: Props & { bed: BoardBed }) {
  const { t } = useTranslation();
  const [words, tasks, calendar] = [useBoardWords(house), useTasks(house), useCalendar()];
  const [note, setNote] = useState(bed.note ?? "");
  const closed = bed.state === "out_of_service";
  const set = (to: "out_of_service" | "waiting") => () => onTask(tasks.state(bed, to, note.trim()));
  return (
    <Sheet title={words.place(bed.id)} closeLabel={t("beds.close")} onClose={onClose}>
      <p>{t("beds.since", { state: t(`beds.state.${bed.state}`), time: calendar.time(bed.since) })}</p>
      <div className="row">
        {!closed && (
          <LinkButton tone="primary" icon={UserPlus} href={bedLinks.admit({ bed: bed.id })}>
            {t("beds.admitHere")}
          </LinkButton>
        )}
        {bed.state !== "ready" && (
          <Button tone={closed ? "primary" : "plain"} onClick={() => onTask(tasks.state(bed, "ready"))}>
            {t(closed ? "beds.reopen" : "beds.act.release")}
          </Button>
        )}
        {bed.overflow && bed.state !== "waiting" && (
          <Button onClick={() => onTask(tasks.retire(bed))}>{t("beds.removeOverflow")}</Button>
        )}
      </div>
      <TextField label={t("beds.note")} hint={t("beds.noteHint")} maxLength={255} value={note} onChange={setNote} />
      <div className="row">
        <Button onClick={set("out_of_service")}>{t(closed ? "beds.saveNote" : "beds.takeOut")}</Button>
        {bed.state === "ready" && <Button onClick={set("waiting")}>{t("beds.holdEmpty")}</Button>}
      </div>
    </Sheet>
  );
}

/** Everything for a patient that needs no other bed. */
export function StaySheet({ house, stay, onTask, onClose }: Props & { stay: BoardStay }) {
  const { t } = useTranslation();
  const [words, tasks, calendar] = [useBoardWords(house), useTasks(house), useCalendar()];
  const [condition, setCondition] = useState("");
  const [missing, setMissing] = useState(false);
  const state = house.beds.get(stay.bed_id ?? "")?.state;
  const offered = {
    arrive: stay.in_transfer,
    cancel_transfer: stay.in_transfer,
    release: stay.held_bed_id && !stay.in_transfer,
    order_discharge: state === "occupied" || state === "returned",
    call_off_discharge: state === "discharging",
  };
  const actions = (Object.keys(offered) as (keyof typeof offered)[]).filter((action) => offered[action]);

  function discharge() {
    const chosen = CONDITIONS.find((each) => each === condition);
    if (chosen) onTask(tasks.step(stay, { action: "discharge", condition: chosen }));
    else setMissing(true);
  }

  return (
    <Sheet title={words.name(stay)} closeLabel={t("beds.close")} onClose={onClose}>
      <p>
        {inLine([words.about(stay), words.place(stay.bed_id), t("beds.admitted", { time: calendar.time(stay.since) })])}
      </p>
      {stay.precaution && needsIsolation(stay) && (
        <Notice tone="warning" title={t("beds.precautions", { kind: t(`beds.precaution.${stay.precaution}`) })}>
          <span dir="auto">{stay.precaution_note}</span>
        </Notice>
      )}
      {stay.held_bed_id && <p>{t("beds.heldBed", { place: words.place(stay.held_bed_id) })}</p>}
      <div className="row">
        {actions.map((action) => (
          <Button key={action} onClick={() => onTask(tasks.step(stay, { action }))}>
            {t(`beds.act.${action}`)}
          </Button>
        ))}
      </div>
      <Choice
        label={t("beds.condition.title")}
        required
        options={CONDITIONS.map((value) => ({ value, label: t(`beds.condition.${value}`) }))}
        value={condition}
        error={missing && !condition ? t("beds.condition.missing") : undefined}
        onChange={setCondition}
      />
      <div className="row">
        <Button tone="primary" onClick={discharge}>
          {t("beds.act.discharge")}
        </Button>
      </div>
    </Sheet>
  );
}
