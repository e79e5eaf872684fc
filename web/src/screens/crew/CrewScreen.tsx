import { Ambulance } from "lucide-react";
import { useTranslation } from "react-i18next";
import { useRecordDrafts } from "../../crew/drafts";
import UnsentWork from "../../crew/UnsentWork";
import { useMyCrew, useShift } from "../../crew/useShift";
import { patientName } from "../../crew/words";
import { recordLink } from "../../crew/work";
import { Button, LinkButton } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Empty, Panel } from "../../design/Panel";
import { CrewHospital } from "../../finder/CrewHospital";
import { EmergencyButton } from "./EmergencyButton";
import { JobPanel } from "./JobPanel";
import { OwnStatus } from "./OwnStatus";
import { PastJobs } from "./PastJobs";
import { Patients } from "./Patients";
import { Steps } from "./Steps";
import "./CrewScreen.css";

export default function CrewScreen() {
  const { t } = useTranslation();
  const { query, crews, crewId, canChoose, choose } = useMyCrew();
  const shift = useShift(crewId);
  const job = shift?.present;
  return (
    <div className="page narrow crew-page">
      <div className="row apart">
        <h1>{shift ? t("crew.named", { name: shift.crew.call_sign || shift.crew.id }) : t("crew.title")}</h1>
        {crewId && canChoose && (
          <Button tone="quiet" onClick={() => choose("")}>
            {t("crew.change")}
          </Button>
        )}
      </div>
      {!crewId && <Loading query={query} />}
      {!crewId && query.data?.length === 0 && <Empty icon={Ambulance}>{t("crew.none")}</Empty>}
      {!crewId && crews.length > 0 && (
        <Panel title={t("crew.choose")}>
          <div className="crew-buttons">
            {crews.map(({ id, call_sign }) => (
              <Button key={id} large onClick={() => choose(id)}>
                {call_sign || id}
              </Button>
            ))}
          </div>
        </Panel>
      )}
      {crewId && !shift && <p className="soft">{t("common.loading")}</p>}
      <UnsentWork onlyRefused />
      {job && (
        <>
          <JobPanel call={job.call} />
          <Steps key={job.assignment.id} job={job} held={Boolean(shift?.withdrawn.length)} />
          <CrewHospital job={job} />
          <Panel title={t("crew.patients")}>
            <Patients job={job} />
          </Panel>
        </>
      )}
      {shift && !job && <OwnStatus crew={shift.crew} />}
      <Drafts />
      {shift && <PastJobs jobs={shift.past} />}
      {crewId && <EmergencyButton crewId={crewId} state={shift?.emergency ?? null} />}
    </div>
  );
}

/** They stay within reach after the job, and the shift, have ended. */
function Drafts() {
  const { t } = useTranslation();
  const { drafts } = useRecordDrafts();
  if (!drafts.length) return null;
  return (
    <Panel title={t("crew.drafts")}>
      {drafts.map((draft) => (
        <LinkButton key={draft.recordId} href={recordLink(draft)}>
          {draft.callNumber && `${t("crew.call", { number: draft.callNumber })}${dot()}`}
          {patientName(draft.values) || t("identity.unknown")}
        </LinkButton>
      ))}
    </Panel>
  );
}
