import { useEffect, useRef } from "react";
import { useTranslation } from "react-i18next";
import { Choice } from "../../design/Choice";
import { Combo } from "../../design/Combo";
import { Checkbox, TextArea, TextField } from "../../design/Field";
import { SelectField } from "../../design/SelectField";
import { useTerms } from "../../dispatch/terms";
import { searchable } from "../../messages/typed";
import { AddressField } from "./AddressField";
import { PRIORITIES } from "./board";
import { MomentField } from "./controls";
import type { Field } from "./fields";
import { KEYS, Key, useKeys } from "./keys";
import type { Form } from "./useForm";

const FINDINGS = ["normal", "impaired", "absent", "cannot_tell"] as const;
const SEXES = ["male", "female", "unknown"] as const;
const PATIENT_FIELDS: Field[] = [
  "patient.family_name",
  "patient.given_name",
  "patient.patronymic",
  "patient.age_months",
  "patient.age_days",
  "patient.birth_date",
  "patient.national_id",
  "patient.phone",
];
const PLACE_FIELDS: Field[] = [
  "address.city",
  "address.district",
  "address.street",
  "address.building",
  "address.postcode",
  "address.point",
];
const OTHER_FIELDS: Field[] = ["complaint.detail", "complaint.cause"];
const FOLDED: Field[] = [
  ...PATIENT_FIELDS,
  ...PLACE_FIELDS,
  ...OTHER_FIELDS,
  "address.location_type",
  "address.address_type",
  "result",
  "received_at",
];

/** In the order that a call taker asks. What a crew can leave without is folded away. */
export function CallForm({ form }: { form: Form }) {
  const { t } = useTranslation();
  const terms = useTerms();
  const more = useRef<HTMLDetailsElement>(null);
  const { bind, text, type } = form;
  const hiddenTrouble = FOLDED.some((field) => Object.values(form.remarks(field)).some(Boolean));
  useEffect(() => {
    if (hiddenTrouble && more.current) more.current.open = true;
  }, [hiddenTrouble]);
  useKeys({
    ...Object.fromEntries(PRIORITIES.map((priority, at) => [`Alt+${at + 1}`, () => type({ priority })])),
    [KEYS.details]() {
      if (more.current) more.current.open = true;
      more.current?.querySelector("input")?.focus();
    },
  });

  const wanted = searchable(text("complaint.chief"));
  const complaints = terms
    .options("chief_complaint")
    .filter(({ label, wording }) => searchable(`${label} ${wording}`).includes(wanted))
    .map(({ value, label, wording }) => ({
      id: value,
      content: (
        <>
          {wording} {label !== wording && <span className="soft">{label}</span>}
        </>
      ),
      pick: () => type({ "complaint.chief": wording }),
    }));
  const findings = FINDINGS.map((value) => ({ value, label: t(`desk.finding.${value}`) }));
  const priorities = PRIORITIES.map((value, at) => ({
    value,
    className: `priority-${at + 1}`,
    label: (
      <>
        <kbd aria-hidden>Alt+{at + 1}</kbd> {t(`desk.priority.${value}`)}
      </>
    ),
  }));
  const texts = (fields: Field[]) => fields.map((field) => <TextField key={field} dir="auto" {...bind(field)} />);

  return (
    <div className="stack">
      <AddressField form={form} />
      <div className="desk-fields">
        <div className="two">
          <Combo {...bind("complaint.chief")} dir="auto" options={complaints} />
        </div>
        <SelectField {...bind("complaint.consciousness")} options={findings} />
        <SelectField {...bind("complaint.breathing")} options={findings} />
        <TextField {...bind("caller_number")} inputMode="tel" />
        <TextField {...bind("patient.age_years")} inputMode="numeric" />
        <SelectField
          {...bind("patient.sex")}
          options={SEXES.map((value) => ({ value, label: t(`desk.sex.${value}`) }))}
        />
        <TextField {...bind("casualties")} inputMode="numeric" />
        {texts(["address.apartment"])}
        <div className="two">{texts(["address.comment"])}</div>
        <Checkbox
          label={form.label("walk_in")}
          checked={Boolean(text("walk_in"))}
          onChange={(on) => type({ walk_in: on ? "yes" : "" })}
        />
      </div>
      <Choice {...bind("priority")} className="desk-priorities" required options={priorities} />
      <TextArea {...bind("comment")} />
      <details ref={more}>
        <summary>
          {t("desk.keys.details")} <Key of="details" />
        </summary>
        <div className="desk-fields">
          {texts(PATIENT_FIELDS)}
          {texts(PLACE_FIELDS)}
          <SelectField {...bind("address.location_type")} options={terms.options("location_type")} />
          <SelectField {...bind("address.address_type")} options={terms.options("address_type")} />
          {OTHER_FIELDS.map((field) => (
            <div key={field} className="two">
              {texts([field])}
            </div>
          ))}
          <div className="two">
            <SelectField {...bind("result")} options={terms.options("call_result")} />
          </div>
          <div className="two">
            <MomentField {...bind("received_at")} />
          </div>
        </div>
      </details>
    </div>
  );
}
