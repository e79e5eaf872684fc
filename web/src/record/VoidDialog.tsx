import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useId, useState } from "react";
import { useTranslation } from "react-i18next";
import { voidCard } from "../api/record";
import type { Card } from "../api/types";
import { Button } from "../design/Button";
import { Choice } from "../design/Choice";
import { TextField } from "../design/Field";
import { Notice } from "../design/Notice";
import { useModal } from "../design/useModal";
import { useFormats } from "../messages/formats";
import { sayProblem } from "../messages/problems";
import { PatientLine } from "../patients/PatientLine";
import { useSignedIn } from "../session/signedIn";
import "../design/Confirm.css";

/** Asks why, and voids the card. It needs the network: a void that only waits would leave a wrong level in force. */
export default function VoidDialog({ card, onClose }: { card: Card; onClose: () => void }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const queries = useQueryClient();
  const dialog = useModal();
  const id = useId();
  const [reason, setReason] = useState("");
  const voiding = useMutation({
    mutationFn: () => voidCard(site.id, card, reason),
    onSettled: () => Promise.all(["card", "visit"].map((name) => queries.invalidateQueries({ queryKey: [name] }))),
    onSuccess: onClose,
  });
  const usual = [t("record.void.wrongPatient"), t("record.void.twice")].map((value) => ({ value, label: value }));

  return (
    <dialog ref={dialog} className="confirm" aria-labelledby={id} onClose={onClose}>
      <div className="stack">
        <h2 id={id}>{t("record.void.title", { time: formats.time(card.triaged_at) })}</h2>
        <PatientLine patient={card.patient} alias={card.alias} ticket={card.ticket} />
        <p>{t("record.void.text")}</p>
        <Choice label={t("record.void.why")} options={usual} value={reason} onChange={setReason} required />
        <TextField
          label={t("record.void.reason")}
          hint={t("record.void.reasonHint")}
          value={reason}
          onChange={setReason}
          maxLength={255}
          dir="auto"
        />
        {voiding.error && <Notice tone="danger">{sayProblem(t, voiding.error)}</Notice>}
        <div className="row">
          <Button onClick={onClose}>{t("common.cancel")}</Button>
          <Button tone="danger" disabled={!reason.trim() || voiding.isPending} onClick={() => voiding.mutate()}>
            {t("record.void.confirm")}
          </Button>
        </div>
      </div>
    </dialog>
  );
}
