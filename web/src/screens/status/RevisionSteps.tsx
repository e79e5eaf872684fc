import { ExternalLink } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTranslation } from "react-i18next";
import type { DeliverySteps } from "../../api/status";
import { Button, LinkButton } from "../../design/Button";
import { dot } from "../../design/marks";
import { Notice, Tag, type Tone } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { STATE_TONES } from "./states";
import type { Holdup, Revision } from "./trail";

const LATEST_SHOWN = 3;

function toneOf({ why }: Holdup): Tone {
  if (["parked", "setAside", "refused", "down"].includes(why)) return "danger";
  return ["queued", "rendering", "held"].includes(why) ? "info" : "warning";
}

export function RevisionSteps({ number, saved, pdf, deliveries, holdups, trace }: Revision) {
  const { t } = useTranslation();
  const replaced = deliveries.some(({ state }) => state === "replaced");
  return (
    <Panel title={t("trail.revision", { number })} aside={trace && <Trace {...trace} />}>
      <Holdups holdups={holdups} />
      {!holdups.length && (
        <Notice
          tone={deliveries.length && !replaced ? "good" : "info"}
          title={t(replaced ? "trail.replaced" : deliveries.length ? "trail.arrived" : "trail.nowhere")}
        />
      )}
      <ol className="steps">
        {saved && <Line at={saved.at}>{t("trail.saved")}</Line>}
        {pdf && (
          <Line at={pdf.at} since={saved?.at}>
            {pdf.kind === "rendered" ? t("trail.rendered") : t("trail.rendering", { attempts: pdf.attempts })}
          </Line>
        )}
      </ol>
      {deliveries.map((delivery) => (
        <Delivery key={delivery.id} delivery={delivery} since={saved?.at ?? delivery.saved_at} />
      ))}
    </Panel>
  );
}

export function Holdups({ holdups }: { holdups: Holdup[] }) {
  const { t } = useTranslation();
  return holdups.map((holdup) => (
    <Notice key={holdup.why + holdup.at} tone={toneOf(holdup)} title={t(`trail.why.${holdup.why}`, { at: holdup.at })}>
      {holdup.reason}
    </Notice>
  ));
}

export function Trace({ trace_id, trace_url }: NonNullable<Revision["trace"]>) {
  const { t } = useTranslation();
  if (!trace_id) return null;
  return trace_url ? (
    <LinkButton href={trace_url} target="_blank" rel="noreferrer" icon={ExternalLink}>
      {t("trail.openTrace")}
    </LinkButton>
  ) : (
    <span className="soft">
      {t("trail.trace")} <code>{trace_id}</code>
    </span>
  );
}

export function Delivery({ delivery, since }: { delivery: DeliverySteps; since?: string | null }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [unfolded, setUnfolded] = useState(false);
  const { destination, state, log, next_attempt_at, settled_at } = delivery;
  const folded = unfolded ? 0 : Math.max(0, log.length - 1 - LATEST_SHOWN);
  const omitted = Math.max(0, delivery.attempts - log.length);
  const attempts = log.map(({ ended_at, outcome, reason, seconds }) => (
    <Line key={ended_at + outcome} at={ended_at} since={since}>
      {t(`trail.outcome.${outcome}`)}
      <span className="soft">
        {[seconds !== null && t("trail.took", { span: formats.latency(seconds) }), reason].map(
          (part) => part && `${dot()}${part}`,
        )}
      </span>
    </Line>
  ));
  const due = next_attempt_at && !delivery.waits_for.length && !delivery.behind_another;
  return (
    <article className="destination stack" aria-label={destination}>
      <div className="row">
        <h3>{destination}</h3>
        <Tag tone={STATE_TONES[state]}>{t(`status.state.${state}`)}</Tag>
        {due && <span className="soft">{t("trail.next", { time: formats.exactTime(next_attempt_at) })}</span>}
      </div>
      <ol className="steps">
        <Line at={delivery.queued_at} since={since}>
          {t("trail.queued")}
        </Line>
        {attempts[0]}
        {folded > 0 && (
          <li className="gap">
            <Button tone="quiet" onClick={() => setUnfolded(true)}>
              {t("trail.more", { number: folded + omitted })}
            </Button>
          </li>
        )}
        {!folded && omitted > 0 && <li className="gap soft">{t("trail.omitted", { number: omitted })}</li>}
        {attempts.slice(1 + folded)}
        {settled_at && (state === "dismissed" || state === "replaced") && (
          <Line at={settled_at} since={since}>
            {t(`status.state.${state}`)}
          </Line>
        )}
      </ol>
    </article>
  );
}

export function Line({ at, since, children }: { at: string; since?: string | null; children: ReactNode }) {
  const formats = useFormats();
  return (
    <li>
      <time dateTime={at}>{formats.exactTime(at)}</time>
      <span className="soft">{since && `+${formats.latency((Date.parse(at) - Date.parse(since)) / 1000)}`}</span>
      <span>{children}</span>
    </li>
  );
}
