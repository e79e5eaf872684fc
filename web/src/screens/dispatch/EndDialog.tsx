import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { cancelCall, closeCall } from "../../api/calls";
import { Button } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { SelectField } from "../../design/SelectField";
import { useTerms } from "../../dispatch/terms";
import { workingJobs } from "./board";
import { callIn, useDeskPart } from "./desk";
import { shownText } from "./draft";
import { DeskDialog, useCloseDialog } from "./parts";
import { useActions } from "./useActions";

export function EndDialog({ callId }: { callId: string }) {
  const { t } = useTranslation();
  const close = useCloseDialog();
  const terms = useTerms();
  const { busy, error, onCall } = useActions();
  const call = useDeskPart((state) => callIn(state, callId));
  const known = useDeskPart((state) => shownText(state.drafts[callId], callIn(state, callId), "result"));
  const [result, setResult] = useState(known);
  const [note, setNote] = useState("");
  const crews = call ? workingJobs(call).map((job) => job.call_sign) : [];

  const submitting = (what: string, request: Parameters<typeof onCall>[2]) => async (event: FormEvent) => {
    event.preventDefault();
    if (!busy && (await onCall(callId, what, request))) close();
  };

  return (
    <DeskDialog title={call ? t("desk.call", { number: call.number }) : t("desk.keys.newCall")} error={error}>
      {crews.length > 0 && <Notice tone="warning">{t("desk.end.releases", { crews: crews.join(", ") })}</Notice>}
      <form className="room-form" onSubmit={submitting("close", (site) => closeCall(site, callId, result || null))}>
        <SelectField
          label={t("desk.field.result")}
          value={result}
          onChange={setResult}
          options={terms.options("call_result")}
          first
        />
        <Button type="submit" tone="primary">
          {t("desk.end.close")}
        </Button>
      </form>
      <form className="room-form" onSubmit={submitting("cancel", (site) => cancelCall(site, callId, note))}>
        <TextField label={t("desk.end.why")} value={note} onChange={setNote} required dir="auto" />
        <Button type="submit" tone="danger">
          {t("desk.end.cancel")}
        </Button>
      </form>
    </DeskDialog>
  );
}
