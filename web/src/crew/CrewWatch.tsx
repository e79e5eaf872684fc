import { BellRing, Volume2 } from "lucide-react";
import { useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { serverNow } from "../api/clock";
import { go } from "../app/navigation";
import { Button } from "../design/Button";
import { Notice } from "../design/Notice";
import { allowSound, useAlarm } from "../design/sound";
import { useTick } from "../design/useTick";
import { useDictionaries } from "../dispatch/terms";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { sayProblem } from "../messages/problems";
import { useSessionStore } from "../session/store";
import type { Job } from "./job";
import { PositionSharing } from "./PositionSharing";
import { tap } from "./sending";
import { useAwakeScreen } from "./useAwakeScreen";
import { useJobLink, useJobStream, useMyCrew, useShift } from "./useShift";
import { addressLine } from "./words";
import "./crew.css";

const WARN_OF_SIGN_OUT_MS = 3600_000;

/** Above every screen that a crew opens, so that a job is heard also while it writes a record. */
export default function CrewWatch({ onCrewPage }: { onCrewPage: boolean }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { crewId } = useMyCrew({ watches: true });
  useJobStream(crewId);
  const awake = useAwakeScreen(Boolean(crewId));
  useTick(60_000);
  // The record's form and its pickers must be at hand when the network has gone.
  useDictionaries();
  useEffect(() => void import("../screens/medical-record/MedicalRecordScreen").catch(() => {}), []);
  const shift = useShift(crewId);
  const { lostAt } = useJobLink();
  const [failure, setFailure] = useState<unknown>();
  const signedInUntil = useSessionStore((state) => state.session?.expires_at);
  const fresh = shift?.present && !shift.present.assignment.acknowledged_at ? shift.present : null;
  const withdrawn = shift?.withdrawn ?? [];
  const sounding = Boolean(fresh) || withdrawn.length > 0;
  const { blocked } = useAlarm(sounding, fresh ? "job" : "cancelled");
  if (!crewId) return null;

  async function acknowledge(crew: string) {
    const send = ({ assignment, call }: Job, step: "acknowledged" | "release_acknowledged") =>
      tap(crew, assignment.id, call.number, step);
    for (const job of withdrawn) await send(job, "release_acknowledged");
    if (!fresh) return;
    await send(fresh, "acknowledged");
    if (!onCrewPage) go("#/crew");
  }

  function sayWithdrawn({ call, assignment }: Job) {
    const to = shift?.present?.call.number;
    if (assignment.released === "diverted" && to) return t("crew.moved", { from: call.number, to });
    return t(call.stage === "cancelled" ? "crew.cancelled" : "crew.takenOff", { number: call.number });
  }

  return (
    <>
      {sounding && (
        <section className="crew-alert" role="alert">
          {withdrawn.map((job) => (
            <h2 key={job.assignment.id}>{sayWithdrawn(job)}</h2>
          ))}
          {fresh && (
            <div>
              <h2>{t("crew.newJob", { number: fresh.call.number })}</h2>
              <p dir="auto">
                {inLine([t(`crew.priority.${fresh.call.priority ?? "undetermined"}`), addressLine(fresh.call.address)])}
              </p>
            </div>
          )}
          <Button large icon={BellRing} onClick={() => acknowledge(crewId).then(setFailure, setFailure)}>
            {t("crew.acknowledge")}
          </Button>
          {failure !== undefined && <p>{sayProblem(t, failure)}</p>}
        </section>
      )}
      <div className="page narrow crew-notices">
        {blocked && (
          <Notice
            tone="warning"
            action={
              <Button icon={Volume2} onClick={allowSound}>
                {t("crew.allowSound")}
              </Button>
            }
          >
            {t("crew.soundBlocked")}
          </Notice>
        )}
        {shift && <PositionSharing crew={shift.crew} shown={onCrewPage} awake={awake} />}
        {lostAt && <Notice tone="warning">{t("crew.notLive")}</Notice>}
        {signedInUntil && Date.parse(signedInUntil) - serverNow().getTime() < WARN_OF_SIGN_OUT_MS && (
          <Notice tone="warning">{t("crew.signInEnds", { time: formats.time(signedInUntil) })}</Notice>
        )}
      </div>
    </>
  );
}
