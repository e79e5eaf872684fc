import { useId } from "react";
import { useTranslation } from "react-i18next";
import { Button } from "../../design/Button";
import { Checkbox, Remark, type Remarks, TextArea, TextField } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { SelectField } from "../../design/SelectField";
import { isMessage } from "../../messages/known";
import type { Draft, FieldName, Spec } from "./form";
import type { Form } from "./useForm";
import "./settings.css";

function Control({ form, spec, warning }: { form: Form; spec: Spec; warning?: string }) {
  const { t } = useTranslation();
  const id = useId();
  const { name, kind, options, suggestions } = spec;
  const hint = isMessage("settings.hint", name) ? t(`settings.hint.${name}`) : undefined;
  const remarks: Remarks = { error: form.errorOf(name), warning, hint };
  const label = t(`settings.field.${name}`);
  const value = form.draft[name] ?? "";
  const onChange = (typed: string) => form.change({ [name]: typed });

  if (kind === "flag") {
    return (
      <div className="settings-wide">
        <Checkbox label={label} checked={Boolean(value)} onChange={(on) => onChange(on ? "true" : "")} />
        <Remark id={id} {...remarks} />
      </div>
    );
  }
  const field = { label, value, onChange, ...remarks };
  if (options) return <SelectField {...field} options={options} none={null} />;
  if (kind === "pairs" || kind === "lines") return <TextArea {...field} />;
  if (kind === "password") return <TextField {...field} type="password" autoComplete="new-password" />;
  return (
    <div>
      <TextField
        {...field}
        list={suggestions && id}
        autoCapitalize={spec.shape && "none"}
        inputMode={kind === "whole" ? "numeric" : kind === "decimal" ? "decimal" : undefined}
      />
      {suggestions && (
        <datalist id={id}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </div>
  );
}

/** Those of the named fields that the form has in use; without names, all of them. */
export function Fields({ form, names, warnings }: { form: Form; names?: FieldName[]; warnings?: Draft }) {
  return (
    <div className="pairs">
      {form.specs
        .filter(({ name }) => names?.includes(name) ?? true)
        .map((spec) => (
          <Control key={spec.name} form={form} spec={spec} warning={warnings?.[spec.name]} />
        ))}
    </div>
  );
}

export function FormEnd({ form, action, onCancel }: { form: Form; action?: string; onCancel?: () => void }) {
  const { t } = useTranslation();
  return (
    <>
      {form.failure && <Notice tone="danger">{form.failure}</Notice>}
      <div className="row">
        <Button type="submit" tone="primary" disabled={form.saving.isPending}>
          {action ?? t("settings.save")}
        </Button>
        {onCancel && <Button onClick={onCancel}>{t("common.cancel")}</Button>}
      </div>
    </>
  );
}

/** `behind` names the services that have not confirmed the change: the answer was a 202. */
export function Saved({ behind, children }: { behind?: string[]; children: string }) {
  const { t } = useTranslation();
  if (!behind?.length) return <Notice tone="good">{children}</Notice>;
  return (
    <Notice tone="warning" title={t("settings.notInForce")}>
      {t("settings.behind", { services: behind.join(", ") })}
    </Notice>
  );
}
