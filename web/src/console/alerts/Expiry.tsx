import { useTranslation } from "react-i18next";
import type { Alert } from "../../api/alerts";
import { useFormats } from "../../messages/formats";

/** When an alert's certificate ends. */
export function Expiry({ alert: { expires_at } }: { alert: Alert }) {
  const { t } = useTranslation();
  const formats = useFormats();
  return expires_at ? t("alerts.validUntil", { time: formats.time(expires_at) }) : null;
}
