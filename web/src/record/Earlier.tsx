import { useTranslation } from "react-i18next";
import type { Draft } from "../cards/draft";
import { HISTORY, valuesOf } from "../cards/fields";
import { useValueWords } from "../cards/useValueWords";
import { Facts } from "../design/Facts";
import { Loading } from "../design/Loading";
import { dot } from "../design/marks";
import { Panel } from "../design/Panel";
import { useFormats } from "../messages/formats";
import { fullName } from "../patients/names";
import { standing } from "./history";
import { Trend } from "./Trend";
import { useVisit } from "./useVisit";

/** Beside a retriage's form: the trend up to what she is typing, and what each earlier card said. */
export default function Earlier({ draft }: { draft: Draft }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const words = useValueWords();
  const query = useVisit(draft.visitKey);
  const cards = standing(query.data?.cards ?? []).filter((card) => card.id !== draft.cardId);
  return (
    <Panel title={t("record.earlier")}>
      <Loading query={query} />
      {cards.length > 0 && <Trend cards={cards} now={draft.values} />}
      <div>
        {[...cards].reverse().map((card) => (
          <details key={card.id} className="earlier-card">
            <summary>
              <b>{formats.time(card.triaged_at)}</b>
              {dot()}
              <bdi>{card.history?.symptoms || fullName(card.clinician)}</bdi>
            </summary>
            <Facts
              facts={[...HISTORY, "oxygen" as const].map((name) => [
                t(`field.${name}`),
                words(name, valuesOf(card)[name]),
              ])}
            />
            <p className="soft">{fullName(card.clinician)}</p>
          </details>
        ))}
      </div>
    </Panel>
  );
}
