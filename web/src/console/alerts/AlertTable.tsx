import { useTranslation } from "react-i18next";
import type { Alert } from "../../api/alerts";
import { Tag } from "../../design/Notice";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { Expiry } from "./Expiry";
import { sayFailure } from "./failure";

const TONES = { sent: "good", waiting: "warning", cancelled: "info" } as const;

function State({ alert: { topic, ending, ended_at, fine_since } }: { alert: Alert }) {
  const { t } = useTranslation();
  const formats = useFormats();
  if (topic === "void") return <Tag tone="info">{t("alerts.toCheck")}</Tag>;
  if (topic === "emergency") return <Tag tone="warning">{t("sso.toCheck")}</Tag>;
  if (ending && ended_at) {
    const words = t(`alerts.${ending}`, { time: formats.time(ended_at) });
    return <Tag tone={ending === "recovered" ? "good" : "info"}>{words}</Tag>;
  }
  return <Tag tone={fine_since ? "info" : "danger"}>{t(fine_since ? "alerts.recovering" : "alerts.failing")}</Tag>;
}

export function AlertTable({ label, alerts }: { label: string; alerts: Alert[] }) {
  const { t } = useTranslation();
  const formats = useFormats();
  return (
    <Table label={label} columns={[t("alerts.what"), t("alerts.since"), t("alerts.state"), t("alerts.told")]}>
      {alerts.map((alert) => (
        <tr key={alert.id} className="alert-row">
          <th scope="row">
            {t(`alerts.topic.${alert.topic}`, { name: alert.name })}
            <p className="soft">
              {t(`alerts.cause.${alert.cause}`)} <Expiry alert={alert} />
              {alert.count !== null &&
                !alert.ended_at &&
                !alert.fine_since &&
                ` ${t("alerts.deliveries", { number: alert.count })}`}
            </p>
          </th>
          <td>{formats.time(alert.since)}</td>
          <td>
            <State alert={alert} />
          </td>
          <td>
            {alert.notices.length === 0 && <Tag tone="warning">{t("alerts.nobody")}</Tag>}
            {alert.notices.map((notice) => (
              <p key={`${notice.phase} ${notice.recipient}`} className="alert-notice">
                <Tag tone={TONES[notice.state]}>{t(`alerts.notice.${notice.state}`)}</Tag>
                {t(`alerts.phase.${notice.phase}`, { to: notice.recipient || t("alerts.webhook") })}
                {notice.state === "waiting" && <span className="soft">{sayFailure(t, notice)}</span>}
              </p>
            ))}
          </td>
        </tr>
      ))}
    </Table>
  );
}
