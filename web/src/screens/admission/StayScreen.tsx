import { Pencil } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { JourneyLink } from "../../ambulances/JourneyLink";
import type { Admission } from "../../api/admissions";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { useCalendar } from "../../calendar/useCalendar";
import { BackLink, Button, LinkButton } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Notice, Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { Fold } from "../../forms/Fold";
import { type Deed, FormSheet } from "../../forms/FormSheet";
import { bedName } from "../../forms/places";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { nameOf } from "./content";
import { CardPanel, StayFacts } from "./Details";
import { deedsOf } from "./deeds";
import { useStayDraft } from "./drafts";
import { Examinations } from "./Examinations";
import { History } from "./History";
import { stayLinks } from "./links";
import { Reports } from "./Reports";
import { StayLine, StayStatus } from "./StayLine";
import { useStay } from "./useStay";
import "../../patients/PatientBanner.css";

function Stay({ stay }: { stay: Admission }) {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const calendar = useCalendar();
  // The deed keeps the stay as it was at the tap, so the server refuses it if the patient has moved since.
  const [deed, ask] = useState<Deed | null>(null);
  const unsaved = useStayDraft(`stay/${stay.id}`).kept;
  const deeds = deedsOf(t, site.id, stay);
  const { discharge, cancelled, completed_at, placements = [] } = stay;
  const locked = Boolean(cancelled || completed_at);
  const open = !locked && !discharge;
  const offer = (offered: Deed, tone: "plain" | "quiet" = "plain") => (
    <Button tone={tone} onClick={() => ask(offered)}>
      {offered.title}
    </Button>
  );
  const edit = (
    <LinkButton icon={Pencil} href={stayLinks.edit(stay.id)}>
      {t(unsaved ? "admission.editUnsaved" : "form.edit")}
    </LinkButton>
  );

  return (
    <>
      {cancelled && (
        <Notice tone="danger" title={t("admission.action.cancelled")}>
          <bdi>{cancelled.reason}</bdi>
        </Notice>
      )}
      {completed_at && <Notice tone="info">{t("admission.completedAt", { time: calendar.time(completed_at) })}</Notice>}
      <div className="row">
        <BackLink href={stayLinks.board}>{t("admission.toBoard")}</BackLink>
        {open && !stay.in_transfer && offer(deeds.move)}
        {open && offer(deeds.discharge)}
        {open && stay.type === "emergency" && offer(deeds.to_inpatient)}
        {!locked && discharge && offer(deeds.undo_discharge)}
        {!locked && discharge && offer(deeds.complete)}
        {stay.visit_key && actsAs(user, "nurse") && (
          <LinkButton tone="quiet" href={links.visit(stay.visit_key)}>
            {t("admission.toVisit")}
          </LinkButton>
        )}
        {stay.visit_key && <JourneyLink tone="quiet" of={stay.id} />}
        {!locked && offer(deeds.cancel, "quiet")}
      </div>
      <div className="columns">
        <div className="stack">
          <Panel title={t("admission.kind.admission")} aside={!locked && edit}>
            <StayFacts stay={stay} />
          </Panel>
          <Examinations stayId={stay.id} locked={locked} ask={ask} />
          {stay.card && <CardPanel card={stay.card} />}
        </div>
        <div className="stack">
          <Panel title={t("formField.placements")}>
            {!placements.length && <p className="soft">{t("admission.noBed")}</p>}
            <ul className="stay-entries">
              {placements.map((place) => (
                <li key={place.id} className="row apart">
                  <div>
                    <b>{bedName(t, place)}</b>
                    <p className="soft">
                      {calendar.time(place.since)} – {place.until ? calendar.time(place.until) : t("admission.now")}
                    </p>
                  </div>
                  {!locked && (
                    <Button tone="quiet" icon={Pencil} onClick={() => ask(deeds.correctPlacement(place))}>
                      {t("visit.correct")}
                    </Button>
                  )}
                </li>
              ))}
              {stay.held_bed_id && (
                <li>{t(stay.in_transfer ? "admission.onTheWay" : "admission.held", { bed: stay.held_bed_id })}</li>
              )}
              {stay.discharge_ordered_at && !discharge && (
                <li>{`${t("admission.action.discharge_ordered")}${dot()}${calendar.time(stay.discharge_ordered_at)}`}</li>
              )}
              {discharge && (
                <li className="row apart">
                  <div>
                    <b>{t("admission.action.discharged")}</b>
                    <p className="soft">
                      {calendar.time(discharge.at)}
                      {discharge.condition && `${dot()}${t(`formOption.condition.${discharge.condition}`)}`}
                    </p>
                  </div>
                  {!locked && offer(deeds.correctDischarge, "quiet")}
                </li>
              )}
            </ul>
          </Panel>
          <Reports stayId={stay.id} locked={locked} />
          <Fold title={t("admission.history")}>
            <History stayId={stay.id} />
          </Fold>
        </div>
      </div>
      {deed && <FormSheet deed={deed} about={nameOf(stay.patient)} onClose={() => ask(null)} />}
    </>
  );
}

export default function StayScreen({ params: { admissionId = "" } }: ScreenProps) {
  const { t } = useTranslation();
  const query = useStay(admissionId);
  const stay = query.data;
  return (
    <>
      {stay && (
        <section className="patient-banner" aria-label={t("record.banner")}>
          <StayLine heading stay={stay} />
          {stay.precaution && stay.precaution !== "none" && (
            <Tag tone="warning">{`${t("formField.precaution")}: ${t(`formOption.precaution.${stay.precaution}`)}`}</Tag>
          )}
          <StayStatus stay={stay} />
        </section>
      )}
      <div className="page">
        <Loading query={query} />
        {stay && <Stay key={stay.id} stay={stay} />}
      </div>
    </>
  );
}
