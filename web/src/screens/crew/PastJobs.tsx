import { useState } from "react";
import { useTranslation } from "react-i18next";
import type { Job } from "../../crew/job";
import { addressLine } from "../../crew/words";
import { dot } from "../../design/marks";
import { Panel } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { Patients } from "./Patients";

/** The shift's earlier jobs, whose records are often written on the way back. */
export function PastJobs({ jobs }: { jobs: Job[] }) {
  const { t } = useTranslation();
  if (!jobs.length) return null;
  return (
    <Panel title={t("crew.earlier")}>
      {jobs.map((job, index) => (
        <PastJob key={job.assignment.id} job={job} newest={index === 0} />
      ))}
    </Panel>
  );
}

function PastJob({ job, newest }: { job: Job; newest: boolean }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [open, setOpen] = useState(newest);
  const { released, released_at } = job.assignment;
  return (
    <details className="crew-past" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <b>{t("crew.call", { number: job.call.number })}</b>
        {dot()}
        {t(`crew.released.${released ?? "finished"}`)} {released_at && formats.time(released_at)}
        <span className="soft" dir="auto">
          {addressLine(job.call.address)}
        </span>
      </summary>
      {open && <Patients job={job} />}
    </details>
  );
}
