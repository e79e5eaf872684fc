import { Suspense, useState } from "react";
import { useTranslation } from "react-i18next";
import { lazy } from "../app/lazy";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { dot } from "./marks";
import { type Drawing, LOOKS } from "./plotLooks";
import { Table } from "./Table";
import "./Plot.css";

const PlotCanvas = lazy(() => import("./PlotCanvas"));

interface Props extends Drawing {
  title: string;
  /** What the picture shows, in a sentence. */
  summary: string;
  /** Names a time in the table and under the pointer, where the plain date and time will not do. */
  sayTime?: (time: string) => string;
  /** Where the last step ends. Without it, the last count has no width. */
  until?: string;
}

/** Up to three series over time, told apart by dash and marker, with a summary and a table that say the same. */
export function Plot({ title, summary, sayTime, until, ...drawing }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [pointed, setPointed] = useState<number | null>(null);
  const [tabled, setTabled] = useState(false);
  const { times, series, format } = drawing;
  const closed = until && {
    times: [...times, until],
    series: series.map(({ label, values }) => ({ label, values: [...values, values.at(-1) ?? null] })),
  };
  const when = sayTime ?? formats.time;
  const said = (value: number | null | undefined) => (value == null ? "–" : format(value));

  return (
    <figure className="plot">
      <figcaption>
        <b>{title}</b>
        {series.length > 1 &&
          LOOKS.slice(0, series.length).map(({ colour, dash, filled }, index) => (
            <span key={colour} className="soft">
              <svg width="28" height="10" aria-hidden="true" style={{ color: `var(${colour})` }}>
                <path d="M0 5H28" stroke="currentColor" strokeWidth="2" strokeDasharray={dash.join(" ")} />
                <circle cx="14" cy="5" r="3" stroke="currentColor" fill={filled ? "currentColor" : "var(--surface)"} />
              </svg>
              {series[index]?.label}
            </span>
          ))}
      </figcaption>
      <div className="canvas" role="img" aria-label={`${title}. ${summary}`} dir="ltr">
        <Suspense>
          <PlotCanvas {...drawing} {...closed} onPoint={setPointed} />
        </Suspense>
      </div>
      <details onToggle={(event) => setTabled(event.currentTarget.open)}>
        <summary>
          <span className="soft">
            {pointed === null || !times[pointed]
              ? summary
              : `${when(times[pointed])}${dot()}${inLine(series.map(({ values }) => said(values[pointed])))}`}
          </span>
          <span className="opener">{t("plot.table")}</span>
        </summary>
        {tabled && (
          <Table label={title} columns={[t("plot.time"), ...series.map(({ label }) => label)]}>
            {times
              .map((time, index) => (
                <tr key={time}>
                  <th scope="row">{when(time)}</th>
                  {series.map(({ label, values }) => (
                    <td key={label}>{said(values[index])}</td>
                  ))}
                </tr>
              ))
              .reverse()}
          </Table>
        )}
      </details>
    </figure>
  );
}
