import { BedDouble, BookUser, ClipboardPlus, RefreshCw, Watch } from "lucide-react";
import { useTranslation } from "react-i18next";
import { JourneyLink } from "../../ambulances/JourneyLink";
import { MatchOfVisit } from "../../ambulances/Match";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { retriageDraft, triageDraft } from "../../cards/draft";
import { useDrafts } from "../../cards/drafts";
import { SavedCard } from "../../cards/SavedCard";
import { useDeliveries } from "../../deliveries/useDeliveries";
import { Button, LinkButton } from "../../design/Button";
import { Facts } from "../../design/Facts";
import { LevelBadge } from "../../design/Level";
import { Loading } from "../../design/Loading";
import { Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { useWards } from "../../forms/places";
import { PatientBanner } from "../../patients/PatientBanner";
import { allergiesOf, standing } from "../../record/history";
import { Trend } from "../../record/Trend";
import { useVisit } from "../../record/useVisit";
import { stayLinks } from "../admission/links";

export default function VisitScreen({ params: { visitKey = "" } }: ScreenProps) {
  const { t } = useTranslation();
  const { open } = useDrafts();
  const query = useVisit(visitKey);
  const sent = useDeliveries({ key: visitKey }, 1500);
  const hasWards = Boolean(useWards().data?.length);
  const visit = query.data;
  if (!visit) {
    return (
      <div className="page narrow">
        <Loading query={query} />
      </div>
    );
  }
  const { patient, alias, ticket, cards, registration } = visit;
  const current = cards.find((card) => card.id === visit.card_id);
  const counted = standing(cards);
  const first = () => triageDraft(visit.visit_id, { visit_key: visitKey, ticket, patient: patient ?? undefined });

  return (
    <>
      <PatientBanner
        heading
        patient={patient}
        alias={alias}
        ticket={ticket}
        note={registration ? undefined : t("visit.unregistered")}
        allergies={allergiesOf(cards)}
      >
        {visit.closed_at && <Tag tone="info">{t("record.closed")}</Tag>}
        {visit.level ? <LevelBadge level={visit.level} /> : <Tag tone="warning">{t("record.untriaged")}</Tag>}
      </PatientBanner>
      <div className="page narrow">
        <Loading query={query} />
        <div className="row">
          <Button
            tone="primary"
            icon={current ? RefreshCw : ClipboardPlus}
            onClick={() => open(current ? retriageDraft(current) : first())}
          >
            {t(current ? "card.retriage" : "card.triage")}
          </Button>
          <LinkButton icon={BookUser} href={links.register(visitKey)}>
            {t(registration ? "register.title" : "visit.register")}
          </LinkButton>
          <LinkButton icon={Watch} href={links.wristband(visitKey)}>
            {t("record.band.title")}
          </LinkButton>
          {hasWards && current && (
            <LinkButton icon={BedDouble} href={stayLinks.admitVisit(visitKey)}>
              {t("admission.admitVisit")}
            </LinkButton>
          )}
          <JourneyLink of={visitKey} />
        </div>
        <MatchOfVisit ambulance={visit.ambulance} card={current} />
        <Facts
          facts={(["main_book_no", "ward_book_no"] as const).map((book) => [
            t(`field.${book}`),
            String(registration?.[book] ?? ""),
          ])}
        />
        {counted.length > 1 && (
          <Panel title={t("record.trendTitle")}>
            <Trend cards={counted} />
          </Panel>
        )}
        {[...cards]
          .sort((a, b) => Date.parse(a.triaged_at) - Date.parse(b.triaged_at))
          .reverse()
          .map((card) => (
            <SavedCard key={card.id} card={card} sent={sent} />
          ))}
      </div>
    </>
  );
}
