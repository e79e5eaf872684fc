import { useMutation, useQuery } from "@tanstack/react-query";
import { TabletSmartphone } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { listSignedInDevices, revokeDevice } from "../../api/signedIn";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { deviceCode, deviceId } from "../../session/device";
import { ConsolePage } from "../ConsolePage";
import { Saved } from "./Fields";
import { useScope } from "./scope";
import { sayFailure } from "./words";

const COLUMNS = [
  "settings.kind.device",
  "tablets.users",
  "tablets.seen",
  "settings.state",
  "settings.actions",
] as const;

export default function SignedInScreen() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { scope, chooser } = useScope();
  const listed = useQuery({ queryKey: ["signed-in-devices", scope], queryFn: () => listSignedInDevices(scope) });
  const [doomed, setDoomed] = useState<string>();
  const revoking = useMutation({
    mutationFn: (id: string) => revokeDevice(scope, id),
    onSuccess: () => listed.refetch(),
  });

  return (
    <ConsolePage title={t("tablets.title")} lead={t("tablets.lead")} actions={chooser}>
      {revoking.error && <Notice tone="danger">{sayFailure(t, revoking.error)}</Notice>}
      {revoking.data && <Saved behind={revoking.data.behind}>{t("tablets.refusedNow")}</Saved>}
      <Loading query={listed} />
      {listed.data?.length === 0 && <Empty icon={TabletSmartphone}>{t("tablets.none")}</Empty>}
      {Boolean(listed.data?.length) && (
        <div className="panel">
          <Table label={t("tablets.title")} columns={COLUMNS.map((column) => t(column))}>
            {listed.data?.map(({ id, agent, usernames, seen_at, revoked }) => (
              <tr key={id}>
                <th scope="row">
                  <bdi>{deviceCode(id)}</bdi>
                  <div className="soft">{id === deviceId() ? t("tablets.own") : agent}</div>
                </th>
                <td>
                  {usernames.map((username) => (
                    <div key={username}>
                      <bdi>{username}</bdi>
                    </div>
                  ))}
                </td>
                <td>{formats.time(seen_at)}</td>
                <td>
                  <Tag tone={revoked ? "warning" : "good"}>
                    {t(revoked ? "settings.tokens.revoked" : "settings.active")}
                  </Tag>
                </td>
                <td>{!revoked && <Button onClick={() => setDoomed(id)}>{t("settings.tokens.revoke")}</Button>}</td>
              </tr>
            ))}
          </Table>
        </div>
      )}
      {doomed && (
        <Confirm
          title={t("tablets.revokeTitle", { code: deviceCode(doomed) })}
          text={t("tablets.revokeText")}
          action={t("settings.tokens.revoke")}
          onCancel={() => setDoomed(undefined)}
          onConfirm={() => {
            revoking.mutate(doomed);
            setDoomed(undefined);
          }}
        />
      )}
    </ConsolePage>
  );
}
