import { useTranslation } from "react-i18next";
import type { Arrival } from "../api/ambulances";
import { Notice, Tag } from "../design/Notice";
import { Panel } from "../design/Panel";
import { useFormats } from "../messages/formats";
import { PatientLine } from "../patients/PatientLine";
import { TakeOver } from "./TakeOver";
import "./ambulances.css";

/** The patients whom nobody has taken over yet. */
export function Arrivals({ title, arrivals, stale }: { title: string; arrivals: Arrival[]; stale: boolean }) {
  const { t } = useTranslation();
  const formats = useFormats();
  if (!arrivals.length) return null;
  return (
    <Panel title={title}>
      {stale && <Notice tone="warning">{t("handover.stale")}</Notice>}
      <ul className="ambulance-list">
        {arrivals.map(({ run_key, call_sign, state, since, casualty, complaint, report }) => (
          <li key={run_key} className="row apart ambulance-row">
            <div className="stack">
              <PatientLine born patient={report?.patient} ticket={null} note={complaint} />
              <div className="row">
                <b>{t("handover.crew", { crew: call_sign })}</b>
                {casualty?.critical && <Tag tone="danger">{t("handover.critical")}</Tag>}
                <Tag tone={state === "arrived" ? "warning" : "info"}>
                  {t(state === "arrived" ? "handover.arrived" : "handover.coming", {
                    time: since && formats.time(since),
                  })}
                </Tag>
              </div>
            </div>
            <div className="row">
              <TakeOver runKey={run_key} crew={call_sign} urgent={state === "arrived"} />
            </div>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
