import { useTranslation } from "react-i18next";
import type { HospitalAdvice, HospitalName } from "../api/hospitalAdvice";
import { Notice } from "../design/Notice";
import { inLine } from "../messages/inline";
import { Reasons, TravelAndWait } from "./Reasons";

interface Props {
  advice: HospitalAdvice;
  chosen?: string;
  disabled: boolean;
  onPick: (hospital: HospitalName) => void;
}

export function Ranks({ advice, chosen, disabled, onPick }: Props) {
  const { t } = useTranslation();
  const [best] = advice.ranks;
  if (!best) return <Notice tone="warning">{t("picker.noPlaces")}</Notice>;
  const placed = advice.origin !== "unknown";
  return (
    <>
      {!best.able && <Notice tone="warning">{t("picker.noneAble")}</Notice>}
      {!placed && <Notice tone="warning">{t("picker.noOrigin")}</Notice>}
      <ol className="finder-ranks" aria-label={t("picker.ranks")}>
        {advice.ranks.map((hospital) => {
          const soonest = hospital === best && best.able && placed;
          return (
            <li key={hospital.id}>
              <button
                type="button"
                data-best={soonest}
                disabled={disabled}
                onClick={({ detail }) => detail > 1 || onPick(hospital)}
              >
                {(soonest || hospital.id === chosen) && (
                  <span className="finder-mark">
                    {inLine([soonest && t("picker.soonest"), hospital.id === chosen && t("picker.chosen")])}
                  </span>
                )}
                <span className="finder-line">
                  <b dir="auto">{hospital.name}</b>
                  {/* A time to a treatment that it cannot give would look like the better offer. */}
                  {hospital.able && placed && <b>{t("picker.minutes", { minutes: hospital.minutes })}</b>}
                </span>
                <TravelAndWait hospital={hospital} />
                <Reasons hospital={hospital} />
              </button>
            </li>
          );
        })}
      </ol>
    </>
  );
}
