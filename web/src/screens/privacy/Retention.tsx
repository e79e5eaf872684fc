import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { serverNow } from "../../api/clock";
import { readRetention, saveRetention } from "../../api/privacy";
import { Button } from "../../design/Button";
import { NumberField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { parseNumber } from "../../messages/typed";
import { useSignedIn } from "../../session/signedIn";
import { Ask } from "./dialogs";

const DAYS = { least: 30, most: 36_500 };
const DAY_MS = 86_400_000;

export function Retention() {
  const { t } = useTranslation();
  const { stamp } = useFormats();
  const site = useSignedIn().site.id;
  const [typed, setTyped] = useState("");
  const [asking, setAsking] = useState(false);
  const setting = useQuery({ queryKey: ["retention", site], queryFn: () => readRetention(site) });
  const save = useMutation({
    mutationFn: (days: number | null) => saveRetention(site, days),
    async onSuccess() {
      await setting.refetch();
      setAsking(false);
      setTyped("");
    },
  });
  const parsed = parseNumber(typed, "whole");
  const days =
    "value" in parsed && parsed.value && parsed.value >= DAYS.least && parsed.value <= DAYS.most && parsed.value;
  if (setting.data === undefined) return <Loading query={setting} />;
  const stop = <Button onClick={() => save.mutate(null)}>{t("privacy.keepAll")}</Button>;
  return (
    <div className="panel stack privacy-retention">
      {setting.data === null ? (
        <Notice tone="info">{t("privacy.keepsAll")}</Notice>
      ) : (
        <Notice tone="warning" action={stop}>
          {t("privacy.keepsDays", { days: setting.data })}
        </Notice>
      )}
      {save.error && !asking && <Notice tone="danger">{sayProblem(t, save.error)}</Notice>}
      <NumberField label={t("privacy.days")} hint={t("privacy.daysHint", DAYS)} value={typed} onChange={setTyped} />
      <div className="row">
        <Button disabled={!days} onClick={() => setAsking(true)}>
          {t("privacy.setRetention")}
        </Button>
      </div>
      {asking && days && (
        <Ask
          title={t("privacy.setRetention")}
          action={t("privacy.retentionAction")}
          irreversible
          request={{ ...save, mutate: () => save.mutate(days) }}
          onClose={() => setAsking(false)}
        >
          <Notice tone="danger" title={t("privacy.noUndo")}>
            {t("privacy.retentionText", { days, before: stamp(new Date(serverNow().getTime() - days * DAY_MS)) })}
          </Notice>
        </Ask>
      )}
    </div>
  );
}
