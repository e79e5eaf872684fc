import { CircleAlert, TriangleAlert } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { useTranslation } from "react-i18next";
import { sayNumber } from "../messages/locale";
import "./Field.css";

export interface Remarks {
  /** Stops the save. */
  error?: string;
  /** Worth a second look, but the form can be saved. */
  warning?: string;
  hint?: ReactNode;
}

/** Shows the most pressing of a control's remarks. */
export function Remark({ id, error, warning, hint }: Remarks & { id: string }) {
  const Icon = error ? CircleAlert : warning ? TriangleAlert : null;
  const text = error ?? warning ?? hint;
  if (!text) return null;
  return (
    <p id={id} className={`remark ${error ? "error" : warning ? "warning" : ""}`} role={Icon ? "alert" : undefined}>
      {Icon && <Icon size={16} />}
      {text}
    </p>
  );
}

interface TextProps extends Remarks {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

function useControl({ value, onChange, error, warning, hint }: Omit<TextProps, "label">) {
  const id = useId();
  const control = {
    id,
    value,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
    "aria-invalid": error ? true : undefined,
    "aria-describedby": error || warning || hint ? `${id}-remark` : undefined,
    // A shared tablet must not offer one patient's details for the next.
    autoComplete: "off",
    // Some browsers send the text to their maker to check its spelling.
    spellCheck: false,
  };
  return { control, remark: <Remark id={`${id}-remark`} error={error} warning={warning} hint={hint} /> };
}

type InputProps = TextProps & { unit?: string } & Omit<ComponentProps<"input">, keyof TextProps>;

export function TextField({ label, unit, value, onChange, error, warning, hint, ...input }: InputProps) {
  const { control, remark } = useControl({ value, onChange, error, warning, hint });
  return (
    <div className="field">
      <label htmlFor={control.id}>
        {label} {unit && <span className="unit">{unit}</span>}
      </label>
      <input dir="auto" {...control} {...input} />
      {remark}
    </div>
  );
}

/** Text, not `type="number"`, which drops a decimal comma and blocks Persian digits. Read it with `parseNumber`. */
export function NumberField({ decimal, ...field }: InputProps & { decimal?: boolean }) {
  const { language } = useTranslation().i18n;
  const [typed, setTyped] = useState<string>();
  // A stored or measured value gets the language's decimal comma. What she typed stays as it is.
  const comma = decimal && field.value !== typed && sayNumber(language, 0.5).includes(",");
  return (
    <TextField
      inputMode={decimal ? "decimal" : "numeric"}
      className="number"
      {...field}
      value={comma ? field.value.replace(".", ",") : field.value}
      onChange={(text) => {
        setTyped(text);
        field.onChange(text);
      }}
    />
  );
}

export function TextArea({ label, letter, ...field }: TextProps & { letter?: string }) {
  const { control, remark } = useControl(field);
  return (
    <div className="field">
      <label htmlFor={control.id}>
        {letter && (
          <span className="letter" aria-hidden>
            {letter}
          </span>
        )}
        {label}
      </label>
      <textarea rows={2} dir="auto" {...control} />
      {remark}
    </div>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange: (checked: boolean) => void }) {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={props.checked} onChange={(event) => props.onChange(event.target.checked)} />
      {props.label}
    </label>
  );
}

export function Select(props: TextProps & { options: { value: string; label: string }[] }) {
  return (
    <select
      className="select"
      aria-label={props.label}
      value={props.value}
      onChange={(event) => props.onChange(event.target.value)}
    >
      {props.options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

/** Brings the first field with an error into view, once React has drawn it. */
export function showFirstError() {
  requestAnimationFrame(() => {
    const field = document.querySelector<HTMLElement>('[aria-invalid="true"], [data-invalid="true"] button');
    field?.focus({ preventScroll: true });
    field?.scrollIntoView({ block: "center" });
  });
}
