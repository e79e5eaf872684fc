import { Send } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { JourneyReport } from "../../api/journeys";
import { Tag, type Tone } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { isMessage } from "../../messages/known";

const TONES = {
  delivered: "good",
  unreported: "info",
  waiting: "warning",
  retrying: "warning",
  held: "warning",
  parked: "danger",
  dismissed: "info",
  replaced: "info",
} satisfies Record<string, Tone>;

function standing({ state, outcome }: JourneyReport): keyof typeof TONES {
  if (state === "waiting" || state === "sending") return outcome ? "retrying" : "waiting";
  return state;
}

export function Reports({ reports }: { reports: JourneyReport[] }) {
  const { t } = useTranslation();
  const formats = useFormats();
  if (!reports.length) return <Empty icon={Send}>{t("journey.noReports")}</Empty>;
  return (
    <ul className="journey-reports">
      {reports.map((report, place) => (
        <li key={place}>
          <div>
            <b>{isMessage("journey.about", report.about) ? t(`journey.about.${report.about}`) : report.about}</b>
            <p className="soft">{inLine([report.destination, report.at && formats.exactTime(report.at)])}</p>
          </div>
          <Tag tone={TONES[standing(report)]}>{t(`journey.states.${standing(report)}`)}</Tag>
        </li>
      ))}
    </ul>
  );
}
