import { useTranslation } from "react-i18next";
import type { Advised, Reason } from "../api/hospitalAdvice";
import { Tag } from "../design/Notice";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { useNeeds } from "./useRegion";
import "./finder.css";

const LACKS: Reason["code"][] = ["diverting", "diverting_need", "lacks", "full", "low_grade"];
const DOUBTS: Reason["code"][] = ["report_stale", "report_without_wait", "no_report", "was_full"];

export const isLack = ({ code }: Reason) => LACKS.includes(code);

export function useReasonWords() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { nameOf } = useNeeds();
  return ({ code, needs, count, at }: Reason) =>
    t(`picker.reason.${code}`, { needs: needs?.map(nameOf).join(", "), number: count, time: at && formats.time(at) });
}

/** Why a hospital stands where it does. What it lacks comes first. */
export function Reasons({ hospital }: { hospital: Advised }) {
  const { t } = useTranslation();
  const say = useReasonWords();
  const toneOf = (reason: Reason) =>
    isLack(reason) ? "danger" : DOUBTS.includes(reason.code) ? "warning" : reason.code === "treats" ? "good" : null;
  const plain = hospital.reasons.filter((reason) => !toneOf(reason));
  return (
    <span className="finder-reasons">
      {hospital.reasons.map((reason) => {
        const tone = toneOf(reason);
        return (
          tone && (
            <Tag key={reason.code} tone={tone}>
              {say(reason)}
            </Tag>
          )
        );
      })}
      {hospital.no_free_bed && <Tag tone="warning">{t("handover.noFreeBed")}</Tag>}
      {plain.length > 0 && <span className="soft">{inLine(plain.map(say))}</span>}
    </span>
  );
}

export function TravelAndWait({ hospital }: { hospital: Advised }) {
  const { t } = useTranslation();
  const { travel_minutes, travel_estimated, wait_minutes, wait_assumed } = hospital;
  const parts = [
    travel_minutes !== null &&
      t(travel_estimated ? "picker.driveEstimated" : "picker.drive", { minutes: travel_minutes }),
    t(wait_assumed ? "picker.waitAssumed" : "picker.wait", { minutes: wait_minutes }),
  ];
  return <span className="soft">{inLine(parts)}</span>;
}
