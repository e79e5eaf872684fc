import { Biohazard } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTranslation } from "react-i18next";
import type { BoardStay, BoardVisit } from "../../api/beds";
import { useCalendar } from "../../calendar/useCalendar";
import { Button, LinkButton } from "../../design/Button";
import { dot } from "../../design/marks";
import { useTick } from "../../design/useTick";
import { counted } from "../../messages/inline";
import { matches, searchable } from "../../messages/typed";
import { type House, needsIsolation } from "./house";
import { useTasks } from "./useTasks";
import type { Task } from "./useWork";
import { bedLinks, useBoardWords, useWait } from "./words";
import "../../design/Level.css";

const AT_FIRST = 20;

interface ListProps<Item> {
  title: string;
  items: Item[];
  /** Without it, an empty list is left out. */
  none?: string;
  shut?: boolean;
  row: (item: Item) => ReactNode;
}

function List<Item extends { id: string }>({ title, items, none, shut, row }: ListProps<Item>) {
  const { t } = useTranslation();
  const [most, setMost] = useState(AT_FIRST);
  if (!items.length && !none) return null;
  return (
    <details className="panel bed-list" open={!shut} aria-label={title}>
      <summary>
        {title} <b>{counted(items.length)}</b>
      </summary>
      {!items.length && <p className="soft">{none}</p>}
      <ul>
        {items.slice(0, most).map((item) => (
          <li key={item.id}>{row(item)}</li>
        ))}
      </ul>
      {items.length > most && (
        <Button tone="quiet" onClick={() => setMost(most + 5 * AT_FIRST)}>
          {t("beds.showMore")}
        </Button>
      )}
    </details>
  );
}

interface Props {
  house: House;
  /** Empty for every ward. */
  wardId: string;
  search: string;
  moving?: string;
  onChoose: (stay: BoardStay) => void;
  onTask: (task: Task) => void;
}

const bySince = (a: { since: string }, b: { since: string }) => Date.parse(a.since) - Date.parse(b.since);

/** The patients who are on their way, have no bed, or have just left one. */
export function Lists({ house, wardId, search, moving, onChoose, onTask }: Props) {
  const { t } = useTranslation();
  const [words, tasks, calendar, wait] = [useBoardWords(house), useTasks(house), useCalendar(), useWait()];
  useTick(20_000);
  const bedOf = (id?: string | null) => house.beds.get(id ?? "");
  const here = (id?: string | null) => !wardId || bedOf(id)?.ward_id === wardId;
  const found = (person: BoardStay | BoardVisit) =>
    !search || matches(search, [person.name ?? "", person.ticket ?? ""]);
  const otherWards = new Set(
    [...house.wards.values()].filter(({ id }) => wardId && id !== wardId).map(({ name }) => searchable(name)),
  );
  const stays = [...house.stays.values()];
  const arriving = stays.filter((stay) => stay.in_transfer && here(stay.held_bed_id) && found(stay));
  const left = stays.filter((stay) => stay.status === "discharged" && here(stay.bed_id) && found(stay));
  const wantsHere = (stay: BoardStay) =>
    stay.held_bed_id ? here(stay.held_bed_id) : !otherWards.has(searchable(stay.wanted_ward ?? ""));
  const waiting = [...stays.filter((stay) => stay.status === "waiting" && wantsHere(stay)), ...house.visits.values()];

  const person = (who: BoardStay | BoardVisit, detail: string, since?: string) => (
    <span className="person">
      <b>
        {who.level && (
          <span className={`level level-${who.level}`}>
            <span className="for-readers">{t("beds.level")} </span>
            {who.level}
          </span>
        )}{" "}
        {words.name(who)}
      </b>{" "}
      <span className="soft">
        {"status" in who && who.precaution && needsIsolation(who) && (
          <span className="precaution">
            <Biohazard size={13} /> {t(`beds.precaution.${who.precaution}`)}
            {(since || detail) && dot()}
          </span>
        )}
        {since && <time dateTime={since}>{wait(since)}</time>}
        {since && detail && dot()}
        {detail}
      </span>
    </span>
  );

  function undoDischarge(stay: BoardStay) {
    // If the bed has been taken since, she picks another.
    if (bedOf(stay.bed_id)?.state === "ready" || !stay.bed_id) onTask(tasks.step(stay, { action: "undo_discharge" }));
    else onChoose(stay);
  }

  return (
    <div className="stack bed-lists">
      <List
        title={t("beds.waiting")}
        none={t("beds.nobodyWaits")}
        items={waiting.filter(found).sort(bySince)}
        row={(who) =>
          "status" in who ? (
            <button type="button" aria-pressed={who.id === moving} onClick={() => onChoose(who)}>
              {person(
                who,
                who.held_bed_id ? t("beds.heldBed", { place: words.place(who.held_bed_id) }) : (who.wanted_ward ?? ""),
                who.since,
              )}
            </button>
          ) : (
            <>
              {person(who, t("beds.fromTriage"), who.since)}
              <LinkButton href={bedLinks.admit({ visit: who.visit_id })}>{t("beds.admitShort")}</LinkButton>
            </>
          )
        }
      />
      <List
        title={t("beds.arriving")}
        items={arriving}
        row={(stay) => (
          <>
            {person(
              stay,
              t("beds.fromTo", { from: words.place(stay.bed_id), to: words.place(stay.held_bed_id) }),
              bedOf(stay.bed_id)?.since,
            )}
            <Button tone="primary" onClick={() => onTask(tasks.step(stay, { action: "arrive" }))}>
              {t("beds.act.arrive")}
            </Button>
          </>
        )}
      />
      <List
        title={t("beds.left")}
        shut
        items={left.sort(bySince).reverse()}
        row={(stay) => (
          <>
            <a href={bedLinks.stay(stay.id)}>
              {person(stay, `${calendar.time(stay.since)}${dot()}${words.place(stay.bed_id)}`)}
            </a>
            <Button onClick={() => undoDischarge(stay)}>{t("beds.act.undo_discharge")}</Button>
          </>
        )}
      />
    </div>
  );
}
