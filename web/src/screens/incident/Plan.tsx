import { useTranslation } from "react-i18next";
import type { IncidentPlan } from "../../api/hospitalAdvice";
import { Notice } from "../../design/Notice";
import { Table } from "../../design/Table";
import { Reasons, TravelAndWait } from "../../finder/Reasons";
import { counted } from "../../messages/inline";
import { GROUPS } from "./groups";

/** By hospital, as the dispatcher rings them. The one with the gravest casualties is first. */
export function Plan({ plan: { shares } }: { plan: IncidentPlan }) {
  const { t } = useTranslation();
  if (!shares.length) return <Notice tone="warning">{t("picker.noPlaces")}</Notice>;
  const ids = [...new Set(shares.map(({ hospital }) => hospital.id))];
  const columns = (["hospital", "casualties", "treated", "why"] as const).map((key) => t(`incident.column.${key}`));
  return (
    <>
      <Table label={t("incident.byHospital")} columns={columns}>
        {ids.flatMap((id) => {
          const own = shares.filter(({ hospital }) => hospital.id === id);
          return own.map(({ hospital, group, count, last_minutes }, index) => (
            <tr key={`${group} ${id}`}>
              {index === 0 && (
                <th scope="row" rowSpan={own.length} className="incident-hospital">
                  <bdi>{hospital.name}</bdi>
                  <span>{t("incident.total", { number: own.reduce((sum, share) => sum + share.count, 0) })}</span>
                  <bdi className="soft">{hospital.phone}</bdi>
                </th>
              )}
              <td>
                <b>{counted(count)}</b> × {GROUPS[group] && t(`incident.group.${GROUPS[group].key}`)}
              </td>
              <td>{t("picker.minutes", { minutes: last_minutes })}</td>
              <td>
                <Reasons hospital={hospital} />
                <TravelAndWait hospital={hospital} />
              </td>
            </tr>
          ));
        })}
      </Table>
      <Notice tone="info">{t("incident.notTold")}</Notice>
    </>
  );
}
