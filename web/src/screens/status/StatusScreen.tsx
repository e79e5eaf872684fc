import { useTranslation } from "react-i18next";
import { RestoreBanner } from "../../console/destinations/RestoreBanner";
import { Destinations } from "./Destinations";
import { Services } from "./Services";
import { Shortlist } from "./Shortlist";
import { Upkeep } from "./Upkeep";
import { VoidCards } from "./VoidCards";
import "./status.css";

export default function StatusScreen() {
  const { t } = useTranslation();
  return (
    <div className="page status">
      <RestoreBanner />
      <h1>{t("status.title")}</h1>
      <Upkeep />
      <VoidCards />
      <Services />
      <div className="beside">
        <Destinations />
        <Shortlist />
      </div>
    </div>
  );
}
