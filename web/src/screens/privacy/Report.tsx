import { useTranslation } from "react-i18next";
import type { AccessReport, ListedRecord, RecordRef } from "../../api/privacy";
import { sayAction, sayOutcome, sayRoles } from "../../console/audit/words";
import { Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { isMessage } from "../../messages/known";
import { RecordName, Unanswered } from "./records";

const TONES = {
  delivered: "good",
  offered: "good",
  rejected: "warning",
  uncertain: "warning",
  pending: "info",
  withdrawn: "info",
} as const;

export function Report({ report, records }: { report: AccessReport; records: ListedRecord[] }) {
  const { t } = useTranslation();
  const { stamp, exactTime, number } = useFormats();
  const named = (refs: RecordRef[]) =>
    refs.map((ref) => (
      <div key={ref.kind + ref.key}>
        <RecordName record={ref} label={records.find((it) => it.key === ref.key)?.label} />
      </div>
    ));
  const sentHeads = (["when", "recipient", "record", "state"] as const).map((it) => t(`privacy.${it}`));
  const seenHeads = (["who", "reads", "changes", "exports", "first", "last"] as const).map((it) => t(`privacy.${it}`));
  const entryHeads = [t("privacy.when"), t("privacy.who"), t("audit.action"), t("privacy.record")];
  return (
    <>
      <Unanswered services={report.unanswered} />
      <Panel title={t("privacy.sent")}>
        {report.sendings.length ? (
          <Table label={t("privacy.recipient")} columns={sentHeads}>
            {report.sendings.map((it, place) => (
              <tr key={place}>
                <td>{stamp(it.at)}</td>
                <td>
                  <bdi>{it.name}</bdi>
                  <div className="soft">{t(`privacy.to.${it.to}`)}</div>
                </td>
                <td>
                  {named(it.records)}
                  <div className="soft">
                    {isMessage("journey.about", it.what) && t(`journey.about.${it.what}`)}{" "}
                    {it.revision && t("privacy.revision", { number: it.revision })}
                  </div>
                </td>
                <td>
                  <Tag tone={TONES[it.state]}>{t(`privacy.states.${it.state}`)}</Tag>
                </td>
              </tr>
            ))}
          </Table>
        ) : (
          <p className="soft">{t("privacy.nothing")}</p>
        )}
      </Panel>
      <Panel title={t("privacy.seen")}>
        <p className="soft">{t("privacy.limits")}</p>
        <Table label={t("privacy.who")} columns={seenHeads}>
          {report.people.map(({ actor, ...it }) => (
            <tr key={JSON.stringify(actor)}>
              <td title={actor.id}>
                <bdi>{actor.name}</bdi>
                <div className="soft">{sayRoles(t, actor)}</div>
              </td>
              <td>{number(it.reads)}</td>
              <td>{number(it.changes)}</td>
              <td>{number(it.exports)}</td>
              <td>{stamp(it.first_at)}</td>
              <td>{stamp(it.last_at)}</td>
            </tr>
          ))}
        </Table>
        <details className="privacy-entries">
          <summary>{t("privacy.entries")}</summary>
          {report.more && <p className="soft">{t("privacy.onlyNewest")}</p>}
          <Table label={t("privacy.entries")} columns={entryHeads}>
            {report.accesses.map((it, place) => (
              <tr key={place}>
                <td>{exactTime(it.at)}</td>
                <td>
                  <bdi>{it.actor.name}</bdi>
                </td>
                <td>
                  {sayAction(t, it.action)}{" "}
                  {it.outcome !== "done" && <Tag tone="info">{sayOutcome(t, it.outcome)}</Tag>}
                </td>
                <td>{named(it.records)}</td>
              </tr>
            ))}
          </Table>
        </details>
      </Panel>
    </>
  );
}
