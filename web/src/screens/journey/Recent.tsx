import { useQuery } from "@tanstack/react-query";
import { Ambulance, ChevronRight, Footprints } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { Span } from "../../api/dashboard";
import { listJourneys } from "../../api/journeys";
import { Loading } from "../../design/Loading";
import { Panel } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { useSignedIn } from "../../session/signedIn";
import { INTERVALS, useSaySeconds } from "./intervals";

const REFRESH_MS = 10_000;

export function Recent({ span }: { span: Span }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const formats = useFormats();
  const say = useSaySeconds();
  const query = useQuery({
    queryKey: ["journeys", site.id, span],
    queryFn: () => listJourneys(site.id, span),
    refetchInterval: REFRESH_MS,
  });
  return (
    <Panel title={t("journey.recent")}>
      <Loading query={query} />
      <ul className="journey-list">
        {query.data?.journeys.map(({ key, began_at, call_sign, ticket, hospital, walk_in, intervals }) => (
          <li key={key}>
            <a href={`#/journeys/${key}`}>
              {walk_in ? <Footprints size={20} /> : <Ambulance size={20} />}
              <span className="who">
                <b>{inLine([call_sign, ticket, hospital || t(walk_in ? "journey.walkIn" : "journey.noHospital")])}</b>
                <span className="soft">{formats.time(began_at)}</span>
              </span>
              <span className="spans">
                {INTERVALS.map((name) => (
                  <span key={name} data-known={intervals[name] != null}>
                    <span className="soft">{t(`journey.intervals.${name}`)}</span> {say(intervals[name])}
                  </span>
                ))}
              </span>
              <ChevronRight size={20} className="points-along" />
            </a>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
