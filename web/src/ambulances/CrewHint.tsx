import { Ambulance } from "lucide-react";
import { useTranslation } from "react-i18next";
import { serverNow } from "../api/clock";
import type { CrewMark } from "../cards/crew";
import { useTick } from "../design/useTick";
import { useFormats } from "../messages/formats";
import "./ambulances.css";

/** Stands under a value that is the crew's. A reading also says how old it is. */
export function CrewHint({ mark, reading }: { mark: CrewMark; reading?: boolean }) {
  const { t } = useTranslation();
  const formats = useFormats();
  useTick(10_000);
  const crew = mark.call_sign;
  const seconds = reading && mark.vitals_at ? (serverNow().getTime() - Date.parse(mark.vitals_at)) / 1000 : null;
  return (
    <span className="crew-hint">
      <Ambulance size={14} />
      {seconds === null
        ? t("handover.crew", { crew })
        : t("handover.crewAgo", { crew, age: formats.duration(seconds) })}
    </span>
  );
}
