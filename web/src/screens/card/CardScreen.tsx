import { useIsMutating } from "@tanstack/react-query";
import { Check, X } from "lucide-react";
import { Suspense, useState } from "react";
import { useTranslation } from "react-i18next";
import { AdviceBar } from "../../advice/AdviceBar";
import { Judgement } from "../../advice/Judgement";
import { useDecision } from "../../advice/useDecision";
import { CrewHint } from "../../ambulances/CrewHint";
import { MatchOfDraft } from "../../ambulances/Match";
import { lazy } from "../../app/lazy";
import { goInstead } from "../../app/navigation";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { isCrews } from "../../cards/crew";
import type { Draft } from "../../cards/draft";
import { useDrafts } from "../../cards/drafts";
import { type Field, HISTORY } from "../../cards/fields";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { TextArea, TextField } from "../../design/Field";
import { LevelChoice } from "../../design/Level";
import { Panel } from "../../design/Panel";
import { IdentityFields } from "../../patients/IdentityFields";
import { DraftBanner } from "../../record/DraftBanner";
import { NoneKnown } from "../../record/NoneKnown";
import { NoScreen } from "../no-screen/NoScreen";
import { Assessment } from "./Assessment";
import { Monitor } from "./Monitor";
import { Rejections } from "./Rejections";
import { SaveTrouble } from "./SaveTrouble";
import { useCardForm } from "./useCardForm";
import { VitalFields } from "./VitalFields";
import "./CardScreen.css";

const Earlier = lazy(() => import("../../record/Earlier"));

export function CardScreen({ params: { cardId } }: ScreenProps) {
  const draft = useDrafts().drafts.find((draft) => draft.cardId === cardId);
  // The draft goes a moment before the address changes, when it is saved or discarded.
  const [wasOpen] = useState(Boolean(draft));
  if (draft) return <CardForm draft={draft} />;
  return wasOpen ? null : <NoScreen why="draft" />;
}

function CardForm({ draft }: { draft: Draft }) {
  const { t } = useTranslation();
  const { remove } = useDrafts();
  const form = useCardForm(draft);
  const decision = useDecision(draft, form);
  const [discarding, setDiscarding] = useState(false);
  // Otherwise a quick second tap would save the card without the vitals that are on their way.
  const taking = useIsMutating({ mutationKey: ["take", draft.cardId] }) > 0;
  const { values, crew } = draft;
  const sourceOf = (field: Field) => crew && isCrews(crew, field) && <CrewHint mark={crew} />;

  function discard() {
    goInstead(links.patients);
    remove(draft.cardId);
  }

  return (
    <div className="card-screen">
      <DraftBanner draft={draft}>
        <Button
          tone="quiet"
          icon={X}
          disabled={form.saving}
          onClick={draft.touched ? () => setDiscarding(true) : discard}
        >
          {t("card.discard")}
        </Button>
      </DraftBanner>

      {/* Locked while saving: what was typed after the tap would not be on the card. */}
      <fieldset className="page" disabled={form.saving}>
        {draft.base && <Rejections card={draft.base} />}
        <MatchOfDraft draft={draft} />
        <div className="columns">
          <div className="stack">
            <Panel title={t("card.vitals")}>
              {/* A correction is made later, when someone else may be on the monitor. */}
              {draft.kind !== "correction" && <Monitor draft={draft} />}
              <VitalFields draft={draft} bind={form.bind} />
            </Panel>
            <Assessment bind={form.bind} />
          </div>
          <div className="stack">
            <Suspense>{draft.kind === "retriage" && draft.visitKey && <Earlier draft={draft} />}</Suspense>
            <Panel title={t("card.patient")}>
              <IdentityFields identity={values} onEdit={form.edit} errorOf={form.errorOf} sourceOf={sourceOf} />
              <div className="pairs">
                <TextField {...form.bind("ticket")} autoCapitalize="characters" />
                <span />
              </div>
            </Panel>
            <Panel title={t("card.history")} aside={<NoneKnown {...form.bind("allergies")} />}>
              <div className="pairs">
                {HISTORY.map((name, index) => (
                  <TextArea key={name} letter={"SAMPLE"[index]} {...form.bind(name)} hint={sourceOf(name)} />
                ))}
              </div>
            </Panel>
            <Judgement values={values} edit={form.edit} />
          </div>
        </div>
      </fieldset>

      <div className="decision">
        <SaveTrouble form={form} />
        <AdviceBar decision={decision} form={form} />
        <fieldset disabled={form.saving}>
          <LevelChoice {...form.bind("level")} />
          <Button tone="primary" large icon={Check} disabled={taking} onClick={decision.save}>
            {t(form.saving || decision.waiting ? "card.saving" : "card.save")}
          </Button>
        </fieldset>
      </div>

      {discarding && (
        <Confirm
          title={t("card.discardTitle")}
          text={t(draft.unanswered ? "card.discardUnanswered" : "card.discardText")}
          action={t("card.discard")}
          onConfirm={discard}
          onCancel={() => setDiscarding(false)}
        />
      )}
    </div>
  );
}
