import { useTranslation } from "react-i18next";
import { type Call, clearEmergency, noteRadioStep, releaseCrew, setCrewStatus } from "../../api/calls";
import { CentralReport } from "../../central/CentralReport";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { addressLine, signOf, statusOf, stepsLeft } from "./board";
import { callIn, useDesk, useDeskPart } from "./desk";
import { DeskDialog, ShiftBadge, Since, StatusBadge, useCloseDialog } from "./parts";
import { useActions } from "./useActions";
import { useBases } from "./useBases";

const IDLE_STATUSES = ["free", "standby", "on_break", "breakdown", "not_going_out"] as const;

/** One crew, and what it can report by radio. */
export function CrewDialog({ id }: { id: string }) {
  const { t } = useTranslation();
  const desk = useDesk();
  const close = useCloseDialog();
  const formats = useFormats();
  const bases = useBases();
  const { busy, error, onCall, onCrew } = useActions();
  const crew = useDeskPart((state) => state.crews.get(id));
  const call = useDeskPart((state) => callIn(state, crew?.call_id));
  if (!crew) return <DeskDialog title={id}>{t("desk.crews.gone")}</DeskDialog>;

  const job = call?.assignments?.find((each) => each.id === crew.assignment_id && !each.released);
  const thenClose = async (request: () => Promise<unknown>) => !busy && (await request()) && close();
  const onJob = (on: Call, what: string, request: Parameters<typeof onCall>[2]) =>
    thenClose(() => onCall(on.id, what, request));
  const facts = [
    bases.get(crew.facility_id ?? "")?.name,
    crew.vehicle_id,
    crew.shift_end && t("desk.crews.until", { time: formats.time(crew.shift_end) }),
    crew.comment,
  ];

  return (
    <DeskDialog title={signOf(crew)} error={error}>
      <div className="row">
        <StatusBadge crew={crew} stage={job?.stage} />
        <ShiftBadge crew={crew} />
        <Since moment={crew.status_since} />
        <span className="soft">{inLine(facts)}</span>
      </div>
      {crew.emergency_since && (
        <Notice
          tone="danger"
          action={<Button onClick={() => onCrew((site) => clearEmergency(site, id))}>{t("desk.alarm.clear")}</Button>}
        >
          {t("desk.alarm.emergency", { crew: signOf(crew) })}
        </Notice>
      )}
      {call && job && (
        <p dir="auto">
          <b>{t("desk.call", { number: call.number })}</b> {addressLine(call.address)}
        </p>
      )}
      <h3>{t("desk.keys.radio")}</h3>
      <div className="row">
        {call && job
          ? stepsLeft(job).map((step, at) => (
              <Button
                key={step}
                tone={at ? "plain" : "primary"}
                data-first={!at || undefined}
                onClick={() => onJob(call, job.id + step, (site, tap) => noteRadioStep(site, tap, job.id, step))}
              >
                {t(`desk.step.${step}`)}
              </Button>
            ))
          : IDLE_STATUSES.filter((status) => status !== statusOf(crew)).map((status, at) => (
              <Button
                key={status}
                data-first={(!at && status === "free") || undefined}
                onClick={() => thenClose(() => onCrew((site) => setCrewStatus(site, id, status)))}
              >
                {t(`desk.status.${status}`)}
              </Button>
            ))}
      </div>
      {call && job && (
        <div className="row">
          <Button onClick={() => desk.setState({ selected: call.id, dialog: null })}>{t("desk.crews.openCall")}</Button>
          <Button tone="danger" onClick={() => onJob(call, job.id, (site) => releaseCrew(site, job.id))}>
            {t("desk.crews.release")}
          </Button>
        </div>
      )}
      <CentralReport kind="crew" id={id} />
    </DeskDialog>
  );
}
