import { ChevronDown } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { Card, Delivery } from "../api/types";
import { dot } from "../design/marks";
import { Notice, Tag, type Tone } from "../design/Notice";
import { useFormats } from "../messages/formats";
import { currentDeliveries } from "./status";
import "./Deliveries.css";

const TONES: Record<Delivery["state"], Tone> = {
  waiting: "info",
  sending: "info",
  held: "warning",
  delivered: "good",
  parked: "danger",
  dismissed: "warning",
  replaced: "info",
};

interface Props {
  card: Card;
  deliveries: Delivery[];
  incomplete: boolean;
}

/** Each delivery's state, folded away: an outage is nothing that a nurse has to act on. */
export function Deliveries({ card, deliveries, incomplete }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const current = currentDeliveries(deliveries, card);
  const arrived = current.filter(({ state }) => state === "delivered").length;
  const count = current.length ? t("delivery.count", { arrived, all: current.length }) : t("delivery.none");
  return (
    <details className="deliveries">
      <summary>
        <b>{t("delivery.title")}</b>
        <span className="soft">{incomplete ? t("delivery.unknown") : count}</span>
        <ChevronDown size={20} />
      </summary>
      {incomplete && <Notice tone="warning">{t("delivery.incomplete")}</Notice>}
      <ul>
        {current.map(({ id, destination, state, attempts, reason, settled_at }) => (
          <li key={id} className="row apart">
            <div>
              <b>{destination}</b>
              <p className="soft">
                {state === "delivered" && settled_at && formats.time(settled_at)}
                {state !== "delivered" && attempts > 0 && `${t("delivery.attempts", { attempts })}${dot()}${reason}`}
              </p>
            </div>
            <Tag tone={TONES[state]}>{t(`delivery.${state}`)}</Tag>
          </li>
        ))}
      </ul>
    </details>
  );
}
