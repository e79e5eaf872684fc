import { useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { listAlerts } from "../../api/alerts";
import { links } from "../../app/route";
import { LinkButton } from "../../design/Button";
import { dot } from "../../design/marks";
import { Notice } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { useSignedIn } from "../../session/signedIn";

const SHOWN = 3;

/** The site's open alerts, above every console screen. It takes no room while there are none. */
export function AlertBanner() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const query = useQuery({
    queryKey: ["alerts", site.id, "open"],
    queryFn: () => listAlerts(site.id, 0),
    refetchInterval: 3000,
  });
  const open = query.data?.open ?? [];
  if (!open.length) return null;
  return (
    <section aria-label={t("alerts.open")}>
      <Notice tone="warning" action={<LinkButton href={links.console("alerts")}>{t("alerts.see")}</LinkButton>}>
        {open.slice(0, SHOWN).map(({ id, topic, name, since, fine_since }) => (
          <p key={id}>
            <b>{t(`alerts.topic.${topic}`, { name })}</b>
            {dot()}
            {fine_since ? t("alerts.recovering") : t("alerts.sinceTime", { time: formats.time(since) })}
          </p>
        ))}
        {open.length > SHOWN && <p>{t("alerts.more", { number: open.length - SHOWN })}</p>}
      </Notice>
    </section>
  );
}
