import { useInfiniteQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { readHistory } from "../../api/settings";
import { Button } from "../../design/Button";
import { Select } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { ConsolePage } from "../ConsolePage";
import { ChangeCells } from "./ChangeCells";
import { useScope } from "./scope";

const KINDS = ["site", "destination", "monitor", "user", "token", "device", "alerts", "sign-in"] as const;
const COLUMNS = ["when", "who", "what", "change"] as const;

export default function HistoryScreen() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { scope, chooser } = useScope();
  const [kind, setKind] = useState("");
  const history = useInfiniteQuery({
    queryKey: ["setting-history", scope, kind],
    queryFn: ({ pageParam }) => readHistory(scope, { kind: kind || undefined, before: pageParam || undefined }),
    initialPageParam: 0,
    getNextPageParam: (page) => page.next,
  });
  const entries = history.data?.pages.flatMap((page) => page.entries);
  const kinds = KINDS.map((value) => ({ value, label: t(`settings.kind.${value}`) }));
  return (
    <ConsolePage
      title={t("settings.history.title")}
      lead={t("settings.history.lead")}
      actions={
        <>
          {chooser}
          <Select
            label={t("settings.history.what")}
            value={kind}
            options={[{ value: "", label: t("settings.history.everything") }, ...kinds]}
            onChange={setKind}
          />
        </>
      }
    >
      <Loading query={history} />
      {entries?.length === 0 && <Empty icon={History}>{t("settings.history.none")}</Empty>}
      {Boolean(entries?.length) && (
        <div className="panel">
          <Table label={t("settings.history.title")} columns={COLUMNS.map((each) => t(`settings.history.${each}`))}>
            {entries?.map((entry) => (
              <tr key={entry.id} className="settings-change">
                <th scope="row">{formats.exactTime(entry.at)}</th>
                <td title={entry.by_id}>
                  <bdi>{entry.by_name || t("settings.history.server")}</bdi>
                  {entry.by_id.startsWith("token:") && <div className="soft">{t("settings.kind.token")}</div>}
                </td>
                <ChangeCells change={entry} />
              </tr>
            ))}
          </Table>
        </div>
      )}
      {history.hasNextPage && (
        <div>
          <Button disabled={history.isFetching} onClick={() => history.fetchNextPage()}>
            {t("settings.history.older")}
          </Button>
        </div>
      )}
    </ConsolePage>
  );
}
