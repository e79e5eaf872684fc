import { Activity, Keyboard, Trash2 } from "lucide-react";
import { useTranslation } from "react-i18next";
import { CrewHint } from "../../ambulances/CrewHint";
import { isCrews } from "../../cards/crew";
import type { Draft } from "../../cards/draft";
import { useDrafts } from "../../cards/drafts";
import { VITALS } from "../../cards/fields";
import { Button } from "../../design/Button";
import { NumberField } from "../../design/Field";
import { Tag } from "../../design/Notice";
import { useSignedIn } from "../../session/signedIn";
import type { CardForm } from "./useCardForm";

export function VitalFields({ draft, bind }: { draft: Draft } & Pick<CardForm, "bind">) {
  const { t } = useTranslation();
  const { change } = useDrafts();
  const { ecg } = draft;
  const seconds = ecg ? Math.round(ecg.samples.length / ecg.sample_rate) : 0;
  const wanted = useSignedIn().site.ecg_seconds ?? 0;
  const dropEcg = () => change(draft.cardId, (now) => ({ ...now, ecg: null, touched: true }));
  return (
    <>
      <div className="vital-fields">
        {VITALS.map((name) => {
          const measured = draft.measured?.fields?.includes(name);
          const Icon = measured ? Activity : Keyboard;
          const source =
            draft.crew && isCrews(draft.crew, name) ? (
              <CrewHint mark={draft.crew} reading />
            ) : (
              <>
                <Icon size={12} />
                <span>{t(measured ? "monitor.measured" : "monitor.typed")}</span>
              </>
            );
          return (
            <div key={name} className={measured ? "measured" : undefined}>
              <NumberField
                {...bind(name)}
                unit={t(`unit.${name}`)}
                decimal={name === "temperature"}
                hint={draft.values[name].trim() && source}
              />
            </div>
          );
        })}
      </div>
      {ecg && (
        <div className="row apart">
          {seconds < wanted && draft.kind !== "correction" ? (
            <Tag tone="warning">{t("monitor.stripShort", { seconds, wanted })}</Tag>
          ) : (
            <Tag tone="good">{t("monitor.stripOnCard", { seconds })}</Tag>
          )}
          {ecg.calibrated === false && <Tag tone="warning">{t("monitor.stripUncalibrated")}</Tag>}
          <Button tone="quiet" icon={Trash2} onClick={dropEcg}>
            {t("monitor.dropStrip")}
          </Button>
        </div>
      )}
    </>
  );
}
