import { useQuery } from "@tanstack/react-query";
import { Search, UserSearch } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type ListedRecord, searchPatient } from "../../api/privacy";
import { useCalendar } from "../../calendar/useCalendar";
import { Button } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { sayFieldProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { Actions } from "./Actions";
import { RecordName, Unanswered, useHolds } from "./records";

interface Asked {
  text: string;
  birth_date: string | null;
  /** Counts the searches, so that each one is sent and starts with nothing ticked. */
  number: number;
}

export function FindPatient({ recordKey }: { recordKey: string | null }) {
  const { t } = useTranslation();
  const { parseDay, dayShape } = useCalendar();
  const [text, setText] = useState(recordKey ?? "");
  const [born, setBorn] = useState("");
  const [fault, setFault] = useState<string>();
  const [asked, setAsked] = useState<Asked | null>(recordKey ? { text, birth_date: null, number: 0 } : null);

  function search() {
    const day = parseDay(born);
    setFault("error" in day ? sayFieldProblem(t, { field: "birth_date", code: day.error }) : undefined);
    if ("value" in day) setAsked({ text: text.trim(), birth_date: day.value, number: (asked?.number ?? 0) + 1 });
  }

  return (
    <>
      <form
        className="panel privacy-search"
        onSubmit={(event) => {
          event.preventDefault();
          search();
        }}
      >
        <TextField
          label={t("privacy.text")}
          hint={t("privacy.textHint")}
          value={text}
          onChange={setText}
          maxLength={255}
        />
        <TextField label={t("privacy.born")} hint={dayShape} error={fault} value={born} onChange={setBorn} />
        <Button type="submit" tone="primary" icon={Search} disabled={!(text + born).trim()}>
          {t("privacy.search")}
        </Button>
      </form>
      {asked && <Results key={asked.number} asked={asked} />}
    </>
  );
}

function Results({ asked: { number, ...body } }: { asked: Asked }) {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const [ticked, setTicked] = useState<string[]>([]);
  const found = useQuery({
    queryKey: ["privacy search", site, body, number],
    queryFn: () => searchPatient(site, body),
    // Each search is on the audit trail, and the list must not change under her ticks.
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
    retry: false,
  });
  if (!found.data) return <Loading query={found} />;
  const { records, more, unanswered } = found.data;
  const chosen = records.filter((record) => ticked.includes(idOf(record)));
  const columns = (["record", "when", "patient", "born", "numbers", "notes"] as const).map((it) => t(`privacy.${it}`));
  return (
    <>
      <Unanswered services={unanswered} />
      {more && <Notice tone="warning">{t("privacy.more")}</Notice>}
      {!records.length && !unanswered.length && <Empty icon={UserSearch}>{t("privacy.none")}</Empty>}
      {records.length > 0 && (
        <Panel title={t("privacy.tick")}>
          <Table label={t("privacy.found")} columns={columns}>
            {records.map((record) => (
              <Row
                key={idOf(record)}
                record={record}
                ticked={chosen.includes(record)}
                onTick={(on) => setTicked(on ? [...ticked, idOf(record)] : ticked.filter((it) => it !== idOf(record)))}
              />
            ))}
          </Table>
        </Panel>
      )}
      {chosen.length > 0 && <Actions key={ticked.join()} records={chosen} />}
    </>
  );
}

const idOf = ({ kind, key }: ListedRecord) => `${kind} ${key}`;

function Row({ record, ticked, onTick }: { record: ListedRecord; ticked: boolean; onTick: (on: boolean) => void }) {
  const { t } = useTranslation();
  const formats = useCalendar();
  const held = useHolds().data?.some((hold) => hold.kind === record.kind && hold.key === record.key);
  return (
    <tr>
      <th scope="row">
        <label className="checkbox">
          <input type="checkbox" checked={ticked} onChange={(event) => onTick(event.target.checked)} />
          <RecordName record={record} label={record.label} />
        </label>
      </th>
      <td>{formats.stamp(record.at)}</td>
      <td>
        <bdi>{record.name}</bdi>
      </td>
      <td>{record.birth_date && formats.date(record.birth_date)}</td>
      <td>
        {[...new Set([record.national_id, ...(record.phones ?? [])])].filter(Boolean).map((number) => (
          <div key={number}>
            <bdi dir="ltr">{number}</bdi>
          </div>
        ))}
      </td>
      <td>
        <div className="row">
          {!record.matched && <Tag tone="info">{t("privacy.linked")}</Tag>}
          {record.shared && <Tag tone="warning">{t("privacy.shared")}</Tag>}
          {held && <Tag tone="warning">{t("privacy.held")}</Tag>}
        </div>
      </td>
    </tr>
  );
}
