import { useState } from "react";
import { useTranslation } from "react-i18next";
import type { Casualty, HospitalName, Run } from "../api/hospitalAdvice";
import { asProblem } from "../api/problem";
import { Button } from "../design/Button";
import { Loading } from "../design/Loading";
import { Notice } from "../design/Notice";
import { SelectField } from "../design/SelectField";
import { Toggles } from "../design/Toggles";
import { inLine } from "../messages/inline";
import { sayProblem } from "../messages/problems";
import { Ranks } from "./Ranks";
import { isLack, useReasonWords } from "./Reasons";
import { Ring, Told } from "./Told";
import { usePicking } from "./usePicking";
import { useNeeds } from "./useRegion";

interface Props {
  run: Run;
  hospitals: HospitalName[];
  online: boolean;
}

/** Where one patient goes: her needs, the advice, the choice, and the hospital's answer. Key it by the run. */
export function HospitalPicker({ run, hospitals, online }: Props) {
  const { t } = useTranslation();
  const say = useReasonWords();
  const { casualty, reservation, arrived, advice, picking, mark, markFailed } = usePicking(run);
  const [changing, setChanging] = useState(false);
  const id = reservation?.hospital_id;
  const advised = advice.data?.ranks.find((each) => each.id === id);
  const chosen = hospitals.find((each) => each.id === id) ?? advised;
  const told = reservation && <Told reservation={reservation} name={chosen?.name ?? reservation.hospital_id} />;
  if (arrived) return told || <p className="soft">{t("picker.arrivedUntold")}</p>;

  const pick = (hospital: HospitalName | null) => picking.mutate(hospital, { onSuccess: () => setChanging(false) });
  const toggleChanging = () => {
    if (picking.isError) picking.reset();
    setChanging(!changing);
  };
  const lacks = advised?.reasons.filter(isLack) ?? [];
  const wanted = picking.variables ?? null;
  const choosing = !reservation || changing;
  return (
    <div className="stack">
      {told}
      {lacks.length > 0 && (
        <Notice tone="danger" title={t("picker.chosenUnable")}>
          {inLine(lacks.map(say))}
        </Notice>
      )}
      {!online && !picking.isError && (
        <Notice tone={reservation ? "warning" : "danger"}>
          {t(reservation ? "picker.offlineTold" : "picker.offlineUntold")}
        </Notice>
      )}
      {picking.isError && (
        <div className="stack" ref={bringIntoView}>
          <Notice tone="danger" title={t("picker.notTold", { name: (wanted ?? chosen)?.name })}>
            {asProblem(picking.error).outcomeUnknown ? t("picker.useRadio") : sayProblem(t, picking.error)}
          </Notice>
          <div className="row">
            <Button onClick={() => pick(wanted)}>{t("common.tryAgain")}</Button>
            <Ring hospital={wanted ?? chosen} />
          </div>
        </div>
      )}
      {reservation && (
        <div className="row">
          <Button aria-expanded={changing} onClick={toggleChanging}>
            {t(changing ? "picker.keep" : "picker.change")}
          </Button>
          {changing ? (
            <Button tone="quiet" disabled={picking.isPending} onClick={() => pick(null)}>
              {t("picker.takeBack")}
            </Button>
          ) : (
            <Ring hospital={chosen} />
          )}
        </div>
      )}
      <Marks casualty={casualty} onMark={mark} />
      {markFailed && <Notice tone="danger">{t("picker.markFailed")}</Notice>}
      {choosing && (
        <>
          {(online || advice.data) && <Loading query={advice} />}
          {advice.data && (
            <Ranks
              advice={advice.data}
              chosen={id}
              disabled={picking.isPending || advice.isPlaceholderData}
              onPick={pick}
            />
          )}
          <OtherHospital hospitals={hospitals} busy={picking.isPending} onPick={pick} />
        </>
      )}
      {picking.isPending && <Notice tone="info">{t("picker.telling")}</Notice>}
    </div>
  );
}

function bringIntoView(element: HTMLElement | null) {
  element?.scrollIntoView({ block: "nearest" });
}

/** Stands among the needs, none of which can hold this character. */
const CRITICAL = "\0";

function Marks({ casualty, onMark }: { casualty: Casualty; onMark: (change: Casualty) => void }) {
  const { t } = useTranslation();
  const { keys, nameOf } = useNeeds();
  const { needs = [], critical } = casualty;
  const options = [...new Set([...keys, ...needs])].map((value) => ({ value, label: nameOf(value) }));
  const toggled = (need: string) => (needs.includes(need) ? needs.filter((each) => each !== need) : [...needs, need]);
  return (
    <Toggles
      className="finder-marks"
      label={t("picker.patient")}
      options={[{ value: CRITICAL, label: t("picker.critical") }, ...options]}
      chosen={critical ? [CRITICAL, ...needs] : needs}
      onTap={(value) => onMark(value === CRITICAL ? { critical: !critical } : { needs: toggled(value) })}
    />
  );
}

/** With a button of its own: arrow keys change a list's value, and must not alert one hospital after another. */
function OtherHospital(props: { hospitals: HospitalName[]; busy: boolean; onPick: (hospital: HospitalName) => void }) {
  const { t, i18n } = useTranslation();
  const [id, setId] = useState("");
  const hospital = props.hospitals.find((each) => each.id === id);
  const options = props.hospitals
    .map(({ id, name }) => ({ value: id, label: name }))
    .sort((one, other) => one.label.localeCompare(other.label, i18n.language));
  return (
    <>
      <SelectField label={t("picker.other")} value={id} options={options} onChange={setId} />
      {hospital && (
        <Button tone="primary" disabled={props.busy} onClick={() => props.onPick(hospital)}>
          {t("picker.tell", { name: hospital.name })}
        </Button>
      )}
    </>
  );
}
