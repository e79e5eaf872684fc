import { type FormEvent, useId, useState } from "react";
import { useTranslation } from "react-i18next";
import { saveUser, type User, type UserBody } from "../../api/settings";
import { Confirm } from "../../design/Confirm";
import { Remark } from "../../design/Field";
import { Panel } from "../../design/Panel";
import { Toggles } from "../../design/Toggles";
import { useSignedIn } from "../../session/signedIn";
import { ResetSecondFactor } from "../sign-in/ResetSecondFactor";
import { Fields, FormEnd } from "./Fields";
import { parts, type Spec } from "./form";
import { CLINICIAN, passwordsDiffer, rolesForUsers } from "./people";
import { useForm } from "./useForm";

/** The export's fields 1033 to 1037, but for the family name, which is required. */
const EXPORTED = ["given_names", "title", "specialisations", "licence_number"] as const;

interface Props {
  scope: string;
  existing?: User;
  onSaved: (saved: { behind?: string[] }) => void;
  onCancel: () => void;
}

export function UserForm({ scope, existing, onSaved, onCancel }: Props) {
  const { t } = useTranslation();
  const id = useId();
  const me = useSignedIn().user;
  const [asking, setAsking] = useState(false);
  const specs: Spec[] = [
    existing ? { name: "disabled", kind: "flag" } : { name: "username", empty: "required", shape: "username" },
    { name: "password", kind: "password", empty: existing ? "null" : "required" },
    { name: "password_again", kind: "password" },
    { name: "roles", kind: "list", empty: "required" },
    { name: "given_names", kind: "list" },
    { name: "family_name", empty: "required" },
    ...CLINICIAN,
  ];
  const form = useForm({
    initial: existing ?? {},
    specs: () => specs,
    check: passwordsDiffer,
    save: ({ username, password_again, ...body }: UserBody & { username: string; password_again: string }) =>
      saveUser(scope, existing?.username ?? username, body, !existing),
    onSaved,
  });
  const roles = parts(form.draft.roles ?? "");
  const empty = roles.includes("nurse") ? EXPORTED.filter((name) => !form.draft[name]?.trim()) : [];
  const warnings = Object.fromEntries(empty.map((name) => [name, t("settings.site.wanted")]));
  // What would lock her out altogether, the server refuses.
  const givesUpOwner = existing?.roles.includes("owner") && !roles.includes("owner");
  const ownRisk = existing?.id === me.id && (givesUpOwner ? "ownOwner" : form.draft.password ? "ownPassword" : null);

  function submit(event: FormEvent) {
    event.preventDefault();
    if (ownRisk) setAsking(true);
    else form.submit();
  }

  return (
    <form className="stack settings-form" onSubmit={submit}>
      <Panel title={t("settings.users.account")}>
        <Fields form={form} names={["username", "disabled"]} />
        <div className="stack" data-invalid={Boolean(form.errorOf("roles"))}>
          <Toggles
            label={t("settings.field.roles")}
            options={rolesForUsers(me).map((value) => ({ value, label: t(`role.${value}`) }))}
            chosen={roles}
            onTap={(role) =>
              form.change({ roles: (roles.includes(role) ? roles.filter((r) => r !== role) : [...roles, role]).join() })
            }
          />
          <Remark id={id} error={form.errorOf("roles")} hint={t("settings.hint.roles")} />
        </div>
        {!existing?.single_sign_on && <Fields form={form} names={["password", "password_again"]} />}
        {existing && <p className="soft">{t(existing.single_sign_on ? "sso.user" : "settings.users.keepPassword")}</p>}
        {existing?.second_factor && me.roles.includes("owner") && (
          <ResetSecondFactor scope={scope} username={existing.username} onDone={onSaved} />
        )}
      </Panel>
      <Panel title={t("settings.users.person")}>
        <Fields form={form} names={["family_name", ...EXPORTED]} warnings={warnings} />
      </Panel>
      <FormEnd form={form} onCancel={onCancel} />
      {asking && ownRisk && (
        <Confirm
          title={t("settings.users.ownTitle")}
          text={t(`settings.users.${ownRisk}`)}
          action={t("settings.save")}
          onCancel={() => setAsking(false)}
          onConfirm={() => {
            setAsking(false);
            form.submit();
          }}
        />
      )}
    </form>
  );
}
