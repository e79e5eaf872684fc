import { useQuery } from "@tanstack/react-query";
import { Ban, CircleCheck, Users, Watch } from "lucide-react";
import { useTranslation } from "react-i18next";
import { JourneyLink } from "../../ambulances/JourneyLink";
import { MatchOfVisit } from "../../ambulances/Match";
import { getCard } from "../../api/triage";
import type { Card } from "../../api/types";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { justSaved } from "../../cards/justSaved";
import { SavedCard } from "../../cards/SavedCard";
import { useDeliveries } from "../../deliveries/useDeliveries";
import { LinkButton } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { PatientBanner } from "../../patients/PatientBanner";
import { allergiesOf } from "../../record/history";
import { useVisit } from "../../record/useVisit";
import { useSignedIn } from "../../session/signedIn";
import "./SavedScreen.css";

export function SavedScreen({ params: { cardId = "" } }: ScreenProps) {
  const { site } = useSignedIn();
  const card = useQuery({
    queryKey: ["card", site.id, cardId],
    queryFn: () => getCard(site.id, cardId),
    initialData: () => justSaved(cardId),
    refetchInterval: 10_000,
  });
  return (
    <>
      {card.data && <Banner card={card.data} />}
      <div className="page narrow">
        {card.data && <Saved card={card.data} />}
        <Loading query={card} />
      </div>
    </>
  );
}

function Banner({ card }: { card: Card }) {
  const visit = useVisit(card.visit_key).data;
  const others = visit?.cards.filter(({ id }) => id !== card.id) ?? [];
  const allergies = allergiesOf([...others, card]);
  // A void card may name somebody else than the visit whose allergies these are.
  const who = card.voided ? visit : card;
  return who && <PatientBanner patient={who.patient} alias={who.alias} ticket={who.ticket} allergies={allergies} />;
}

function Saved({ card }: { card: Card }) {
  const { t } = useTranslation();
  const sent = useDeliveries({ key: card.visit_key }, 1500);
  const visit = useVisit(card.visit_key).data;
  return (
    <>
      <div className={`saved row apart${card.voided ? " void" : ""}`}>
        <h1 className="row">
          {card.voided ? <Ban size={36} /> : <CircleCheck size={36} />}
          {t(card.voided ? "record.void.done" : "saved.title")}
        </h1>
        <LinkButton tone="primary" large icon={Users} href={links.patients}>
          {t("saved.next")}
        </LinkButton>
      </div>
      <div className="row">
        <LinkButton icon={Watch} href={links.wristband(card.visit_key)}>
          {t("record.band.title")}
        </LinkButton>
        <LinkButton href={links.visit(card.visit_key)}>{t("saved.visit")}</LinkButton>
        <JourneyLink of={card.visit_key} />
      </div>
      <MatchOfVisit ambulance={visit?.ambulance} card={visit?.cards.find(({ id }) => id === visit.card_id)} />
      <SavedCard card={card} sent={sent} />
    </>
  );
}
