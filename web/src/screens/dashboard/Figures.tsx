import { useTranslation } from "react-i18next";
import type { Dashboard } from "../../api/dashboard";
import { Facts } from "../../design/Facts";
import { LevelBadge } from "../../design/Level";
import { dot } from "../../design/marks";
import { Panel } from "../../design/Panel";
import { Plot } from "../../design/Plot";
import { sum } from "../../figures/spans";
import { usePeriodAxis } from "../../figures/usePeriodAxis";
import { useFormats } from "../../messages/formats";

const LEVELS = [1, 2, 3, 4, 5];

export function Figures({ dashboard: { total, periods, step, end, wait_limits_minutes } }: { dashboard: Dashboard }) {
  const { t, i18n } = useTranslation();
  const formats = useFormats();
  const triaged = sum(total.levels);
  const over = sum(total.over_limit);
  const share = (count: number) =>
    triaged ? (count / triaged).toLocaleString(i18n.language, { style: "percent" }) : "–";
  const wait = (seconds: number | null) => (seconds === null ? "–" : formats.latency(seconds));

  const axis = usePeriodAxis(periods, step);
  const counts = {
    ...axis,
    until: end,
    kind: "count",
    format: formats.number,
    title: t(`dashboard.per.${step}`),
  } as const;

  return (
    <>
      <Facts
        figures
        facts={[
          [t("dashboard.arrivals"), formats.number(total.arrivals)],
          [t("dashboard.untriaged"), formats.number(total.arrivals - triaged)],
          [t("dashboard.doorMedian"), wait(total.door_median_seconds)],
          [t("dashboard.over"), `${formats.number(over)}${dot()}${share(over)}`],
        ]}
      />
      <div className="columns">
        <Panel title={t("dashboard.arrivals")}>
          <Plot
            {...counts}
            summary={t("dashboard.arrivalsSummary", {
              total: total.arrivals,
              most: Math.max(...periods.map(({ arrivals }) => arrivals)),
            })}
            series={[{ label: t("dashboard.arrivals"), values: periods.map(({ arrivals }) => arrivals) }]}
          />
        </Panel>
        <Panel title={t("dashboard.mix")}>
          <ul className="level-mix">
            {LEVELS.map((level) => {
              const count = total.levels[level - 1] ?? 0;
              return (
                <li key={level} className={`level-${level}`}>
                  <LevelBadge level={level} />
                  <span className="bar" style={{ inlineSize: `${triaged && (100 * count) / triaged}%` }} />
                  <b>{share(count)}</b> <span className="soft">({count})</span>
                </li>
              );
            })}
          </ul>
          <p className="soft">{t("dashboard.mixSummary", { triaged })}</p>
        </Panel>
        <Panel title={t("dashboard.door")}>
          {total.door_timed > 0 && (
            <Plot
              {...axis}
              kind="seconds"
              format={formats.latency}
              title={t(`dashboard.per.${step}`)}
              summary={t("dashboard.doorSummary", {
                median: wait(total.door_median_seconds),
                p90: wait(total.door_p90_seconds),
              })}
              series={[
                { label: t("dashboard.median"), values: periods.map((period) => period.door_median_seconds) },
                { label: t("dashboard.p90"), values: periods.map((period) => period.door_p90_seconds) },
              ]}
            />
          )}
          <p className="soft">{t("dashboard.doorNote", { timed: total.door_timed, triaged })}</p>
        </Panel>
        <Panel title={t("dashboard.over")}>
          <Plot
            {...counts}
            summary={t("dashboard.overSummary", { over, triaged })}
            series={[{ label: t("dashboard.over"), values: periods.map((period) => sum(period.over_limit)) }]}
          />
          <ul className="row soft">
            {LEVELS.map((level) => (
              <li key={level}>
                {t("dashboard.overLevel", { level, minutes: wait_limits_minutes[level - 1] })}{" "}
                <b>{total.over_limit[level - 1]}</b>
              </li>
            ))}
          </ul>
        </Panel>
      </div>
    </>
  );
}
