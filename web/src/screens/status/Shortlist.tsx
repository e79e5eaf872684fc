import { useQueries } from "@tanstack/react-query";
import { Search } from "lucide-react";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { DELIVERING_SERVICES } from "../../api/deliveries";
import { readShortlist, type Shortlist as Which } from "../../api/status";
import { go } from "../../app/navigation";
import { links } from "../../app/route";
import { shortId, trailOf, useRecordWords } from "../../deliveries/records";
import { Button } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { TextField } from "../../design/Field";
import { dot } from "../../design/marks";
import { Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { useFormats } from "../../messages/formats";
import { useSignedIn } from "../../session/signedIn";
import { NoAnswer } from "./Destinations";
import { outcome } from "./outcome";
import { STATE_TONES } from "./states";
import { cardIdIn } from "./trail";

const SHOWN = 20;

/** A delivery without steps to follow leads to the log. */
async function readLinked(service: (typeof DELIVERING_SERVICES)[number], site: string, which: Which) {
  return (await readShortlist(service, site, which)).map((delivery) => {
    const { destination, record } = delivery;
    const inLog = `#/console/log?${new URLSearchParams({ destination, record })}`;
    return { ...delivery, service, href: trailOf(service, delivery) ?? inLog };
  });
}

/** The two ways to a card's steps: its id, or one of its deliveries. */
export function Shortlist() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { kindOf } = useRecordWords();
  const { site } = useSignedIn();
  const [which, setWhich] = useState<Which>("recent");
  const answers = useQueries({
    queries: DELIVERING_SERVICES.map((service) => ({
      queryKey: ["shortlist", service, site.id, which],
      queryFn: () => outcome(readLinked(service, site.id, which)),
      refetchInterval: 5000,
    })),
  });
  const deliveries = answers
    .flatMap(({ data }) => data?.value ?? [])
    .sort((a, b) => (Date.parse(a.queued_at) - Date.parse(b.queued_at)) * (which === "recent" ? -1 : 1))
    .slice(0, SHOWN);

  return (
    <Panel title={t("status.follow")}>
      <FindCard />
      <Choice
        label={t("status.deliveries")}
        required
        value={which}
        options={(["recent", "waiting", "parked"] as const).map((value) => ({
          value,
          label: t(`status.lists.${value}`),
        }))}
        onChange={(value) => setWhich(value as Which)}
      />
      {DELIVERING_SERVICES.filter((_, index) => answers[index]?.data?.error).map((service) => (
        <NoAnswer key={service} service={service} />
      ))}
      {answers.every(({ data }) => data?.value?.length === 0) && <p className="soft">{t("status.noDeliveries")}</p>}
      <ul className="shortlist">
        {deliveries.map(({ id, destination, service, state, queued_at, href, ...named }) => (
          <li key={id}>
            <a href={href}>
              <span>
                <b>{destination}</b>
                <span className="soft">
                  {kindOf(service, named)} <code>{shortId(service, named)}</code>
                  {dot()}
                  {formats.time(queued_at)}
                </span>
              </span>
              <Tag tone={STATE_TONES[state]}>{t(`status.state.${state}`)}</Tag>
            </a>
          </li>
        ))}
      </ul>
      {deliveries.length === SHOWN && (
        <p className="soft">{t(which === "recent" ? "status.newest" : "status.oldest", { number: SHOWN })}</p>
      )}
    </Panel>
  );
}

function FindCard() {
  const { t } = useTranslation();
  const [text, setText] = useState("");
  const [refused, setRefused] = useState<string>();

  function find(event: FormEvent) {
    event.preventDefault();
    const id = cardIdIn(text);
    if (id) go(links.trail(id));
    else setRefused(text);
  }

  return (
    <form className="find-card" onSubmit={find}>
      <TextField
        label={t("status.cardId")}
        value={text}
        onChange={setText}
        error={refused === text ? t("status.notAnId") : undefined}
      />
      <Button type="submit" icon={Search} aria-label={t("status.find")} />
    </form>
  );
}
