import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useId, useState } from "react";
import { useTranslation } from "react-i18next";
import { eraseRecords, type ListedRecord, placeHold } from "../../api/privacy";
import { goInstead } from "../../app/navigation";
import { newUuid } from "../../cards/uuid";
import { Button } from "../../design/Button";
import { TextField } from "../../design/Field";
import { dot } from "../../design/marks";
import { Notice } from "../../design/Notice";
import { useModal } from "../../design/useModal";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { Mismatch, RecordName, useHolds } from "./records";
import "../../design/Confirm.css";

interface AskProps {
  title: string;
  action: string;
  ready?: boolean;
  /** It destroys data, so a word must be typed first. */
  irreversible?: boolean;
  request: { mutate: () => void; isPending: boolean; error: unknown };
  onClose: () => void;
  children: ReactNode;
}

export function Ask({ title, action, ready = true, irreversible, request, onClose, children }: AskProps) {
  const { t } = useTranslation();
  const dialog = useModal();
  const id = useId();
  const [typed, setTyped] = useState("");
  const word = t("privacy.word");
  const confirmed = ready && (!irreversible || typed.trim().toUpperCase() === word);
  return (
    <dialog ref={dialog} className="confirm privacy-ask" aria-labelledby={id} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (confirmed) request.mutate();
        }}
      >
        <h2 id={id}>{title}</h2>
        {children}
        {irreversible && <TextField label={t("privacy.type", { word })} value={typed} onChange={setTyped} />}
        {!!request.error && <Notice tone="danger">{sayProblem(t, request.error)}</Notice>}
        <div className="row">
          <Button onClick={onClose}>{t("common.cancel")}</Button>
          <Button type="submit" tone={irreversible ? "danger" : "primary"} disabled={!confirmed || request.isPending}>
            {action}
          </Button>
        </div>
      </form>
    </dialog>
  );
}

interface Props {
  records: ListedRecord[];
  onClose: () => void;
}

function Listed({ records }: { records: ListedRecord[] }) {
  return (
    <ul>
      {records.map((record) => (
        <li key={record.kind + record.key}>
          <RecordName record={record} label={record.label} />
          {record.name && dot()}
          <bdi>{record.name}</bdi>
        </li>
      ))}
    </ul>
  );
}

function Reason(props: { value: string; onChange: (reason: string) => void }) {
  const { t } = useTranslation();
  return <TextField label={t("privacy.reason")} hint={t("privacy.reasonHint")} maxLength={255} {...props} />;
}

export function HoldDialog({ records, onClose }: Props) {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const holds = useHolds();
  const [reason, setReason] = useState("");
  const request = useMutation({
    async mutationFn() {
      for (const record of records) await placeHold(site, record, reason.trim());
    },
    onSuccess: onClose,
    onSettled: () => void holds.refetch(),
  });
  const title = t("privacy.hold");
  return (
    <Ask title={title} action={t("privacy.holdAction")} ready={!!reason.trim()} request={request} onClose={onClose}>
      <p>{t("privacy.holdText")}</p>
      <Listed records={records} />
      <Reason value={reason} onChange={setReason} />
    </Ask>
  );
}

export function EraseDialog({ records, onClose }: Props) {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const [reason, setReason] = useState("");
  // Chosen once, so that sending it again after a lost answer is the same erasure.
  const [id] = useState(newUuid);
  const request = useMutation({
    mutationFn: () => eraseRecords(site, id, records, reason.trim()),
    onSuccess: () => goInstead("#/privacy/erasures"),
  });
  return (
    <Ask
      title={t("privacy.eraseTitle")}
      action={t("privacy.eraseAction")}
      irreversible
      ready={!!reason.trim()}
      request={request}
      onClose={onClose}
    >
      <Notice tone="danger" title={t("privacy.noUndo")}>
        {t("privacy.eraseText")}
      </Notice>
      <Listed records={records} />
      <Mismatch records={records} />
      <Reason value={reason} onChange={setReason} />
    </Ask>
  );
}
