import { Printer } from "lucide-react";
import { useTranslation } from "react-i18next";
import { create } from "zustand";
import { persist } from "zustand/middleware";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { Button, LinkButton } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { Loading } from "../../design/Loading";
import { Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { PatientBanner } from "../../patients/PatientBanner";
import { allergiesOf } from "../../record/history";
import { useVisit } from "../../record/useVisit";
import { STOCKS, type Stock, Wristband } from "./Wristband";
import "./WristbandScreen.css";

/** The device remembers what its printer is loaded with. */
const useStock = create(persist<{ stock: Stock }>(() => ({ stock: "adult" }), { name: "goldenhour.wristband" }));

export default function WristbandScreen({ params: { visitKey = "" } }: ScreenProps) {
  const { t } = useTranslation();
  const { stock } = useStock();
  const query = useVisit(visitKey);
  const visit = query.data;
  const allergies = allergiesOf(visit?.cards ?? []);
  const options = (Object.keys(STOCKS) as Stock[]).map((value) => ({
    value,
    label: `${t(`record.band.${value}`)} ${inLine([`${STOCKS[value].width} × ${STOCKS[value].length} mm`])}`,
  }));
  return (
    <>
      {visit && (
        <PatientBanner patient={visit.patient} alias={visit.alias} ticket={visit.ticket} allergies={allergies} />
      )}
      <div className="page narrow">
        <h1>{t("record.band.title")}</h1>
        <Loading query={query} />
        {visit && (
          <Panel title={t("record.band.preview")}>
            <div className="wristband-preview">
              <Wristband visit={visit} allergies={allergies} stock={stock} />
            </div>
            <Choice
              label={t("record.band.stock")}
              required
              options={options}
              value={stock}
              onChange={(value) => useStock.setState({ stock: value as Stock })}
            />
            <p className="soft">{t("record.band.hint")}</p>
          </Panel>
        )}
        <div className="row apart">
          <LinkButton large href={links.visit(visitKey)}>
            {t("saved.visit")}
          </LinkButton>
          {/* Not from the device's old copy while the server's answer is on its way. */}
          <Button
            tone="primary"
            large
            icon={Printer}
            disabled={!visit || !query.isFetchedAfterMount}
            onClick={() => print()}
          >
            {t("record.band.print")}
          </Button>
        </div>
      </div>
    </>
  );
}
