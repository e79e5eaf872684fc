import { ArrowLeft, FileQuestion, Save } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type EmergencyCall, getCall } from "../../api/crew";
import type { ScreenProps } from "../../app/screens";
import { CentralReport } from "../../central/CentralReport";
import type { RecordDraft, Values } from "../../crew/drafts";
import { type Job, STAGES } from "../../crew/job";
import UnsentWork from "../../crew/UnsentWork";
import { useMyCrew, useShift } from "../../crew/useShift";
import { addressLine } from "../../crew/words";
import { Button, LinkButton } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { TextArea } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { sayFieldProblem, sayProblem } from "../../messages/problems";
import { useKeptQuery } from "../../offline/useKeptQuery";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { TermField, TimeField } from "./fields";
import { DiagnosesPanel, HandoversPanel } from "./ListPanels";
import { stillNeeded, withFruitless } from "./needs";
import { FindingsPanel, HomePanel, PatientPanel } from "./PatientPanels";
import { RecordState } from "./RecordState";
import { type RecordForm, useRecordForm } from "./useRecordForm";
import { type KnownRecord, useRecords } from "./useRecords";
import { valuesOf } from "./values";
import "./MedicalRecordScreen.css";

const EMPTY = valuesOf({});

export default function MedicalRecordScreen({ params: { callId = "", recordId = "" }, query }: ScreenProps) {
  const { t } = useTranslation();
  const { records, query: listing, ready } = useRecords(callId);
  const known = records.find(({ draft }) => draft.recordId === recordId);
  const assignmentId = known?.draft.assignmentId ?? query.get("assignment");
  const job = useJob(callId, assignmentId);
  // Without a network the form opens at once: should the record exist after all, saving takes it in.
  const awaited = !known && listing.isPending && navigator.onLine && !job;
  if (!ready || awaited || !assignmentId) {
    return (
      <div className="page narrow">
        <Loading query={listing} />
        {ready && listing.data && <Empty icon={FileQuestion}>{t("medical.unknown")}</Empty>}
      </div>
    );
  }
  const fresh = { recordId, callId, assignmentId, on: 0, base: EMPTY, values: EMPTY, touched: false };
  const draft: RecordDraft = known?.draft ?? fresh;
  return <Form draft={{ ...draft, callNumber: job?.call.number ?? draft.callNumber }} known={known} job={job} />;
}

/** A crew has it from its own page, with the taps that still wait. */
function useJob(callId: string, assignmentId: string | null): Job | undefined {
  const { site, user } = useSignedIn();
  const shift = useShift(useMyCrew({ enabled: user.roles.includes("crew") }).crewId);
  const { data: call } = useKeptQuery<EmergencyCall>({
    queryKey: ["call-of-record", site.id, callId],
    queryFn: () => getCall(site.id, callId),
    enabled: actsAs(user, "dispatcher"),
  });
  const jobs = [
    shift?.present,
    ...(shift?.past ?? []),
    ...(call?.assignments ?? []).map((assignment) => call && { call, assignment }),
  ];
  return jobs.find((job) => job?.assignment.id === assignmentId) ?? undefined;
}

function timesOf(job?: Job, known?: KnownRecord): Values {
  const tapped = job?.assignment.times ?? known?.saved?.job.times ?? {};
  const accepted = job ? job.assignment.acknowledged_at : known?.saved?.job.accepted_at;
  const times: typeof tapped = { ...tapped, assigned: accepted ?? tapped.assigned ?? "" };
  const ended = job ? job.assignment.released_at : known?.saved?.job.ended_at;
  const stages = STAGES.map((stage) => [`corrected_times.${stage}`, times[stage] ?? ""]);
  return { ...Object.fromEntries(stages), ended_at: ended ?? "" };
}

