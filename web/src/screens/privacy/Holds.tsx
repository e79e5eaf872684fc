import { useMutation } from "@tanstack/react-query";
import { Scale } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { liftHold, type RecordRef } from "../../api/privacy";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { RecordName, useHolds } from "./records";

export function Holds() {
  const { t } = useTranslation();
  const { stamp } = useFormats();
  const site = useSignedIn().site.id;
  const holds = useHolds();
  const [leaving, setLeaving] = useState<RecordRef | null>(null);
  const lift = useMutation({
    mutationFn: (record: RecordRef) => liftHold(site, record),
    onSettled: () => void holds.refetch(),
  });
  const columns = (["record", "reason", "when", "who"] as const).map((it) => t(`privacy.${it}`));
  return (
    <>
      <p className="soft">{t("privacy.holdText")}</p>
      <Loading query={holds} />
      {lift.error && <Notice tone="danger">{sayProblem(t, lift.error)}</Notice>}
      {holds.data?.length === 0 && <Empty icon={Scale}>{t("privacy.noHolds")}</Empty>}
      {!!holds.data?.length && (
        <div className="panel">
          <Table label={t("privacy.parts.holds")} columns={[...columns, t("audit.action")]}>
            {holds.data.map((hold) => (
              <tr key={hold.kind + hold.key}>
                <th scope="row">
                  <a href={`#/privacy/find?key=${hold.key}`}>
                    <RecordName record={hold} />
                  </a>
                </th>
                <td>
                  <bdi>{hold.reason}</bdi>
                </td>
                <td>{stamp(hold.placed_at)}</td>
                <td>
                  <bdi>{hold.placed_by}</bdi>
                </td>
                <td>
                  <Button onClick={() => setLeaving(hold)}>{t("privacy.lift")}</Button>
                </td>
              </tr>
            ))}
          </Table>
        </div>
      )}
      {leaving && (
        <Confirm
          title={t("privacy.lift")}
          text={t("privacy.liftText")}
          action={t("privacy.lift")}
          onCancel={() => setLeaving(null)}
          onConfirm={() => {
            lift.mutate(leaving);
            setLeaving(null);
          }}
        />
      )}
    </>
  );
}
