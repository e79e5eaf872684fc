import { useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { type Alert, listAlerts } from "../../api/alerts";
import { Expiry } from "../../console/alerts/Expiry";
import { Notice } from "../../design/Notice";
import { useSignedIn } from "../../session/signedIn";

const TOPICS: Alert["topic"][] = ["disk-full", "disk-low", "backup", "certificate"];
const GRAVE: Alert["cause"][] = ["disk-full", "certificate-expired"];

/** The disk, the backup and the certificates, which nothing else on the page shows. Nothing while all is well. */
export function Upkeep() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const query = useQuery({
    queryKey: ["alerts", site.id, "open"],
    queryFn: () => listAlerts(site.id, 0),
    refetchInterval: 3000,
  });
  const open = (query.data?.open ?? []).filter((alert) => !alert.fine_since);
  const full = open.some(({ topic }) => topic === "disk-full");
  return TOPICS.filter((topic) => !(full && topic === "disk-low"))
    .flatMap((topic) => open.filter((alert) => alert.topic === topic))
    .map((alert) => (
      <Notice
        key={alert.id}
        tone={GRAVE.includes(alert.cause) ? "danger" : "warning"}
        title={t(`alerts.topic.${alert.topic}`, { name: alert.name })}
      >
        {t(`alerts.cause.${alert.cause}`)} <Expiry alert={alert} />
      </Notice>
    ));
}
