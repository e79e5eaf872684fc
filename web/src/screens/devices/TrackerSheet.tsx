import { useMutation } from "@tanstack/react-query";
import { Copy, KeyRound } from "lucide-react";
import { useTranslation } from "react-i18next";
import { makeToken } from "../../api/settings";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { sayProblem } from "../../messages/problems";
import { Sheet } from "../../room/Sheet";
import { useSignedIn } from "../../session/signedIn";
import "./devices.css";

/** The OsmAnd app fills these in. */
const OSMAND_PLACEHOLDERS = "lat={0}&lon={1}&timestamp={2}&speed={5}&bearing={6}";

function CopyButton({ label, text }: { label: string; text: string }) {
  const { t } = useTranslation();
  const copying = useMutation({ mutationFn: () => navigator.clipboard.writeText(text) });
  const words = t("settings.tokens.copy");
  return (
    <div className="row">
      <Button icon={Copy} aria-label={`${words}: ${label}`} onClick={() => copying.mutate()}>
        {words}
      </Button>
      <span role="status">
        {copying.isSuccess && t("settings.tokens.copied")}
        {copying.isError && t("settings.tokens.notCopied")}
      </span>
    </div>
  );
}

/** What to type into a tracker. */
export function TrackerSheet({ id, onClose }: { id: string; onClose: () => void }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const making = useMutation({
    mutationFn: () => makeToken(site.id, { name: t("devices.tokenName", { id }), role: "tracker", device_id: id }),
    gcTime: 0,
  });
  const address = `${location.origin}/api/finder/${site.id}/osmand?token=${making.data?.token ?? "TOKEN"}`;
  const lines: [string, string][] = [
    [t("formField.device_id"), id],
    [t("devices.address"), address],
    [t("devices.osmandAddress"), `${address}&id=${encodeURIComponent(id)}&${OSMAND_PLACEHOLDERS}`],
  ];

  return (
    <Sheet title={t("devices.setUp")} closeLabel={t("form.close")} onClose={onClose}>
      <p>{t("devices.setUpLead")}</p>
      {location.protocol !== "https:" && <Notice tone="warning" title={t("devices.plainHttp")} />}
      {making.error && <Notice tone="danger" title={sayProblem(t, making.error)} />}
      {making.data ? (
        <Notice tone="good" title={t("devices.shownOnce")} />
      ) : (
        <Button tone="primary" icon={KeyRound} disabled={making.isPending} onClick={() => making.mutate()}>
          {t("devices.makeToken")}
        </Button>
      )}
      <dl className="tracker-lines">
        {lines.map(([label, line]) => (
          <div key={label}>
            <dt className="soft">{label}</dt>
            <dd className="stack">
              <code dir="ltr">{line}</code>
              {making.data && line !== id && <CopyButton label={label} text={line} />}
            </dd>
          </div>
        ))}
      </dl>
    </Sheet>
  );
}
