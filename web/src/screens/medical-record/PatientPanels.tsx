import { useTranslation } from "react-i18next";
import type { EmergencyCall } from "../../api/crew";
import { useCalendar } from "../../calendar/useCalendar";
import { HISTORY, VITALS } from "../../cards/fields";
import { Button } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { NumberField, TextArea, TextField } from "../../design/Field";
import { Panel } from "../../design/Panel";
import { TermField } from "./fields";
import { hasHome } from "./needs";
import type { RecordForm } from "./useRecordForm";
import { valuesOf } from "./values";

interface Props {
  form: RecordForm;
  call?: EmergencyCall;
}

function texts(form: RecordForm, group: string, names: string[]) {
  return names.map((name) => <TextField key={name} dir="auto" {...form.bindInput(`${group}.${name}`)} />);
}

/** Fills a group's empty fields from the call. On request only: a call may have several patients. */
function FromCall({ form, from, children }: Props & { from: Parameters<typeof valuesOf>[0]; children: string }) {
  const known = Object.entries(valuesOf(from)).filter(([path, value]) => value && !form.values[path]);
  if (!known.length) return null;
  return (
    <Button onClick={() => form.change((values) => ({ ...values, ...Object.fromEntries(known) }))}>{children}</Button>
  );
}

export function PatientPanel({ form, call }: Props) {
  const { dayShape } = useCalendar();
  const { t } = useTranslation();
  const sexes = (["female", "male", "unknown"] as const).map((value) => ({ value, label: t(`sex.${value}`) }));
  const named = form.values["patient.family_name"] || form.values["patient.given_name"];
  return (
    <Panel title={t("crew.patient")}>
      {!named && (
        <FromCall form={form} from={{ patient: call?.patient }}>
          {t("medical.patientOfCall")}
        </FromCall>
      )}
      <div className="pairs">{texts(form, "patient", ["family_name", "given_name", "patronymic"])}</div>
      <Choice {...form.bind("patient.sex")} options={sexes} />
      <div className="figures-row">
        {["years", "months", "days"].map((unit) => (
          <NumberField key={unit} {...form.bindInput(`patient.age_${unit}`)} />
        ))}
      </div>
      <div className="pairs">
        <TextField {...form.bindInput("patient.birth_date")} inputMode="decimal" placeholder={dayShape} />
        <TextField {...form.bindInput("patient.phone")} inputMode="tel" />
        <TextField {...form.bindInput("patient.national_id")} />
        <TextField {...form.bindInput("document")} />
      </div>
    </Panel>
  );
}

export function HomePanel({ form, call }: Props) {
  const { t } = useTranslation();
  const troubled = Object.keys(form.values).some((path) => {
    const { error, warning } = path.startsWith("home_address.") ? form.bind(path) : { error: "", warning: "" };
    return error || warning;
  });
  return (
    <Panel title={t("medical.home")}>
      <TermField form={form} path="home_address_source" of="address_source" />
      {!hasHome(form.values) && (
        <FromCall form={form} from={{ home_address: call?.address }}>
          {t("medical.addressOfCall")}
        </FromCall>
      )}
      <div className="pairs">{texts(form, "home_address", ["city", "street", "building", "apartment"])}</div>
      <details open={troubled || Boolean(form.values["home_address.typed"]) || undefined}>
        <summary>{t("medical.moreAddress")}</summary>
        <div className="stack">
          <div className="pairs">
            {texts(form, "home_address", [
              "typed",
              "district",
              "postcode",
              "comment",
              "point.latitude",
              "point.longitude",
            ])}
          </div>
          <TermField form={form} path="home_address.location_type" of="location_type" />
          <TermField form={form} path="home_address.address_type" of="address_type" />
        </div>
      </details>
    </Panel>
  );
}

export function FindingsPanel({ form }: Props) {
  const { t } = useTranslation();
  return (
    <Panel title={t("medical.findings")}>
      <div className="figures-row">
        {VITALS.map((name) => (
          <NumberField
            key={name}
            {...form.bindInput(`vitals.${name}`)}
            unit={t(`unit.${name}`)}
            decimal={name === "temperature"}
          />
        ))}
      </div>
      <div className="pairs">
        {HISTORY.map((name) => (
          <TextArea key={name} {...form.bind(`history.${name}`)} />
        ))}
      </div>
    </Panel>
  );
}
