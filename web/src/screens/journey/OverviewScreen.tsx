import { Route } from "lucide-react";
import { useTranslation } from "react-i18next";
import { getJourneyOverview } from "../../api/journeys";
import { Empty } from "../../design/Panel";
import { SpanPicker } from "../../figures/SpanPicker";
import { useSpanQuery } from "../../figures/useSpanQuery";
import { useFormats } from "../../messages/formats";
import { Hospitals, Plots, Totals } from "./Figures";
import { Recent } from "./Recent";
import "./journey.css";

export default function OverviewScreen() {
  const { t } = useTranslation();
  const formats = useFormats();
  const picking = useSpanQuery("journey-figures", getJourneyOverview);
  const overview = picking.query.data;
  return (
    <div className="page dashboard journey">
      <h1>{t("journey.overview")}</h1>
      <SpanPicker {...picking} />
      {overview?.total.journeys === 0 && (
        <Empty icon={Route}>
          <p>{t("journey.nothing")}</p>
        </Empty>
      )}
      {overview && overview.total.journeys > 0 && (
        <>
          <p className="soft">
            {t("journey.medians", {
              number: formats.number(overview.total.journeys),
              time: formats.time(overview.as_of),
            })}
          </p>
          <Totals overview={overview} />
          <Plots overview={overview} />
          <Hospitals overview={overview} />
          <Recent span={picking.span} />
        </>
      )}
    </div>
  );
}
