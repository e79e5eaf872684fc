import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import type { Provider } from "../../api/signIn";
import type { Role } from "../../api/types";
import { Button } from "../../design/Button";
import { Checkbox, TextArea, TextField } from "../../design/Field";
import { SelectField } from "../../design/SelectField";
import { useSignedIn } from "../../session/signedIn";
import { rolesForUsers } from "../settings/people";
import "./signIn.css";

interface Props {
  provider: Provider;
  onChange: (provider: Provider) => void;
  errorOf: (field: string) => string | undefined;
  /** The secret's field. */
  children: ReactNode;
}

export function ProviderFields({ provider, onChange, errorOf, children }: Props) {
  const { t } = useTranslation();
  const { user, site, sites } = useSignedIn();
  const { rules } = provider;
  const field = (name: Exclude<keyof Provider, "rules" | "fresh_login">) => ({
    label: t(`sso.${name}`),
    value: provider[name] ?? "",
    onChange: (value: string) => onChange({ ...provider, [name]: value }),
    error: errorOf(`provider.${name}`),
  });
  const setRules = (changed: Provider["rules"]) => onChange({ ...provider, rules: changed });
  const roles = rolesForUsers(user).map((value) => ({ value, label: t(`role.${value}`) }));
  const places = [...sites, { id: "_", name: t("settings.wholeInstall") }].map(({ id, name }) => ({
    value: id,
    label: name,
  }));
  return (
    <>
      <div className="pairs">
        <TextField {...field("issuer")} required />
        <TextField {...field("redirect_uri")} hint={t("sso.redirectHint")} required />
        <TextField {...field("client_id")} required />
        {children}
        <TextField {...field("scopes")} />
        <TextField {...field("groups_claim")} required />
      </div>
      <TextArea {...field("ca_certificate")} />
      <Checkbox
        label={t("sso.fresh_login")}
        checked={provider.fresh_login ?? true}
        onChange={(fresh_login) => onChange({ ...provider, fresh_login })}
      />
      <h3>{t("sso.rules")}</h3>
      <p className="soft">{t("sso.rulesHint")}</p>
      {rules.map((rule, at) => {
        const change = (part: Partial<typeof rule>) => setRules(rules.with(at, { ...rule, ...part }));
        return (
          <div key={at} className="group-rule">
            <TextField label={t("sso.group")} value={rule.group} onChange={(group) => change({ group })} required />
            <SelectField
              label={t("sso.role")}
              value={rule.role}
              options={roles}
              none={null}
              onChange={(role) => change({ role: role as Role })}
            />
            <SelectField
              label={t("signIn.site")}
              value={rule.site}
              options={places}
              none={null}
              onChange={(id) => change({ site: id })}
            />
            <Button disabled={rules.length === 1} onClick={() => setRules(rules.toSpliced(at, 1))}>
              {t("sso.remove")}
            </Button>
          </div>
        );
      })}
      <div>
        <Button icon={Plus} onClick={() => setRules([...rules, { group: "", role: "nurse", site: site.id }])}>
          {t("sso.addRule")}
        </Button>
      </div>
    </>
  );
}
