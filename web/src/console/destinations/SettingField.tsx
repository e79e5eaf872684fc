import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Button } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { Checkbox, Remark, type Remarks, TextArea, TextField } from "../../design/Field";
import { FileButton } from "../../design/FileButton";
import { Tag } from "../../design/Notice";
import { isMessage, type MessageName } from "../../messages/known";
import type { Control, Setting } from "./kinds";

const MOST_FILE_BYTES = 200_000;
const WIDE: Setting[] = ["url", "proxy"];

/** Options that cannot be shown as they are. */
const OPTION_NAMES: Record<string, MessageName<"destinations.option"> | undefined> = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "bar",
  "\n": "lf",
  "\r\n": "crlf",
  "utf-8-sig": "bom",
  "": "usual",
  true: "yes",
  false: "no",
  original: "original",
  enhanced: "enhanced",
  "enhanced-application": "application",
};

interface Props {
  setting: Setting;
  control: Control;
  value: string;
  /** The server has this secret, and keeps it. */
  stored: boolean;
  error?: string;
  onChange: (value: string) => void;
}

export function SettingField({ setting, control, value, stored, error, onChange }: Props) {
  const { t } = useTranslation();
  const label = t(`destinations.setting.${setting}`);
  const hint = isMessage("destinations.hint", setting) ? t(`destinations.hint.${setting}`) : undefined;
  const field = { label, value, error, hint, onChange };

  if (stored) {
    return (
      <fieldset className="stored" data-invalid={Boolean(error)}>
        <legend>{label}</legend>
        <div className="row">
          <Tag tone="good">{t("destinations.stored")}</Tag>
          <Button onClick={() => onChange("")}>{t("destinations.replace")}</Button>
        </div>
        <Remark id={`${setting}-remark`} error={error} />
      </fieldset>
    );
  }
  if (control.type === "switch") {
    return (
      <div className="wide">
        <Checkbox label={label} checked={value === "true"} onChange={(on) => onChange(String(on))} />
        <Remark id={`${setting}-remark`} error={error} hint={hint} />
      </div>
    );
  }
  if (control.options) {
    const options = control.options.map((option) => {
      const name = OPTION_NAMES[option];
      return { value: option, label: name ? t(`destinations.option.${name}`) : option.toUpperCase() };
    });
    return <Choice {...field} required options={options} />;
  }
  if (control.file) return <FileField {...field} secret={control.secret} />;
  return (
    <div className={WIDE.includes(setting) ? "wide" : undefined}>
      <TextField
        {...field}
        dir="ltr"
        autoCapitalize="none"
        placeholder={control.example}
        inputMode={control.type === "number" ? "decimal" : undefined}
        // Or the browser fills in the admin's own password, which would then go to the hospital's server.
        {...(control.secret && { type: "password", autoComplete: "new-password" })}
      />
    </div>
  );
}

/** A WSDL from an old system may be in the character set that its declaration names. */
function textOf(bytes: ArrayBuffer): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(new TextDecoder("latin1").decode(bytes.slice(0, 200)));
  const text = new TextDecoder(declared?.[1], { fatal: true }).decode(bytes);
  return declared ? text.replace(/encoding=(["'])[\w-]+/, "encoding=$1UTF-8") : text;
}

type FileProps = Remarks & Pick<Props, "value" | "onChange"> & { label: string; secret?: boolean };

function FileField({ secret, ...field }: FileProps) {
  const { t } = useTranslation();
  const [unread, setUnread] = useState<"fileTooLarge" | "fileNotText">();

  function change(text: string) {
    setUnread(undefined);
    field.onChange(text);
  }

  async function take(file: File) {
    if (file.size > MOST_FILE_BYTES) return setUnread("fileTooLarge");
    try {
      change(textOf(await file.arrayBuffer()));
    } catch {
      setUnread("fileNotText");
    }
  }

  return (
    <div className={`wide from-file${secret ? " secret" : ""}`}>
      <TextArea {...field} error={unread ? t(`destinations.${unread}`) : field.error} onChange={change} />
      <FileButton aria-label={`${t("destinations.fromFile")}: ${field.label}`} onFile={take}>
        {t("destinations.fromFile")}
      </FileButton>
    </div>
  );
}
