import { useTranslation } from "react-i18next";
import type { Report, ReportKind } from "../api/central";
import { dot } from "../design/marks";
import { Tag, type Tone } from "../design/Notice";
import { sayReportProblem } from "./problems";
import { Resolution } from "./Resolution";
import { useReport } from "./useReport";
import "./central.css";

const TONES: Record<Report["state"], Tone> = {
  waiting: "info",
  incomplete: "warning",
  delivered: "good",
  rejected: "danger",
  may_have_arrived: "warning",
};

interface Labelled {
  /** What the record's form calls the field at a dotted path. */
  labelOf?: (path: string) => string;
}

/** A record's standing with the central database. Nothing at a site that does not report to one. */
export function CentralReport({ kind, id, labelOf }: Labelled & { kind: ReportKind; id: string | null | undefined }) {
  const { t } = useTranslation();
  const { reports, stale } = useReport(kind, id);
  if (!reports.length) return null;
  const severalPlaces = new Set(reports.map(({ destination }) => destination)).size > 1;
  return (
    <section className="central-reports" aria-label={t("central.title")}>
      {reports.map((report) => (
        <ReportState
          key={`${report.destination}/${report.slot}`}
          report={report}
          named={severalPlaces}
          labelOf={labelOf}
        />
      ))}
      {stale && <p className="soft">{t("central.stale")}</p>}
    </section>
  );
}

export function ReportState({ report, named, labelOf }: Labelled & { report: Report; named?: boolean }) {
  const { t } = useTranslation();
  const { state, problems, notes, central_id, slot } = report;
  const lines = [
    ...problems.map((problem) => ({ field: problem.field, text: sayReportProblem(t, problem) })),
    ...notes.map(({ field, code }) => ({
      field,
      text: t(`central.note.${code}`),
    })),
  ];
  return (
    <div className="central-report">
      <div className="row" role="status">
        <Tag tone={TONES[state]}>{t(`central.state.${state}`)}</Tag>
        {named && <span>{report.destination}</span>}
        {Boolean(slot) && <span>{t("central.furtherCard", { number: slot + 1 })}</span>}
        {central_id && (
          <span className="soft">
            {t("central.resolve.id")}: <code>{central_id}</code>
          </span>
        )}
        {state === "waiting" && Boolean(report.waits_for?.length) && (
          <span className="soft">{t("central.waitsFor")}</span>
        )}
      </div>
      {lines.length > 0 && (
        <ul>
          {[...new Map(lines.map((line) => [`${line.field} ${line.text}`, line]))].map(([key, { field, text }]) => (
            <li key={key} dir="auto">
              {field && (
                <>
                  {labelOf ? <b>{labelOf(field)}</b> : <code>{field}</code>}
                  {dot()}
                </>
              )}
              {text}
            </li>
          ))}
        </ul>
      )}
      {(state === "rejected" || state === "incomplete") && <p className="soft">{t("central.correct")}</p>}
      {(state === "may_have_arrived" || state === "rejected") && <Resolution report={report} />}
    </div>
  );
}
