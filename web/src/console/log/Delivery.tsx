import { useMutation, useQuery } from "@tanstack/react-query";
import { Ban, BedDouble, ExternalLink, Footprints, RotateCw, X } from "lucide-react";
import { useId, useState } from "react";
import { useTranslation } from "react-i18next";
import { deliversCards } from "../../api/deliveries";
import { type Action, changeDelivery, type Delivering, type DeliveryDetail, readDelivery } from "../../api/deliveryLog";
import { queries } from "../../api/queries";
import { stayIdOf, trailOf, useRecordWords } from "../../deliveries/records";
import { Button, LinkButton } from "../../design/Button";
import { Facts } from "../../design/Facts";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Notice, Tag } from "../../design/Notice";
import { useModal } from "../../design/useModal";
import { useFormats } from "../../messages/formats";
import { STATE_TONES } from "../../screens/status/states";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { Failure } from "./Failure";
import "../../design/Confirm.css";

const STOPPABLE = ["waiting", "held", "parked"];

/** One delivery, over the list, so that the search and its page stay as they were. */
export function Delivery({ service, id, onClose }: { service: Delivering; id: string; onClose: () => void }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const dialog = useModal();
  const titleId = useId();
  const query = useQuery({
    queryKey: ["log", "delivery", site.id, id],
    queryFn: () => readDelivery(service, site.id, id),
    refetchInterval: 2000,
  });
  const delivery = query.data;
  return (
    <dialog ref={dialog} className="confirm roomy log-delivery" aria-labelledby={titleId} onClose={onClose}>
      <div className="stack">
        <div className="row apart">
          <div className="row">
            <h2 id={titleId}>{delivery ? t("log.deliveryTo", { name: delivery.destination }) : t("common.loading")}</h2>
            {delivery && <Tag tone={STATE_TONES[delivery.state]}>{t(`status.state.${delivery.state}`)}</Tag>}
          </div>
          <Button tone="quiet" icon={X} aria-label={t("log.close")} onClick={() => dialog.current?.close()} />
        </div>
        <Loading query={query} />
        {delivery && (
          <>
            <Summary service={service} delivery={delivery} />
            <Actions service={service} delivery={delivery} />
            <Attempts delivery={delivery} />
          </>
        )}
      </div>
    </dialog>
  );
}

function Summary({ service, delivery }: { service: Delivering; delivery: DeliveryDetail }) {
  const kind = useRecordWords().kindOf(service, delivery);
  const { t } = useTranslation();
  const formats = useFormats();
  return (
    <Facts
      facts={[
        [t("log.message"), kind ?? ""],
        [
          t(deliversCards(service) ? "status.cardId" : stayIdOf(service, delivery) ? "log.stayId" : "log.record"),
          delivery.cause ?? delivery.record,
        ],
        [t("log.revision"), formats.number(delivery.revision)],
        [t("log.queued"), formats.exactTime(delivery.queued_at)],
        [t("log.settled"), delivery.settled_at ? formats.exactTime(delivery.settled_at) : ""],
        [t("log.reason"), delivery.reason],
        [t("log.waitsFor"), delivery.waits_for.join(", ").toUpperCase()],
        [t("log.key"), delivery.idempotency_key],
        [t("trail.trace"), delivery.trace_id ?? ""],
      ]}
    />
  );
}

function Actions({ service, delivery }: { service: Delivering; delivery: DeliveryDetail }) {
  const { t } = useTranslation();
  const { site, user } = useSignedIn();
  const [stay, trail] = [stayIdOf(service, delivery), trailOf(service, delivery)];
  const mayOpenStays = actsAs(user, "nurse", "ward");
  const [asking, setAsking] = useState(false);
  const change = useMutation({
    mutationFn: (action: Action) => changeDelivery(service, site.id, delivery.id, action),
    onMutate: () => setAsking(false),
    onSettled: () => queries.invalidateQueries({ queryKey: ["log"] }),
  });
  const { state, attempts, reason } = delivery;
  const keptBack = state === "held" || (state === "dismissed" && attempts === 0 && reason !== "");
  return (
    <>
      <div className="row">
        {[...STOPPABLE, "dismissed"].includes(state) && (
          <Button
            tone="primary"
            icon={RotateCw}
            disabled={change.isPending}
            onClick={() => (keptBack ? setAsking(true) : change.mutate("retry"))}
          >
            {t("log.retry.one")}
          </Button>
        )}
        {STOPPABLE.includes(state) && (
          <Button icon={Ban} disabled={change.isPending} onClick={() => change.mutate("dismiss")}>
            {t("log.dismiss.one")}
          </Button>
        )}
        {stay && mayOpenStays && (
          <LinkButton href={`#/admissions/${stay}`} icon={BedDouble}>
            {t("log.openStay")}
          </LinkButton>
        )}
        {trail && (
          <LinkButton href={trail} icon={Footprints}>
            {t("status.find")}
          </LinkButton>
        )}
        {delivery.trace_url && (
          <LinkButton href={delivery.trace_url} target="_blank" rel="noreferrer" icon={ExternalLink}>
            {t("trail.openTrace")}
          </LinkButton>
        )}
      </div>
      {asking && keptBack && (
        <Notice
          tone="warning"
          title={t("log.keptBack")}
          action={
            <Button tone="danger" onClick={() => change.mutate("retry")}>
              {t("log.release")}
            </Button>
          }
        >
          {reason}
        </Notice>
      )}
      <Failure error={change.error} />
    </>
  );
}

function Attempts({ delivery }: { delivery: DeliveryDetail }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const omitted = delivery.attempts - delivery.log.length;
  return (
    <>
      <h3>{t("log.attempts")}</h3>
      {!delivery.log.length && <p className="soft">{t("log.noAttempts")}</p>}
      {delivery.log.some((attempt) => attempt.remote_words_withheld) && (
        <Notice tone="info">{t("log.withheld")}</Notice>
      )}
      <ul className="log-attempts">
        {[...delivery.log].reverse().map(({ ended_at, seconds, outcome, reason, remote_words }) => (
          <li key={`${ended_at} ${outcome}`}>
            <div className="row">
              <b>{t(`trail.outcome.${outcome}`)}</b>
              <span className="soft">
                {formats.exactTime(ended_at)}
                {seconds !== null && `${dot()}${t("trail.took", { span: formats.latency(seconds) })}`}
              </span>
            </div>
            <p>{reason}</p>
            {remote_words && (
              <figure>
                <figcaption className="soft">{t("log.remoteWords")}</figcaption>
                <blockquote dir="auto">{remote_words}</blockquote>
              </figure>
            )}
          </li>
        ))}
      </ul>
      {omitted > 0 && <p className="soft">{t("trail.omitted", { number: omitted })}</p>}
    </>
  );
}
