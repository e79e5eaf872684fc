import { useMutation, useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { checkVoidNotice, listVoidNotices } from "../../api/record";
import { links } from "../../app/route";
import { Button } from "../../design/Button";
import { dot } from "../../design/marks";
import { Notice, Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";

/** Void cards that the HIS may still show as valid. It takes no room while there are none. */
export function VoidCards() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const query = useQuery({
    queryKey: ["void-notices", site.id],
    queryFn: () => listVoidNotices(site.id),
    refetchInterval: 10_000,
  });
  const checking = useMutation({
    mutationFn: (cardId: string) => checkVoidNotice(site.id, cardId),
    onSuccess: () => query.refetch(),
  });
  if (!query.data?.length) return null;
  const columns = ["ksm_uuid", t("record.notices.voided"), t("record.notices.his")];
  return (
    <Panel title={t("record.notices.title")}>
      {query.data.some(({ checked_at }) => !checked_at) && <Notice tone="warning">{t("record.notices.text")}</Notice>}
      {checking.error && <Notice tone="danger">{sayProblem(t, checking.error)}</Notice>}
      <Table label={t("record.notices.list")} columns={columns}>
        {query.data.map(({ card_id, voided_at, voided_by, checked_at, checked_by }) => (
          <tr key={card_id}>
            <th scope="row">
              <a href={links.trail(card_id)}>
                <code>{card_id}</code>
              </a>
            </th>
            <td>
              {formats.time(voided_at)}
              {dot()}
              <bdi>{voided_by}</bdi>
            </td>
            <td>
              {checked_at ? (
                <Tag tone="good">{t("record.notices.checked", { name: checked_by })}</Tag>
              ) : (
                <Button onClick={() => checking.mutate(card_id)}>{t("record.notices.check")}</Button>
              )}
            </td>
          </tr>
        ))}
      </Table>
    </Panel>
  );
}
