import { ChartLine } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { getOccupancy, type Occupancy } from "../../api/beds";
import { BackLink } from "../../design/Button";
import { Empty, Panel } from "../../design/Panel";
import { Plot } from "../../design/Plot";
import { SelectField } from "../../design/SelectField";
import { Table } from "../../design/Table";
import { SpanPicker } from "../../figures/SpanPicker";
import { sum } from "../../figures/spans";
import { usePeriodAxis } from "../../figures/usePeriodAxis";
import { useSpanQuery } from "../../figures/useSpanQuery";
import { useFormats } from "../../messages/formats";
import { bedLinks } from "./words";

type Series = Occupancy["total"];

function Figures({ occupancy }: { occupancy: Occupancy }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [wardId, setWardId] = useState("");
  const { starts, end, wards, total, step } = occupancy;
  const axis = usePeriodAxis(
    starts.map((start) => ({ start })),
    step,
  );
  if (!wards.length) return <Empty icon={ChartLine}>{t("beds.noBeds")}</Empty>;

  const lengths = starts.map((start, at) => Date.parse(starts[at + 1] ?? end) - Date.parse(start));
  const mean = (values: number[]) => sum(values.map((value, at) => value * (lengths[at] ?? 0))) / (sum(lengths) || 1);
  const say = (value: number) => formats.number(Math.round(value * 10) / 10);
  function overall(series: Series) {
    const [patients, capacity] = [mean(series.mean), mean(series.capacity)];
    const share = capacity ? `${formats.number(Math.round((100 * patients) / capacity))}%` : "–";
    return { mean: say(patients), peak: say(Math.max(...series.peak)), capacity: say(capacity), share };
  }
  const ward = wards.find((each) => each.ward.id === wardId);
  const drawn = ward ?? total;
  const rows = [...wards.map((each) => [each.ward.name, each] as const), [t("beds.allWards"), total] as const];
  const columns = ["mean", "peak", "capacity", "share"] as const;

  return (
    <>
      <Panel
        title={t("beds.occupancy.overTime")}
        aside={
          <SelectField
            label={t("beds.ward")}
            value={wardId}
            none={t("beds.allWards")}
            options={wards.map(({ ward }) => ({ value: ward.id, label: ward.name }))}
            onChange={setWardId}
          />
        }
      >
        <Plot
          {...axis}
          title={ward?.ward.name ?? t("beds.allWards")}
          summary={t("beds.occupancy.summary", overall(drawn))}
          series={(["mean", "peak", "capacity"] as const).map((name) => ({
            label: t(`beds.occupancy.${name}`),
            values: drawn[name],
          }))}
          format={say}
        />
      </Panel>
      <Panel title={t("beds.occupancy.byWard")}>
        <Table
          label={t("beds.occupancy.table")}
          columns={[t("beds.ward"), ...columns.map((name) => t(`beds.occupancy.${name}`))]}
        >
          {rows.map(([name, series]) => {
            const figures = overall(series);
            return (
              <tr key={name}>
                <th scope="row">
                  <bdi>{name}</bdi>
                </th>
                {columns.map((column) => (
                  <td key={column}>{figures[column]}</td>
                ))}
              </tr>
            );
          })}
        </Table>
        <p className="soft">{t("beds.occupancy.meaning")}</p>
      </Panel>
    </>
  );
}

export default function OccupancyScreen() {
  const { t } = useTranslation();
  const picking = useSpanQuery("occupancy", getOccupancy);
  return (
    <div className="page dashboard">
      <div className="row apart">
        <h1>{t("beds.occupancy.title")}</h1>
        <BackLink href={bedLinks.board}>{t("beds.back")}</BackLink>
      </div>
      <SpanPicker {...picking} />
      {picking.query.data && <Figures occupancy={picking.query.data} />}
    </div>
  );
}
