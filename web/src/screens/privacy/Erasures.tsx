import { useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useTranslation } from "react-i18next";
import { type Erasure, listErasures, type RecordRef } from "../../api/privacy";
import { Loading } from "../../design/Loading";
import { Tag } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { useSignedIn } from "../../session/signedIn";
import { RecordName } from "./records";

export function Erasures() {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const list = useQuery({
    queryKey: ["erasures", site],
    queryFn: () => listErasures(site),
    refetchInterval: ({ state }) => (state.data?.some((it) => !it.finished_at) ? 1000 : 30_000),
    gcTime: 0,
  });
  const columns = (["when", "who", "reason", "record", "state"] as const).map((it) => t(`privacy.${it}`));
  return (
    <>
      <Loading query={list} />
      {list.data?.length === 0 && <Empty icon={Trash2}>{t("privacy.noErasures")}</Empty>}
      {!!list.data?.length && (
        <div className="panel">
          <Table label={t("privacy.parts.erasures")} columns={columns}>
            {list.data.map((erasure) => (
              <Row key={erasure.id} erasure={erasure} />
            ))}
          </Table>
        </div>
      )}
    </>
  );
}

function Records({ records }: { records: RecordRef[] }) {
  const { t } = useTranslation();
  const names = records.map((record) => (
    <div key={record.kind + record.key}>
      <RecordName record={record} />
    </div>
  ));
  if (records.length <= 5) return names;
  return (
    <details>
      <summary>{t("privacy.many", { number: records.length })}</summary>
      {names}
    </details>
  );
}

function Row({ erasure }: { erasure: Erasure }) {
  const { t } = useTranslation();
  const { stamp, time } = useFormats();
  const { records, kept, finished_at, behind } = erasure;
  const going = records.filter((record) => !kept.some((it) => it.key === record.key));
  return (
    <tr>
      <td>{stamp(erasure.requested_at)}</td>
      <td>
        <bdi>{erasure.by_retention ? t("privacy.parts.retention") : erasure.requested_by}</bdi>
      </td>
      <td>
        <bdi>{erasure.reason}</bdi>
      </td>
      <td>
        <Records records={going} />
        {kept.length > 0 && <Tag tone="warning">{t("privacy.kept")}</Tag>}
        <Records records={kept} />
      </td>
      <td>
        {finished_at ? (
          <Tag tone={kept.length ? "warning" : "good"}>{t("privacy.finished", { time: time(finished_at) })}</Tag>
        ) : (
          <>
            <Tag tone="info">{t("privacy.running")}</Tag>
            <div className="soft">
              <bdi>{behind.join(", ")}</bdi>
            </div>
          </>
        )}
      </td>
    </tr>
  );
}
