import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type AdmittableVisit, listVisits } from "../../api/admissions";
import type { ScreenProps } from "../../app/screens";
import { newUuid } from "../../cards/uuid";
import { LinkButton } from "../../design/Button";
import { TextField } from "../../design/Field";
import { LevelBadge } from "../../design/Level";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { matches } from "../../messages/typed";
import { fullName } from "../../patients/names";
import { PatientLine } from "../../patients/PatientLine";
import { useSignedIn } from "../../session/signedIn";
import { AdmissionForm } from "./AdmissionForm";
import { useStayDraft } from "./drafts";
import { stayLinks } from "./links";

const MOST_OFFERED = 4;
/** A card that was saved a moment ago may still be on its way here. */
const LOOK_AGAIN_MS = 2000;
/** Of the table `arrival_mode`. */
const PUBLIC_AMBULANCE = "1.5.2.1";

function Offer({ visits, bed }: { visits: AdmittableVisit[]; bed: string }) {
  const { t } = useTranslation();
  const [text, setText] = useState("");
  const found = visits.filter(({ patient, card, visit_id }) =>
    matches(text, [fullName(patient), patient?.national_id ?? "", card?.ticket ?? "", card?.alias ?? "", visit_id]),
  );
  return (
    <Panel title={t("admission.fromTriage")}>
      {visits.length > MOST_OFFERED && (
        <TextField label={t("admission.findVisit", { number: visits.length })} value={text} onChange={setText} />
      )}
      <ul className="stay-rows">
        {found.slice(0, MOST_OFFERED).map(({ visit_key: key, patient, card }) => (
          <li key={key}>
            <a href={stayLinks.admitVisit(key, bed)}>
              <PatientLine patient={patient} ticket={card?.ticket} alias={card?.alias} />
              {card && <LevelBadge level={card.level} />}
            </a>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Admit({ bed, wanted }: { bed: string; wanted: string }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const [id] = useState(newUuid);
  const purpose = wanted ? `visit/${wanted}/${bed}` : `bed/${bed}`;
  const { kept } = useStayDraft(purpose);
  const isWanted = ({ visit_key: key, visit_id }: AdmittableVisit) => key === wanted || visit_id === wanted;
  const visits = useQuery({
    queryKey: ["admittable", site.id],
    queryFn: () => listVisits(site.id),
    refetchInterval: ({ state }) => (wanted && !state.data?.some(isWanted) ? LOOK_AGAIN_MS : false),
  });
  const visit = visits.data?.find(isWanted);
  if (wanted && !visit && !kept) {
    return (
      <div className="page narrow">
        <h1>{t("admission.new")}</h1>
        <Loading query={visits} />
        {visits.data && (
          <Notice tone="info" action={<LinkButton href={stayLinks.search}>{t("admission.search")}</LinkButton>}>
            {t("admission.visitGone")}
          </Notice>
        )}
      </div>
    );
  }
  const arrival = visit?.card.by_ambulance ? { arrival_mode: { code: PUBLIC_AMBULANCE } } : {};
  const doc = { bed_id: bed, visit_id: visit?.visit_id, patient: visit?.patient, ...arrival };
  const offer = !wanted && visits.data?.length ? <Offer visits={visits.data} bed={bed} /> : undefined;
  return <AdmissionForm fresh={{ purpose, id, base: {}, doc }} card={visit?.card} offer={offer} />;
}

export default function AdmitScreen({ query }: ScreenProps) {
  const [bed, wanted] = [query.get("bed") ?? "", query.get("visit") ?? ""];
  return <Admit key={`${useSignedIn().site.id} ${bed} ${wanted}`} bed={bed} wanted={wanted} />;
}
