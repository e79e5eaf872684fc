import { useTranslation } from "react-i18next";
import { listReports, type Report } from "../../api/hislive";
import { useCalendar } from "../../calendar/useCalendar";
import { LinkButton } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { Tag, type Tone } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { isMessage } from "../../messages/known";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { sayGap } from "./gaps";
import { stayLinks } from "./links";
import { useStayPart } from "./useStay";

const RENEW_MS = 2000;
const TONES: Record<Report["state"], Tone> = {
  queued: "info",
  waiting: "info",
  incomplete: "warning",
  rejected: "danger",
  delivered: "good",
  withdrawn: "info",
  dismissed: "warning",
};

/** How each message of the stay stands with the gateway. Nothing at a site that reports to none. */
export function Reports({ stayId, locked }: { stayId: string; locked: boolean }) {
  const { t } = useTranslation();
  const { user } = useSignedIn();
  const calendar = useCalendar();
  const query = useStayPart("reports", stayId, listReports, RENEW_MS);
  const reports = query.data ?? [];
  if (!reports.length && !query.error) return null;
  const several = new Set(reports.map(({ destination }) => destination)).size > 1;

  return (
    <Panel title={t("admission.reports")}>
      <Loading query={query} />
      <ul className="stay-entries">
        {reports.map((report) => {
          const { kind, state, missing = [], warnings = [] } = report;
          const bedState = report.bed_state ?? "";
          const facts = [
            report.bed_id,
            isMessage("admission.bedState", bedState) && t(`admission.bedState.${bedState}`),
            calendar.time(report.at),
            several && report.destination,
            report.test_mode && t("admission.testMode"),
          ];
          const stuck = state === "incomplete" || state === "rejected";
          return (
            <li key={`${report.destination} ${report.delivery_id} ${report.record}`}>
              <div className="row apart">
                <p>
                  <b>{t(`admission.kind.${kind}`)}</b> <span className="soft">{inLine(facts)}</span>
                </p>
                <Tag tone={TONES[state]}>{t(`admission.state.${state}`)}</Tag>
              </div>
              {missing.map((gap) => (
                <p key={gap.field + gap.code}>{sayGap(t, gap)}</p>
              ))}
              {!missing.length && state !== "waiting" && report.words && <p dir="auto">{report.words}</p>}
              {warnings.map((gap) => (
                <p key={gap.field + gap.code} className="soft">
                  {sayGap(t, gap)}
                </p>
              ))}
              {report.possible_duplicate && <Tag tone="warning">{t("admission.possibleDuplicate")}</Tag>}
              {report.composition_uid && (
                <p className="soft">{t("admission.gatewayId", { id: report.composition_uid })}</p>
              )}
              {stuck && kind === "admission" && !locked && (
                <LinkButton href={stayLinks.edit(stayId)}>{t("admission.fillIn")}</LinkButton>
              )}
              {missing.some(({ field }) => /^(bed|ward)\./.test(field)) && actsAs(user, "ward", "admin") && (
                <LinkButton href="#/beds/wards">{t("wardSetup.title")}</LinkButton>
              )}
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
