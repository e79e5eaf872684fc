import { useQuery } from "@tanstack/react-query";
import { Route } from "lucide-react";
import { useTranslation } from "react-i18next";
import { getJourney, type Journey } from "../../api/journeys";
import { asProblem } from "../../api/problem";
import { links } from "../../app/route";
import type { ScreenProps } from "../../app/screens";
import { LinkButton } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { Empty, Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { INTERVALS, useSaySeconds } from "./intervals";
import { Reports } from "./Reports";
import { Timeline } from "./Timeline";
import "./journey.css";

const REFRESH_MS = 3000;

/** Null for a key that names none, which may only be for now: a new record's event takes a moment. */
function findJourney(site: string, key: string): Promise<Journey | null> {
  return getJourney(site, key).catch((error) => {
    const { code, status } = asProblem(error);
    if (code === "journey-unknown" || status === 422) return null;
    throw error;
  });
}

function Whole({ journey }: { journey: Journey }) {
  const { t } = useTranslation();
  const say = useSaySeconds();
  return (
    <>
      <dl className="journey-intervals">
        {INTERVALS.map((name) => (
          <div key={name} data-interval={name} data-known={journey.intervals[name] != null}>
            <dt>{t(`journey.intervals.${name}`)}</dt>
            <dd>{say(journey.intervals[name])}</dd>
          </div>
        ))}
      </dl>
      <div className="journey-parts">
        <Panel title={t("journey.timeline")}>
          {journey.steps.length ? (
            <Timeline steps={journey.steps} />
          ) : (
            <Empty icon={Route}>{t("journey.noSteps")}</Empty>
          )}
        </Panel>
        <div className="stack">
          <Panel title={t("journey.reports")}>
            <Reports reports={journey.reports} />
          </Panel>
          {journey.others.length > 0 && (
            <Panel title={t("journey.others")}>
              <div className="row">
                {journey.others.map((other) => (
                  <LinkButton key={other.run_key} icon={Route} href={`#/journeys/${other.run_key}`}>
                    {inLine([other.call_sign, other.cancelled && t("journey.steps.run_cancelled")])}
                  </LinkButton>
                ))}
              </div>
            </Panel>
          )}
        </div>
      </div>
    </>
  );
}

export default function JourneyScreen({ params: { key = "" } }: ScreenProps) {
  const { t } = useTranslation();
  const { site, user } = useSignedIn();
  const query = useQuery({
    queryKey: ["journey", site.id, key],
    queryFn: () => findJourney(site.id, key),
    refetchInterval: REFRESH_MS,
  });
  const journey = query.data;
  return (
    <div className="page journey">
      <header className="row apart">
        <div>
          <h1>{t("journey.heading")}</h1>
          {journey && (
            <p className="soft">
              {inLine([
                journey.call_number && t("journey.call", { number: journey.call_number }),
                journey.call_sign,
                journey.hospital,
                journey.ticket,
              ])}
            </p>
          )}
        </div>
        <div className="row">
          {actsAs(user, "nurse") && journey?.visit_key && (
            <LinkButton href={links.visit(journey.visit_key)}>{t("journey.openVisit")}</LinkButton>
          )}
          <LinkButton href="#/journeys">{t("journey.all")}</LinkButton>
        </div>
      </header>
      <Loading query={query} />
      {journey === null && (
        <Empty icon={Route}>
          <p>{t("problem.journey-unknown")}</p>
        </Empty>
      )}
      {journey && <Whole journey={journey} />}
    </div>
  );
}
