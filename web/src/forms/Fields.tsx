import { Plus, Trash2 } from "lucide-react";
import { useId } from "react";
import { useTranslation } from "react-i18next";
import { useCalendar } from "../calendar/useCalendar";
import { type Coded, CodedPicker, CodePicker } from "../codes/CodePicker";
import { Button } from "../design/Button";
import { Choice } from "../design/Choice";
import { Checkbox, NumberField, Remark, type Remarks, TextArea, TextField } from "../design/Field";
import { SelectField } from "../design/SelectField";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { labelOf } from "./labels";
import { BedSelect, WardSelect } from "./places";
import { type Doc, isTyped, join, parseTyped, type Spec, tidy, valueAt } from "./values";
import "./forms.css";

export interface Form {
  doc: Doc;
  set: (path: string, value: unknown) => void;
  /** With `inside`, also those of the paths below it. */
  remarks: (path: string, inside: boolean) => Remarks;
}

/** More options than this go into a list. */
const MOST_BUTTONS = 4;

export function Fields({ fields, form, outer = "" }: { fields: Spec[]; form: Form; outer?: string }) {
  return (
    <div className="pairs form-fields">
      {fields.map((spec) => {
        const Control = spec.kind === "group" || spec.kind === "list" ? Group : Leaf;
        return <Control key={spec.path} spec={spec} form={form} path={join(outer, spec.path)} />;
      })}
    </div>
  );
}

interface Props {
  spec: Spec;
  form: Form;
  path: string;
}

function Group({ spec, form, path }: Props) {
  const { t } = useTranslation();
  const id = useId();
  if (!("fields" in spec)) return null;
  const label = labelOf(t, spec.label ?? path);
  const rows = spec.kind === "list" ? ((valueAt(form.doc, path) ?? []) as Doc[]) : [];
  return (
    <fieldset className="form-group whole-row stack" aria-describedby={id}>
      <legend>{label}</legend>
      <Remark id={id} {...form.remarks(path, false)} />
      {spec.kind === "group" && <Fields fields={spec.fields} form={form} outer={path} />}
      {[...rows.keys()].map((index) => (
        <div key={index} className="form-row">
          <div className="stack">
            <Remark id={`${id}-${index}`} {...form.remarks(join(path, index), false)} />
            <Fields fields={spec.fields} form={form} outer={join(path, index)} />
          </div>
          <Button
            tone="quiet"
            icon={Trash2}
            aria-label={t("form.remove", { what: `${label} ${index + 1}` })}
            onClick={() =>
              form.set(
                path,
                rows.filter((_, at) => at !== index),
              )
            }
          />
        </div>
      ))}
      {spec.kind === "list" && rows.length < spec.most && rows.every(tidy) && (
        <div className="row">
          <Button icon={Plus} aria-label={`${t("form.add")}: ${label}`} onClick={() => form.set(path, [...rows, {}])}>
            {t("form.add")}
          </Button>
        </div>
      )}
    </fieldset>
  );
}

function Leaf({ spec, form, path }: Props) {
  const { t } = useTranslation();
  const calendar = useCalendar();
  const formats = useFormats();
  const held = valueAt(form.doc, path);
  const onChange = (value: unknown) => form.set(path, value);
  const field = {
    label: labelOf(t, spec.label ?? path),
    value: String(held ?? ""),
    onChange,
    ...form.remarks(path, true),
  };
  const typed = (write: (value: string) => string) => ({
    ...field,
    value: isTyped(held) ? held.typed : field.value && write(field.value),
    onChange: (text: string) => onChange({ typed: text }),
  });
  const parsed = isTyped(held) ? parseTyped(spec, held.typed, calendar) : { value: held };
  const understood = "value" in parsed && typeof parsed.value === "string" ? parsed.value : "";

  switch (spec.kind) {
    case "remark":
      return (
        <div className="whole-row">
          <TextArea {...field} />
        </div>
      );
    case "flag":
      return <Checkbox label={field.label} checked={Boolean(held)} onChange={onChange} />;
    case "names":
      return <TextField {...typed(() => (held as string[]).join(" "))} autoCapitalize="words" autoCorrect="off" />;
    case "whole":
    case "decimal":
      return <NumberField {...typed(String)} unit={spec.unit} decimal={spec.kind === "decimal"} />;
    case "clock":
      return <TextField {...typed((time) => time.slice(0, 5))} inputMode="decimal" placeholder={t("form.clock")} />;
    case "day": {
      const age = understood && path.endsWith("birth_date") && formats.age(understood);
      const hint = understood && inLine([formats.date(understood), age]);
      return (
        <TextField
          {...typed(calendar.writeDay)}
          inputMode="decimal"
          placeholder={calendar.dayShape}
          hint={hint || field.hint}
        />
      );
    }
    case "moment": {
      const hint = isTyped(held) && understood && calendar.writeMoment(understood);
      return (
        <TextField
          {...typed(calendar.writeMoment)}
          placeholder={t("form.moment", { day: calendar.dayShape })}
          hint={hint || field.hint}
        />
      );
    }
    case "code":
      return <CodePicker {...field} table={spec.table} />;
    case "coded":
      return <CodedPicker {...field} table={spec.table} value={(held ?? {}) as Coded} />;
    case "bed":
      return <BedSelect {...field} any={spec.any} />;
    case "ward":
      return <WardSelect {...field} />;
    case "choice": {
      const labels: Record<string, string> = t(`formOption.${spec.options}`, { returnObjects: true });
      const options = Object.entries(labels)
        .filter(([value]) => value !== spec.without)
        .map(([value, label]) => ({ value, label }));
      const Control = options.length > MOST_BUTTONS ? SelectField : Choice;
      return <Control {...field} options={options} />;
    }
    default:
      return <TextField {...field} autoCorrect="off" />;
  }
}
