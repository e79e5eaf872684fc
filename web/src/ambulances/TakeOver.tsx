import { ClipboardPlus, Ticket } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Button } from "../design/Button";
import { Loading } from "../design/Loading";
import { Notice } from "../design/Notice";
import { sayProblem } from "../messages/problems";
import { PatientLine } from "../patients/PatientLine";
import { Sheet } from "../room/Sheet";
import { useRoom } from "../room/useRoom";
import { PatientRow } from "../screens/room/PatientRow";
import { useTakeOver } from "./useAmbulances";

/** One tap opens the card of an ambulance's patient. */
export function TakeOver({ runKey, crew, urgent }: { runKey: string; crew: string; urgent: boolean }) {
  const { t } = useTranslation();
  const { busy, error, take } = useTakeOver(runKey);
  const [choosing, setChoosing] = useState(false);
  function pick(visitKey: string) {
    setChoosing(false);
    take(visitKey);
  }
  return (
    <>
      <Button tone={urgent ? "primary" : "plain"} icon={ClipboardPlus} disabled={busy} onClick={() => take()}>
        {t("handover.takeOver")}
      </Button>
      <Button tone="quiet" icon={Ticket} disabled={busy} onClick={() => setChoosing(true)}>
        {t("handover.hasTicket")}
      </Button>
      {error && <Notice tone="danger">{sayProblem(t, error)}</Notice>}
      {choosing && (
        <Sheet
          title={t("handover.whichVisit", { crew })}
          closeLabel={t("common.cancel")}
          onClose={() => setChoosing(false)}
        >
          <OpenVisits onPick={pick} />
        </Sheet>
      )}
    </>
  );
}

function OpenVisits({ onPick }: { onPick: (visitKey: string) => void }) {
  const { t } = useTranslation();
  const room = useRoom();
  // Oldest first, so that a new ticket moves no row under her finger.
  const visits = [...(room.data?.visits ?? [])].sort((a, b) => Date.parse(a.opened_at) - Date.parse(b.opened_at));
  return (
    <>
      <Loading query={room} />
      {room.data && !visits.length && <p className="soft">{t("room.nobody")}</p>}
      <ul className="ambulance-list">
        {visits.map(({ visit_key, patient, ticket, alias }) => (
          <PatientRow key={visit_key} onPick={() => onPick(visit_key)}>
            <PatientLine born patient={patient} ticket={ticket} alias={alias} />
          </PatientRow>
        ))}
      </ul>
    </>
  );
}
