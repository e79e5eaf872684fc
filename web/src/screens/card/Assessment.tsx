import { useTranslation } from "react-i18next";
import { AVPU, OXYGEN } from "../../cards/fields";
import { Choice } from "../../design/Choice";
import { dot } from "../../design/marks";
import { Panel } from "../../design/Panel";
import type { CardForm } from "./useCardForm";

const PAIN = Array.from({ length: 11 }, (_, score) => ({ value: String(score), label: String(score) }));

export function Assessment({ bind }: Pick<CardForm, "bind">) {
  const { t } = useTranslation();
  return (
    <Panel title={t("card.assessment")}>
      <Choice
        {...bind("avpu")}
        options={AVPU.map((value) => ({ value, label: `${value}${dot()}${t(`avpu.${value}`)}` }))}
      />
      <Choice {...bind("pain")} className="pain" options={[...PAIN, { value: "-1", label: t("pain.unknown") }]} />
      <Choice {...bind("oxygen")} options={OXYGEN.map((value) => ({ value, label: t(`oxygen.${value}`) }))} />
    </Panel>
  );
}
