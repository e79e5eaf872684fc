import { useTranslation } from "react-i18next";
import type { JourneyOverview } from "../../api/journeys";
import { Panel } from "../../design/Panel";
import { Plot } from "../../design/Plot";
import { Table } from "../../design/Table";
import { usePeriodAxis } from "../../figures/usePeriodAxis";
import { useFormats } from "../../messages/formats";
import { INTERVALS, useSaySeconds } from "./intervals";

export function Totals({ overview: { total } }: { overview: JourneyOverview }) {
  const { t } = useTranslation();
  const say = useSaySeconds();
  return (
    <dl className="journey-intervals">
      {INTERVALS.map((name) => (
        <div key={name} data-interval={name} data-known={total.median[name] != null}>
          <dt>{t(`journey.intervals.${name}`)}</dt>
          <dd>{say(total.median[name])}</dd>
          {total.p90[name] != null && <dd className="soft">{t("journey.within", { time: say(total.p90[name]) })}</dd>}
        </div>
      ))}
    </dl>
  );
}

export function Plots({ overview: { total, periods, step } }: { overview: JourneyOverview }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const say = useSaySeconds();
  const axis = usePeriodAxis(periods, step);
  return (
    <div className="journey-plots">
      {INTERVALS.filter((name) => total.measured[name]).map((name) => (
        <div key={name} className="panel">
          <Plot
            {...axis}
            kind="seconds"
            format={say}
            title={t(`journey.intervals.${name}`)}
            summary={t("journey.summary", {
              median: say(total.median[name]),
              p90: say(total.p90[name]),
              number: formats.number(total.measured[name] ?? 0),
            })}
            series={[
              { label: t("dashboard.median"), values: periods.map(({ median }) => median[name] ?? null) },
              { label: t("dashboard.p90"), values: periods.map(({ p90 }) => p90[name] ?? null) },
            ]}
          />
        </div>
      ))}
    </div>
  );
}

export function Hospitals({ overview: { hospitals } }: { overview: JourneyOverview }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const say = useSaySeconds();
  const names = INTERVALS.map((name) => t(`journey.intervals.${name}`));
  const longest = INTERVALS.map((name) => Math.max(1, ...hospitals.map(({ p90 }) => p90[name] ?? 0)));
  return (
    <Panel title={t("journey.byHospital")} aside={<span className="soft">{t("journey.spreadNote")}</span>}>
      <Table label={t("journey.spreadNote")} columns={[t("journey.hospital"), t("journeys.title"), ...names]}>
        {hospitals.map((row, place) => (
          <tr key={place}>
            <th scope="row">
              <bdi>{row.hospital || t(row.walk_in ? "journey.walkIn" : "journey.noHospital")}</bdi>
            </th>
            <td>{formats.number(row.journeys)}</td>
            {INTERVALS.map((name, column) => {
              const [median, p90] = [row.median[name], row.p90[name]];
              if (median == null || p90 == null) return <td key={name}>{say(null)}</td>;
              const bar = (seconds: number) => ({ inlineSize: `${(100 * seconds) / (longest[column] ?? 1)}%` });
              return (
                <td key={name} className="journey-spread">
                  <b>{say(median)}</b> <span className="soft">/ {say(p90)}</span>
                  <span className="bars" aria-hidden="true">
                    <span style={bar(p90)} />
                    <span style={bar(median)} />
                  </span>
                </td>
              );
            })}
          </tr>
        ))}
      </Table>
    </Panel>
  );
}
