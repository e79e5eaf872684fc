import { Check, Siren } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { InboundBoard, InboundPatient } from "../../api/inbound";
import { Button, LinkButton } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { allowSound, useAlarm } from "../../design/sound";
import { inLine } from "../../messages/inline";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { Lost } from "./Lost";
import { isAt, useAcknowledge, useInbound, useInboundStream } from "./useInbound";
import { useWatchingTab } from "./useWatchingTab";
import { etaWords, needWords, whoWords } from "./words";
import "./inbound.css";

/** More would cover the screen that she is working on. */
const MOST_SHOWN = 2;

/** Above every screen of a receiving hospital: sounds for a critical patient until somebody acknowledges her. */
export default function InboundWatch({ onBoard }: { onBoard: boolean }) {
  const { t } = useTranslation();
  const { site, user } = useSignedIn();
  useInboundStream(useWatchingTab(`inbound ${site.id}`));
  const { board, live } = useInbound();
  const own = board?.hospitals.filter((hospital) => hospital.own) ?? [];
  const waiting = (board?.patients ?? []).filter(
    (it) => it.casualty.critical && !it.acknowledged_at && own.some((hospital) => isAt(hospital)(it)),
  );
  const { blocked } = useAlarm(waiting.length > 0, "emergency");
  const silent = blocked && (onBoard || waiting.length > 0);
  const shown = onBoard ? [] : waiting.slice(0, MOST_SHOWN);
  // A nurse's tablet is meant to work without a network, so away from the board it only says so.
  const watching = onBoard || user.roles.includes("hospital");
  if (!(live.lostAt || silent || shown.length)) return null;

  return (
    <section className="inbound-watch stack" aria-label={t(waiting.length ? "inbound.alarm" : "inbound.title")}>
      {live.lostAt &&
        (watching ? (
          <Lost since={live.lostAt} audible={!waiting.length} />
        ) : (
          <Notice tone="warning">{t("inbound.unheard")}</Notice>
        ))}
      {silent && (
        <Notice tone="warning" action={<Button onClick={allowSound}>{t("desk.alarm.allow")}</Button>}>
          {t("desk.alarm.blocked")}
        </Notice>
      )}
      {board && shown.map((patient) => <Alarm key={patient.reservation_id} patient={patient} board={board} />)}
      {!onBoard && waiting.length > MOST_SHOWN && (
        <LinkButton href="#/inbound">{t("inbound.more", { number: waiting.length - MOST_SHOWN })}</LinkButton>
      )}
    </section>
  );
}

function Alarm({ patient, board }: { patient: InboundPatient; board: InboundBoard }) {
  const { t } = useTranslation();
  const acknowledge = useAcknowledge(patient);
  const about = [patient.call_sign, whoWords(t, patient), ...needWords(t, patient, board.need_names)];
  return (
    <div className="inbound-alarm row">
      <Siren size={24} />
      <p role="alert">
        <b>{t("inbound.alarm")}</b> <span dir="auto">{inLine(about)}</span>
        {acknowledge.isError && <b>{sayProblem(t, acknowledge.error)}</b>}
      </p>
      <b>{etaWords(t, patient)}</b>
      <LinkButton href="#/inbound">{t("inbound.open")}</LinkButton>
      {/* The second half of a double click would land on the next alarm, which moves up. */}
      <Button tone="primary" icon={Check} onClick={({ detail }) => detail > 1 || acknowledge.mutate()}>
        {t("inbound.acknowledge")}
      </Button>
    </div>
  );
}
