import { Pencil } from "lucide-react";
import { useTranslation } from "react-i18next";
import { SavedAdvice } from "../advice/SavedAdvice";
import type { Card } from "../api/types";
import { Deliveries } from "../deliveries/Deliveries";
import { Fixes } from "../deliveries/Fixes";
import type { useDeliveries } from "../deliveries/useDeliveries";
import { Button } from "../design/Button";
import { Facts } from "../design/Facts";
import { LevelBadge } from "../design/Level";
import { dot } from "../design/marks";
import { Notice, Tag } from "../design/Notice";
import { Panel } from "../design/Panel";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { IDENTITY_FIELDS } from "../patients/identity";
import { fullName } from "../patients/names";
import { VoidButton, VoidNote } from "../record/Voiding";
import { isCrews } from "./crew";
import { EcgPicture, PdfButton } from "./Documents";
import { correctionDraft } from "./draft";
import { useDrafts } from "./drafts";
import { type Field, HISTORY, VITALS, valuesOf } from "./fields";
import { useValueWords } from "./useValueWords";

/** What was saved, readable without a PDF viewer, and what became of it. */
export function SavedCard({ card, sent }: { card: Card; sent: ReturnType<typeof useDeliveries> }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const words = useValueWords();
  const { open } = useDrafts();
  const values = valuesOf(card);
  const mark = card.from_crew;
  const crew = mark?.call_sign;
  const label = (field: Field) =>
    isCrews(mark, field) ? `${t(`field.${field}`)} (${t("handover.crew", { crew })})` : t(`field.${field}`);
  const fact = (field: Field): [string, string] => [label(field), words(field, values[field])];
  const crewsIdentity = IDENTITY_FIELDS.filter((field) => isCrews(mark, field)).map((field) => t(`field.${field}`));
  const correct = () => open(correctionDraft(card));
  const byline = [fullName(card.clinician), card.revision > 1 && t("visit.revision", { number: card.revision })];

  return (
    <Panel
      title={`${t(card.retriage_of ? "card.retriage" : "card.triage")}${dot()}${formats.time(card.triaged_at)}`}
      aside={card.voided ? <Tag tone="danger">{t("record.void.tag")}</Tag> : <LevelBadge level={card.level} />}
    >
      {/* A void card's findings are somebody else's, so only its PDF shows them. */}
      {card.voided ? (
        <VoidNote card={card} />
      ) : (
        <>
          <Fixes card={card} deliveries={sent.deliveries} onCorrect={correct} />
          {mark?.undone && <Notice tone="danger">{t("handover.takenOff", { crew })}</Notice>}
          {crewsIdentity.length > 0 && (
            <p className="soft">{t("handover.identityFrom", { crew, fields: inLine(crewsIdentity) })}</p>
          )}
          {mark?.vitals_at && VITALS.some((field) => isCrews(mark, field)) && (
            <p className="soft">{t("handover.vitalsFrom", { crew, time: formats.time(mark.vitals_at) })}</p>
          )}
          <Facts figures facts={[...VITALS, "avpu" as const, "pain" as const, "oxygen" as const].map(fact)} />
          <Facts facts={HISTORY.map(fact)} />
          <SavedAdvice card={card} />
          {card.ecg && <EcgPicture card={card} />}
        </>
      )}
      <div className="row apart">
        <p className="soft">{inLine(byline)}</p>
        <div className="row">
          {!card.voided && <VoidButton card={card} />}
          <PdfButton card={card} />
          {!card.voided && (
            <Button icon={Pencil} onClick={correct}>
              {t("visit.correct")}
            </Button>
          )}
        </div>
      </div>
      <Deliveries card={card} {...sent} />
    </Panel>
  );
}
