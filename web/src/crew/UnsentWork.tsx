import { Pencil, RotateCw, Trash2 } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Problem } from "../api/problem";
import { Button, LinkButton } from "../design/Button";
import { Confirm } from "../design/Confirm";
import { Notice, Tag } from "../design/Notice";
import { Panel } from "../design/Panel";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { sayProblem } from "../messages/problems";
import { outbox, sendAll, useUnsent } from "../offline/deviceOutbox";
import type { Refusal } from "../offline/item";
import { useSignedIn } from "../session/signedIn";
import { patientName } from "./words";
import { isWork, recordLink, type Work } from "./work";

/** The site's statuses, emergencies and medical records that wait on this device. Nothing while there are none. */
export default function UnsentWork({ onlyRefused }: { onlyRefused?: boolean }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const all = (useUnsent((state) => state.items) ?? []).filter(isWork).filter((item) => item.site === site.id);
  const firsts = all.filter((item) => all.find(({ record }) => record === item.record) === item);
  const shown = firsts.filter((item) => !onlyRefused || item.refusal);
  if (!shown.length) return null;
  return (
    <Panel title={t("offline.unsent", { number: shown.length })}>
      <ul>
        {shown.map((item) => (
          <Row key={item.number} item={item} />
        ))}
      </ul>
    </Panel>
  );
}

function Row({ item }: { item: Work }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [discarding, setDiscarding] = useState(false);
  const { refusal, author, number } = item;
  const call = item.kind !== "crew-emergency" && item.note.callNumber;
  const detail = item.kind === "medical-record" ? patientName(item.note.values) : formats.time(item.note.at);
  const title =
    item.kind === "crew-tap"
      ? t(`crew.step.${item.note.step}`)
      : t(item.kind === "medical-record" ? "medical.title" : "crew.emergency");

  return (
    <li className="unsent-card stack">
      <div className="row apart">
        <div>
          <b>{title}</b>
          <p className="soft">{inLine([call && t("crew.call", { number: call }), detail, author.name])}</p>
        </div>
        <div className="row">
          <Tag tone={refusal ? "danger" : "warning"}>{t(refusal ? "offline.refused" : "offline.waiting")}</Tag>
          {item.kind === "medical-record" && (
            <LinkButton icon={Pencil} href={recordLink(item.note)}>
              {t("visit.correct")}
            </LinkButton>
          )}
        </div>
      </div>
      {refusal && (
        <>
          <Notice tone="warning">
            <WhyRefused refusal={refusal} author={author.name} />
            {item.kind !== "medical-record" && <p>{t("crew.useRadio")}</p>}
          </Notice>
          <div className="row">
            <Button tone="quiet" icon={RotateCw} onClick={() => outbox.retry(number).then(sendAll)}>
              {t("offline.sendAgain")}
            </Button>
            <Button tone="quiet" icon={Trash2} onClick={() => setDiscarding(true)}>
              {t("crew.discard")}
            </Button>
          </div>
        </>
      )}
      {discarding && (
        <Confirm
          title={t("crew.discardTitle")}
          text={t("crew.discardText", { name: author.name })}
          action={t("crew.discard")}
          onConfirm={() => outbox.withdraw(number)}
          onCancel={() => setDiscarding(false)}
        />
      )}
    </li>
  );
}

function WhyRefused({ refusal: { code, status, errors }, author }: { refusal: Refusal; author: string }) {
  const { t } = useTranslation();
  if (status === 401) return t("offline.needsAuthor", { name: author });
  if (status === 412) return t("medical.conflict");
  return errors.length ? t("medical.refusedValue") : sayProblem(t, new Problem(code, status));
}
