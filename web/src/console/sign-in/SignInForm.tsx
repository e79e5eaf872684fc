import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { asProblem } from "../../api/problem";
import { type Provider, type SavedSignInSettings, saveSignInSettings } from "../../api/signIn";
import { Button } from "../../design/Button";
import { Checkbox, showFirstError, TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { SelectField } from "../../design/SelectField";
import { sayFieldProblem, sayProblem } from "../../messages/problems";
import { ProviderFields } from "./ProviderFields";

function newProvider(site: string): Provider {
  return {
    issuer: "",
    client_id: "",
    redirect_uri: location.origin + location.pathname,
    scopes: "openid profile",
    groups_claim: "groups",
    rules: [{ group: "", role: "nurse", site }],
    fresh_login: true,
    ca_certificate: "",
  };
}

export function SignInForm({ saved, siteId }: { saved: SavedSignInSettings; siteId: string }) {
  const { t } = useTranslation();
  const [on, setOn] = useState(Boolean(saved.settings.provider));
  const [provider, setProvider] = useState(saved.settings.provider ?? newProvider(siteId));
  const [secret, setSecret] = useState("");
  const [required, setRequired] = useState(Boolean(saved.settings.require_single_sign_on));
  const [emergency, setEmergency] = useState(saved.settings.emergency_accounts ?? []);
  const [secondFactor, setSecondFactor] = useState(Boolean(saved.settings.require_second_factor));
  const saving = useMutation({
    mutationFn: saveSignInSettings,
    onSuccess: () => setSecret(""),
    onError: showFirstError,
  });

  function errorOf(name: string) {
    const fault = saving.error && asProblem(saving.error).errors.find(({ field }) => field === name);
    if (!fault) return undefined;
    // The server's words say which of the provider's answers was wrong, and how.
    const more = fault.code === "sso-unreachable" || fault.code === "sso-misfit" ? ` ${fault.detail}` : "";
    return sayFieldProblem(t, fault) + more;
  }

  const body = {
    provider: on ? provider : null,
    client_secret: secret || null,
    require_single_sign_on: on && required,
    emergency_accounts: emergency,
    require_second_factor: secondFactor,
  };
  const isSaved =
    saving.isSuccess && JSON.stringify(body) === JSON.stringify({ ...saving.variables, client_secret: null });

  function submit(event: FormEvent) {
    event.preventDefault();
    saving.mutate(body);
  }

  const accounts = saved.local_accounts.map(({ id, site, username, disabled }) => ({
    value: id,
    label: `${username} (${site === "_" ? t("settings.wholeInstall") : site})`,
    disabled,
  }));
  return (
    <form className="stack" onSubmit={submit}>
      <Panel title={t("ways.provider")}>
        <Checkbox label={t("sso.on")} checked={on} onChange={setOn} />
        {on && (
          <ProviderFields provider={provider} onChange={setProvider} errorOf={errorOf}>
            <TextField
              label={t("sso.client_secret")}
              type="password"
              autoComplete="new-password"
              value={secret}
              onChange={setSecret}
              hint={t("sso.secretHint")}
              error={errorOf("client_secret")}
            />
          </ProviderFields>
        )}
      </Panel>
      <Panel title={t("sso.passwords")}>
        {on && <Checkbox label={t("sso.require")} checked={required} onChange={setRequired} />}
        <Checkbox label={t("sso.requireFactor")} checked={secondFactor} onChange={setSecondFactor} />
        <SelectField
          label={t("sso.addEmergency")}
          value=""
          options={accounts.filter(({ value, disabled }) => !disabled && !emergency.includes(value))}
          onChange={(id) => setEmergency([...emergency, id])}
          hint={t("sso.emergencyHint")}
          error={errorOf("emergency_accounts")}
        />
        {accounts
          .filter(({ value }) => emergency.includes(value))
          .map(({ value, label }) => (
            <div key={value} className="row apart">
              <bdi>{label}</bdi>
              <Button onClick={() => setEmergency(emergency.filter((id) => id !== value))}>{t("sso.remove")}</Button>
            </div>
          ))}
      </Panel>
      {saving.error && <Notice tone="danger">{sayProblem(t, saving.error)}</Notice>}
      {isSaved && <Notice tone="good">{t("settings.saved")}</Notice>}
      <div>
        <Button type="submit" tone="primary" disabled={saving.isPending}>
          {t("settings.save")}
        </Button>
      </div>
    </form>
  );
}
