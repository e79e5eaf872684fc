import { useId } from "react";
import { Remark, type Remarks } from "./Field";

interface Props extends Remarks {
  label: string;
  value: string;
  options: { value: string; label: string }[];
  onChange: (value: string) => void;
  disabled?: boolean;
  /** The words of the first option; null where there must be a choice. */
  none?: string | null;
  /** A dialog opens with the focus on it. */
  first?: boolean;
}

/** A `Select` in a form: with a label above, remarks beneath, and a first option that is no choice. */
export function SelectField({ label, value, options, onChange, disabled, first, none = "–", ...remarks }: Props) {
  const id = useId();
  const known = value === "" || options.some((option) => option.value === value);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        className="select"
        value={value}
        disabled={disabled}
        data-first={first}
        onChange={(event) => onChange(event.target.value)}
        aria-invalid={remarks.error ? true : undefined}
        aria-describedby={Object.values(remarks).some(Boolean) ? `${id}-remark` : undefined}
      >
        {none !== null && <option value="">{none}</option>}
        {(known ? options : [...options, { value, label: value }]).map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
      <Remark id={`${id}-remark`} {...remarks} />
    </div>
  );
}
