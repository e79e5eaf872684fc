import { useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { CARD_EXPORTERS } from "../../api/deliveries";
import { type ReportingService, readTrail } from "../../api/status";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { BackLink, LinkButton } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { useSignedIn } from "../../session/signedIn";
import { RevisionSteps } from "./RevisionSteps";
import { StaySteps } from "./StaySteps";
import { cardIdIn, OWNER, RENDERER, REPORTER, revisionsOf, STAY_OWNER, stayOf, type Trails } from "./trail";
import "./status.css";

async function readTrails(
  site: string,
  id: string,
  owner: ReportingService,
  others: ReportingService[],
): Promise<Trails> {
  const ask = async (service: ReportingService) =>
    [service, await readTrail(service, site, id).catch(() => null)] as const;
  // The owner first: an event that it no longer keeps has then surely reached the others' answers.
  const first = await ask(owner);
  return Object.fromEntries([first, ...(await Promise.all(others.map(ask)))]);
}

function useTrails(id: string, owner: ReportingService, others: ReportingService[]) {
  const { site } = useSignedIn();
  return useQuery({
    queryKey: ["trails", site.id, id, owner],
    queryFn: () => readTrails(site.id, id, owner, others),
    refetchInterval: 3000,
  });
}

export default function TrailScreen({ params }: ScreenProps) {
  const { t } = useTranslation();
  const id = cardIdIn(params.stayId ?? params.cardId ?? "");
  const Steps = params.stayId ? Stay : Revisions;
  return (
    <div className="page status trail">
      <div className="row apart">
        <div>
          <h1>{t(params.stayId ? "trail.stayTitle" : "trail.title")}</h1>
          <code className="soft">{id}</code>
        </div>
        <BackLink href={links.status}>{t("trail.back")}</BackLink>
      </div>
      {id ? <Steps id={id} /> : <Notice tone="warning">{t("status.notAnId")}</Notice>}
    </div>
  );
}

function Revisions({ id }: { id: string }) {
  const { t } = useTranslation();
  const trails = useTrails(id, OWNER, [RENDERER, ...CARD_EXPORTERS]);
  if (!trails.data) return <Loading query={trails} />;
  const revisions = revisionsOf(trails.data, CARD_EXPORTERS);
  return (
    <>
      {!trails.data[OWNER] && <Notice tone="warning">{t("trail.noOwner", { service: OWNER })}</Notice>}
      {trails.data[OWNER] && !revisions.length && (
        <Notice tone="warning" action={<LinkButton href={links.stayTrail(id)}>{t("trail.tryStay")}</LinkButton>}>
          {t("trail.noCard")}
        </Notice>
      )}
      {revisions.map((revision) => (
        <RevisionSteps key={revision.number} {...revision} />
      ))}
    </>
  );
}

function Stay({ id }: { id: string }) {
  const { t } = useTranslation();
  const trails = useTrails(id, STAY_OWNER, [REPORTER]);
  if (!trails.data) return <Loading query={trails} />;
  const stay = stayOf(trails.data);
  if (stay) return <StaySteps {...stay} />;
  return (
    <Notice tone="warning">
      {trails.data[STAY_OWNER] ? t("trail.noStay") : t("trail.why.unknown", { at: STAY_OWNER })}
    </Notice>
  );
}
