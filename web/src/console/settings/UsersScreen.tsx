import { useQuery } from "@tanstack/react-query";
import { Plus, Users } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { listUsers, type User } from "../../api/settings";
import { Button } from "../../design/Button";
import { Loading } from "../../design/Loading";
import { Tag } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { fullName } from "../../patients/names";
import { useSignedIn } from "../../session/signedIn";
import { ConsolePage } from "../ConsolePage";
import { Saved } from "./Fields";
import { grantableBy } from "./people";
import { useScope } from "./scope";
import { UserForm } from "./UserForm";

export default function UsersScreen() {
  const { t } = useTranslation();
  const me = useSignedIn().user;
  const { scope, chooser } = useScope();
  const listed = useQuery({ queryKey: ["users", scope], queryFn: () => listUsers(scope) });
  const [editing, setEditing] = useState<User | "new">();
  const [saved, setSaved] = useState<{ behind?: string[] }>();

  function done(answer?: { behind?: string[] }) {
    setSaved(answer);
    setEditing(undefined);
    void listed.refetch();
  }

  if (editing) {
    const existing = editing === "new" ? undefined : editing;
    return (
      <ConsolePage title={existing?.username ?? t("settings.users.add")}>
        <UserForm scope={scope} existing={existing} onSaved={done} onCancel={() => done()} />
      </ConsolePage>
    );
  }
  const columns = [t("settings.field.username"), t("settings.users.person"), t("settings.field.roles")];
  return (
    <ConsolePage
      title={t("settings.users.title")}
      lead={t("settings.users.lead")}
      actions={
        <>
          {chooser}
          <Button tone="primary" icon={Plus} onClick={() => setEditing("new")}>
            {t("settings.users.add")}
          </Button>
        </>
      }
    >
      {saved && <Saved behind={saved.behind}>{t("settings.saved")}</Saved>}
      <Loading query={listed} />
      {listed.data?.length === 0 && <Empty icon={Users}>{t("settings.users.none")}</Empty>}
      {Boolean(listed.data?.length) && (
        <div className="panel">
          <Table label={t("settings.users.title")} columns={[...columns, t("settings.state"), t("settings.actions")]}>
            {listed.data?.map((user) => (
              <tr key={user.id}>
                <th scope="row">{user.username}</th>
                <td>
                  <bdi>{fullName(user)}</bdi>
                </td>
                <td>{user.roles.map((role) => t(`role.${role}`)).join(", ")}</td>
                <td>
                  <Tag tone={user.disabled ? "warning" : "good"}>
                    {t(user.disabled ? "settings.users.disabled" : "settings.active")}
                  </Tag>
                  {user.single_sign_on && <div className="soft">{t("settings.field.single_sign_on")}</div>}
                  {user.second_factor && <div className="soft">{t("settings.field.second_factor")}</div>}
                </td>
                <td>
                  {user.roles.every((role) => grantableBy(me).includes(role)) && (
                    <Button disabled={listed.isFetching} onClick={() => setEditing(user)}>
                      {t("settings.edit")}
                    </Button>
                  )}
                </td>
              </tr>
            ))}
          </Table>
        </div>
      )}
    </ConsolePage>
  );
}