function Form({ draft, known, job }: { draft: RecordDraft; known?: KnownRecord; job?: Job }) {
  const { t } = useTranslation();
  const { user } = useSignedIn();
  const form = useRecordForm(draft, known, timesOf(job, known));
  const [discarding, setDiscarding] = useState(false);
  const { values } = form;
  const call = job?.call;
  const needed = stillNeeded(values, form.jobTimes, call?.walk_in ?? false);
  const setFruitless = (key: string) => form.change((before) => withFruitless(before, key));

  function discard() {
    setDiscarding(false);
    form.discard();
  }

  return (
    <div className="page narrow medical-record">
      <div className="row apart">
        <div>
          <h1>{t("medical.title")}</h1>
          <p className="soft" dir="auto">
            {inLine([draft.callNumber && t("crew.call", { number: draft.callNumber }), addressLine(call?.address)])}
          </p>
        </div>
        {known?.state === "draft" && (
          <Button tone="quiet" onClick={() => setDiscarding(true)}>
            {t("medical.discard")}
          </Button>
        )}
      </div>
      {known?.state === "refused" && <UnsentWork onlyRefused />}
      {known?.saved && <CentralReport kind="medical-record" id={draft.recordId} labelOf={form.labelOf} />}
      <Panel title={t("medical.visit")}>
        <TermField form={form} path="fruitless" of="fruitless" onChange={setFruitless} />
      </Panel>
      <PatientPanel form={form} call={call} />
      <FindingsPanel form={form} />
      <DiagnosesPanel form={form} />
      <Panel title={t("medical.result")}>
        <TermField form={form} path="outcome" of="outcome" />
        {(values.outcome?.startsWith("died") || values.died_at) && <TimeField form={form} path="died_at" />}
        <TermField form={form} path="conveyance" of="conveyance" />
        <TextArea {...form.bind("comment")} />
      </Panel>
      <HandoversPanel form={form} draft={draft} />
      <HomePanel form={form} call={call} />
      <Panel title={t("medical.times")}>
        <p className="soft">{t("medical.timesText")}</p>
        <div className="pairs">
          {Object.keys(form.jobTimes).map((path) => (
            <TimeField key={path} form={form} path={path} />
          ))}
        </div>
      </Panel>
      {needed.length > 0 && (
        <Notice tone="info" title={t("medical.needed")}>
          <p>{[...new Set(needed.map(form.labelOf))].join("; ")}</p>
          <p>{t("medical.neededText")}</p>
        </Notice>
      )}
      <div className="record-bar stack">
        <Trouble form={form} />
        {known?.state === "saved" && <Rejection form={form} />}
        <div className="row apart">
          <LinkButton
            icon={ArrowLeft}
            aria-label={t("medical.back")}
            href={user.roles.includes("crew") ? "#/crew" : "#/dispatch"}
          />
          <span role="status">{known && <RecordState state={known.state} />}</span>
          <Button tone="primary" icon={Save} disabled={form.saving} onClick={form.save}>
            {t("medical.save")}
          </Button>
        </div>
      </div>
      {discarding && (
        <Confirm
          title={t("medical.discard")}
          text={t("medical.discardText")}
          action={t("crew.discard")}
          onConfirm={discard}
          onCancel={() => setDiscarding(false)}
        />
      )}
    </div>
  );
}

/** The report stands at the top of a long form, and Save at its foot. */
function Rejection({ form: { report, labelOf } }: { form: RecordForm }) {
  const { t } = useTranslation();
  const rejected = report.reports.find(({ state }) => state === "rejected");
  if (!rejected) return null;
  const fields = new Set(rejected.problems.flatMap(({ field }) => (field ? labelOf(field) : [])));
  return (
    <Notice tone="danger">{[t("central.state.rejected"), [...fields].join("; ")].filter(Boolean).join(": ")}</Notice>
  );
}

function Trouble({ form: { conflicted, failure, faults, labelOf } }: { form: RecordForm }) {
  const { t } = useTranslation();
  if (conflicted) return <Notice tone="warning">{t("medical.merged")}</Notice>;
  if (failure === undefined) return null;
  const [first] = faults;
  if (first) return <Notice tone="danger">{`${labelOf(first.field)}: ${sayFieldProblem(t, first)}`}</Notice>;
  return Object(failure).errors?.length ? null : <Notice tone="danger">{sayProblem(t, failure)}</Notice>;
}
