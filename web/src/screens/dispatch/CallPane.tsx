import { useQuery } from "@tanstack/react-query";
import { Ambulance } from "lucide-react";
import { memo, useEffect } from "react";
import { useTranslation } from "react-i18next";
import { getCall, queueCall, reopenCall } from "../../api/calls";
import { CentralReport } from "../../central/CentralReport";
import { Button } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { CallHospitals } from "../../finder/CallHospitals";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { ADDRESS_FIELD } from "./AddressField";
import { isOver, workingJobs } from "./board";
import { CallForm } from "./CallForm";
import { Conflicts } from "./Conflicts";
import { Duplicates } from "./Duplicates";
import { noteCall, useDesk, useDeskPart } from "./desk";
import { readyTexts, unsavedFields } from "./draft";
import { FIELDS } from "./fields";
import { Jobs } from "./Jobs";
import { focusOn, KEYS, Key, useKeys } from "./keys";
import { PriorityBadge, Since } from "./parts";
import { Records } from "./Records";
import { Timeline } from "./Timeline";
import { useActions } from "./useActions";
import { type Form, useForm } from "./useForm";

export const CallPane = memo(function CallPane({ id }: { id: string }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const desk = useDesk();
  const form = useForm(id);
  const { call, draft } = form;
  const { busy, error, onCall } = useActions();
  const connection = useDeskPart((state) => state.connection);
  const listed = useDeskPart((state) => state.open.has(id));
  const fresh = Boolean(draft?.takenAt);
  // A call that is off the board may have been closed while the console was disconnected.
  const fetching = useQuery({
    queryKey: ["dispatch", site.id, "call", id, connection],
    queryFn: () => getCall(site.id, id).then((tagged) => noteCall(desk, tagged.call) ?? true),
    enabled: !listed && !fresh,
  });
  useEffect(() => {
    if (desk.getState().drafts[id]?.takenAt) focusOn(ADDRESS_FIELD);
  }, [desk, id]);

  const open = call ? !isOver(call) : fresh;
  const assign = () => desk.setState({ dialog: { kind: "assign" } });
  const end = () => desk.setState({ dialog: { kind: "end" } });
  const queue = () => onCall(id, "queue", (site) => queueCall(site, id));
  const canQueue = open && (call?.stage ?? "taken") === "taken";
  useKeys({ [KEYS.assign]: open && assign, [KEYS.end]: open && end, [KEYS.queue]: canQueue && queue });

  if (!call && !fresh)
    return (
      <div className="desk-pane desk-call desk-body">
        <Loading query={fetching} />
      </div>
    );
  const labelOf = (path: string) => {
    const field = FIELDS.find((each) => `${path}.`.startsWith(`${each}.`));
    return field ? form.label(field) : path === "address" ? form.label("address.typed") : path;
  };
  const mergedInto = call?.merged_into;
  return (
    <section className="desk-pane desk-call" aria-labelledby="desk-call-title">
      <header>
        <h2 id="desk-call-title" tabIndex={-1}>
          {call ? t("desk.call", { number: call.number }) : t("desk.keys.newCall")}
        </h2>
        {call && <PriorityBadge call={call} />}
        {call && <b>{t(`desk.stage.${call.stage}`)}</b>}
        {open && <Since moment={call?.received_at ?? draft?.takenAt ?? ""} seconds />}
        <span className="desk-grows" />
        <SaveState form={form} />
      </header>
      <div className="desk-body stack">
        {mergedInto && (
          <Notice
            tone="info"
            action={<Button onClick={() => desk.setState({ selected: mergedInto })}>{t("desk.open")}</Button>}
          >
            {t("desk.duplicates.merged")}
          </Notice>
        )}
        {call?.handover && <Notice tone="info">{t("desk.handedOver", { from: call.handover.from_service })}</Notice>}
        <Conflicts form={form} />
        {call && <Jobs call={call} />}
        {call && open && <CallHospitals call={call} />}
        <CallForm form={form} />
        {call && (
          <>
            <CentralReport kind="call" id={id} labelOf={labelOf} />
            <Records call={call} />
            <Timeline call={call} />
            <a href={`#/journeys/${id}`}>{t("journey.open")}</a>
          </>
        )}
      </div>
      {call && open && <Duplicates call={call} />}
      {Boolean(error) && <Notice tone="danger">{sayProblem(t, error)}</Notice>}
      <footer>
        {open && (
          <Button tone="primary" icon={Ambulance} onClick={assign}>
            {call && workingJobs(call).length ? t("desk.addCrew") : t("desk.keys.assign")} <Key of="assign" />
          </Button>
        )}
        {canQueue && (
          <Button disabled={busy} onClick={queue}>
            {t("desk.keys.queue")} <Key of="queue" />
          </Button>
        )}
        {open ? (
          <Button onClick={end}>
            {t("desk.keys.end")} <Key of="end" />
          </Button>
        ) : (
          <Button disabled={busy} onClick={() => onCall(id, "reopen", (site) => reopenCall(site, id))}>
            {t("desk.reopen")}
          </Button>
        )}
      </footer>
    </section>
  );
});

function SaveState({ form: { id, call, draft } }: { form: Form }) {
  const { t } = useTranslation();
  const failure = useDeskPart((state) => state.failures[id]);
  const full = useDeskPart((state) => state.storageFull);
  const unsaved = unsavedFields(draft).length;
  if (!unsaved) return call ? <Tag tone="good">{t("desk.save.saved")}</Tag> : null;
  if (failure) {
    return (
      <span role="alert" title={sayProblem(t, failure)}>
        <Tag tone="danger">{full ? t("desk.save.onlyHere") : t("desk.save.kept")}</Tag>
      </span>
    );
  }
  const held = unsaved > Object.keys(readyTexts(draft, call)).length;
  return <Tag tone={held ? "warning" : "info"}>{held ? t("desk.save.held") : t("desk.save.saving")}</Tag>;
}
