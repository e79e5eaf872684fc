import { History, Radio, Unplug } from "lucide-react";
import { useSyncExternalStore } from "react";
import { useTranslation } from "react-i18next";
import type { Vital } from "../cards/fields";
import { dot } from "../design/marks";
import { useTick } from "../design/useTick";
import { useFormats } from "../messages/formats";
import { EcgSweep } from "./EcgSweep";
import type { LiveMonitor } from "./live";
import "./LiveView.css";

const TILES = ["heart_rate", "spo2", "systolic", "respiratory_rate", "temperature"] as const;

interface Props {
  label: string;
  live: LiveMonitor;
  /** Seconds that this patient has been at the monitor. Older values are marked. */
  presentFor: () => number;
}

export function LiveView({ label, live, presentFor }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  useSyncExternalStore(live.subscribe, live.version);
  useTick(500);
  const link = live.link();
  const state = live.stateNow();
  const tracing = link === "live" && live.sweep.trace.length > 0;
  const shown = (name: Vital) => {
    const reading = state?.readings?.[name];
    return reading ? formats.number(reading.value) : "–";
  };

  return (
    <div className="live-view">
      <div className="row apart">
        <b>{label}</b>
        {tracing && (
          <span className="lead">
            {t("monitor.lead", { lead: live.sweep.lead }).trim()}
            {!live.sweep.calibrated && `${dot()}${t("monitor.uncalibrated")}`}
          </span>
        )}
        <span className="link" role="status">
          {link === "live" ? <Radio size={16} /> : <Unplug size={16} />}
          {t(`monitor.${link}`)}
          {(state?.demo || state?.simulator) && `${dot()}${t("monitor.simulated")}`}
        </span>
      </div>
      <div className="wave">
        {link === "live" && <EcgSweep sweep={live.sweep} />}
        {!tracing && <p>{t(link === "live" ? "monitor.noEcg" : `monitor.advice.${link}`)}</p>}
      </div>
      <dl>
        {TILES.map((tile) => {
          // A monitor without ECG leads still has a pulse.
          const pulseOnly = tile === "heart_rate" && !state?.readings?.heart_rate && state?.readings?.pulse_rate;
          const name = pulseOnly ? "pulse_rate" : tile;
          const reading = state?.readings?.[name];
          const earlier = reading && reading.age > presentFor();
          return (
            <div key={tile} className={earlier ? `${tile} earlier` : tile}>
              <dt>{t(`monitor.tile.${name}`)}</dt>
              <dd className="value">
                {shown(name)}
                {name === "systolic" && reading && `/${shown("diastolic")}`}
              </dd>
              <dd className="age">
                {earlier && <History size={13} aria-label={t("monitor.earlier")} role="img" />}
                {reading &&
                  (reading.age < 3 ? t("monitor.now") : t("monitor.ago", { span: formats.duration(reading.age) }))}
              </dd>
            </div>
          );
        })}
      </dl>
    </div>
  );
}
