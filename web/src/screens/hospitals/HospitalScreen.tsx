import { useQuery } from "@tanstack/react-query";
import i18next from "i18next";
import { Pencil } from "lucide-react";
import { useTranslation } from "react-i18next";
import { type HospitalStatus, type Place, readStatus } from "../../api/hospitals";
import type { ScreenProps } from "../../app/screens";
import { LinkButton } from "../../design/Button";
import { Facts } from "../../design/Facts";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { isolated } from "../../messages/locale";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { CapacityForm } from "./CapacityForm";
import { Diversions } from "./Diversions";
import { History } from "./History";
import { FIGURES } from "./load";
import { Heading, pageOf, RENEW_MS, ReportAge, useCapabilityWords } from "./parts";

function Body({ place, status }: { place: Place; status: HospitalStatus }) {
  const { t } = useTranslation();
  const words = useCapabilityWords(status.capabilities);
  const { hospital, report, stale, linked } = status.standing;
  const about = [
    hospital.grade && t(`hospitals.grades.${hospital.grade}`),
    hospital.capabilities?.map(words.name).join(", "),
    hospital.address,
    hospital.phone && isolated(i18next.language, hospital.phone),
    hospital.note,
  ];
  return (
    <>
      <p className="soft">{inLine(about)}</p>
      {hospital.retired && <Notice tone="info" title={t("hospitals.fields.retired")} />}
      {hospital.linked_site && !linked && !hospital.retired && (
        <Notice tone="info">{t("hospitals.linkWaits", { site: hospital.linked_site })}</Notice>
      )}
      <div className="columns">
        <div className="stack">
          <Panel title={t("hospitals.now")} aside={<ReportAge standing={status.standing} />}>
            {report?.full && (
              <Notice tone={stale ? "warning" : "danger"} title={t(stale ? "hospitals.wasFull" : "hospitals.full")} />
            )}
            {report && (
              <Facts
                figures
                facts={FIGURES.map((name) => [t(`hospitals.fields.${name}`), String(report[name] ?? "–")])}
              />
            )}
            <p className="soft">{t("hospitals.dash")}</p>
          </Panel>
          <Diversions place={place} status={status} />
        </div>
        {status.may_report && <CapacityForm place={place} status={status} />}
      </div>
      <History place={place} newest={report?.at} staleMinutes={status.stale_minutes} />
    </>
  );
}

export default function HospitalScreen({ query }: ScreenProps) {
  const { t } = useTranslation();
  const { user, site } = useSignedIn();
  const place = { site: site.id, id: query.get("id") ?? "", region: query.get("region") ?? site.id };
  const status = useQuery({
    queryKey: ["hospitals", place, "status"],
    queryFn: () => readStatus(place),
    refetchInterval: RENEW_MS,
  });
  return (
    <div className="page">
      <Heading title={status.data?.standing.hospital.name ?? t("hospitals.hospital")}>
        {actsAs(user, "admin") && place.region === site.id && (
          <LinkButton icon={Pencil} href={pageOf("edit", place.id)}>
            {t("form.edit")}
          </LinkButton>
        )}
      </Heading>
      <Loading query={status} />
      {status.data && <Body key={`${place.region} ${place.id}`} place={place} status={status.data} />}
    </div>
  );
}
