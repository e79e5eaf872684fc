import { Pencil, RotateCw, Trash2 } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Problem } from "../api/problem";
import { useDrafts } from "../cards/drafts";
import { fieldOf } from "../cards/fields";
import { isUrgent, type UnsentCard, unsentDraft } from "../cards/unsent";
import { useUnsentCards } from "../cards/useUnsentCards";
import { Button } from "../design/Button";
import { Confirm } from "../design/Confirm";
import { LevelBadge } from "../design/Level";
import { Notice, Tag } from "../design/Notice";
import { Panel } from "../design/Panel";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { sayFieldProblem, sayProblem } from "../messages/problems";
import { readIdentity } from "../patients/identity";
import { PatientLine } from "../patients/PatientLine";
import { actsAs } from "../session/roles";
import { useSignedIn } from "../session/signedIn";
import { outbox, sendAll } from "./deviceOutbox";
import type { Refusal } from "./item";
import "./offline.css";

/** The site's cards that wait on this tablet, whoever wrote them. Nothing while there are none. */
export function UnsentCards({ only }: { only?: string }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const cards = useUnsentCards().filter(({ first }) => first.site === site.id && (!only || first.record === only));
  if (!cards.length) return null;
  return (
    <Panel title={t("offline.unsent", { number: cards.length })}>
      <ul>
        {cards.map((card) => (
          <Row key={card.first.record} card={card} />
        ))}
      </ul>
    </Panel>
  );
}

function Row({ card }: { card: UnsentCard }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { user } = useSignedIn();
  const { open } = useDrafts();
  const [asking, setAsking] = useState<"takeOver" | "discard" | null>(null);
  const { first, last, refusal } = card;
  const { values, kind } = last.note.draft;
  const [nurse, own] = [actsAs(user, "nurse"), last.author.id === user.id];
  const correct = () => open(unsentDraft(card));

  return (
    <li className="unsent-card stack">
      <div className="row apart">
        <PatientLine
          patient={readIdentity(values).patient}
          ticket={values.ticket}
          note={inLine([t(`card.${kind}`), formats.time(last.note.triagedAt), last.author.name])}
        />
        <div className="row">
          <LevelBadge level={Number(values.level)} />
          <Tag tone={refusal ? "danger" : "warning"}>{t(refusal ? "offline.refused" : "offline.waiting")}</Tag>
          {nurse && (own || refusal) && (
            <Button icon={Pencil} onClick={own ? correct : () => setAsking("takeOver")}>
              {t(own ? "visit.correct" : "offline.takeOver")}
            </Button>
          )}
        </div>
      </div>
      {isUrgent(card) && (
        <Notice tone="danger" title={t("offline.nobodySees")}>
          {t("offline.tellSomeone")}
        </Notice>
      )}
      {refusal && (
        <Notice
          tone="warning"
          action={
            nurse && (
              <div className="row">
                <Button tone="quiet" icon={RotateCw} onClick={() => outbox.retry(first.number).then(sendAll)}>
                  {t("offline.sendAgain")}
                </Button>
                <Button tone="quiet" icon={Trash2} onClick={() => setAsking("discard")}>
                  {t("card.discard")}
                </Button>
              </div>
            )
          }
        >
          <Why refusal={refusal} author={first.author.name} />
        </Notice>
      )}
      {asking && (
        <Confirm
          title={t(`offline.${asking}Title`)}
          text={t(`offline.${asking}Text`, { name: last.author.name })}
          action={t(asking === "discard" ? "card.discard" : "offline.takeOver")}
          onConfirm={asking === "discard" ? () => outbox.withdraw(first.number) : correct}
          onCancel={() => setAsking(null)}
        />
      )}
    </li>
  );
}

function Why({ refusal: { code, status, errors }, author }: { refusal: Refusal; author: string }) {
  const { t } = useTranslation();
  if (status === 401) return t("offline.needsAuthor", { name: author });
  if (status === 412) return t("offline.conflict");
  if (!errors.length) return sayProblem(t, new Problem(code, status));
  return errors.map((error) => {
    const field = fieldOf(error);
    return (
      <p key={`${error.field} ${error.code}`}>
        {field ? t(`field.${field}`) : error.field}: {sayFieldProblem(t, error)}
      </p>
    );
  });
}
