import { useTranslation } from "react-i18next";
import { Problem } from "../../api/problem";
import { type Entry, type RegisterName, saveEntry } from "../../api/registers";
import { goInstead } from "../../app/navigation";
import { siteCalendar } from "../../calendar/site";
import { CentralReport } from "../../central/CentralReport";
import { Checkbox, NumberField, TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { SelectField } from "../../design/SelectField";
import { useTerms } from "../../dispatch/terms";
import { useSignedIn } from "../../session/signedIn";
import { fromDraft, toDraft } from "./draft";
import { History } from "./History";
import { type Field, KINDS, to } from "./kinds";
import { SaveBar } from "./SaveBar";
import { useEditing } from "./useEditing";
import { useEntries, useLabel, useNames } from "./useRegisters";

export function EntryPage({ register, id }: { register: RegisterName; id: string | null }) {
  const { t } = useTranslation();
  const query = useEntries(register);
  const entry = query.data?.find((each) => each.id === id);
  if (id === null || entry) return <EntryForm register={register} entry={entry} />;
  return query.isSuccess && !query.isFetching ? (
    <Notice tone="danger">{t("problem.not-found")}</Notice>
  ) : (
    <Loading query={query} />
  );
}

function EntryForm({ register, entry }: { register: RegisterName; entry?: Entry }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const [facilities, terms, label] = [useNames("facilities"), useTerms(), useLabel(register)];
  const { fields, report } = KINDS[register];
  const form = useEditing({
    kind: report,
    newest: toDraft(fields, entry),
    saved: entry,
    async save(draft, revision) {
      const { id, value, faults } = fromDraft(fields, draft);
      if (faults.length) throw new Problem("invalid", 422, faults);
      await saveEntry(site.id, register, id, value, revision);
      if (!entry) goInstead(to.edit(register, id));
    },
  });

  function control({ name, kind, dictionary }: Field) {
    const value = form.draft[name] ?? "";
    const onChange = (text: string) => form.change({ [name]: text });
    const disabled = name === "id" && entry !== undefined;
    const props = { label: label(name), value, onChange, error: form.errorAt(name), disabled };
    switch (kind) {
      case "flag":
        return (
          <Checkbox key={name} label={props.label} checked={value === "true"} onChange={(on) => onChange(String(on))} />
        );
      case "term":
        return <SelectField key={name} {...props} options={terms.options(dictionary ?? "")} />;
      case "facility":
        return <SelectField key={name} {...props} options={facilities.options(value)} />;
      case "sex": {
        const options = (["female", "male"] as const).map((sex) => ({ value: sex, label: t(`registers.${sex}`) }));
        return <SelectField key={name} {...props} options={options} />;
      }
      case "whole":
      case "decimal":
        return <NumberField key={name} {...props} decimal={kind === "decimal"} />;
      case "day":
        return (
          <TextField
            key={name}
            {...props}
            hint={t(siteCalendar() === "jalali" ? "calendar.jalaliShape" : "registers.hint.day")}
          />
        );
      default:
        return (
          <TextField
            key={name}
            {...props}
            hint={(name === "id" || name === "username") && t(`registers.hint.${name}`)}
          />
        );
    }
  }

  return (
    <>
      <form onSubmit={form.submit} noValidate>
        <Panel title={entry ? t("registers.entry", { id: entry.id }) : t("registers.newEntry")}>
          <CentralReport kind={report} id={entry?.id} labelOf={label} />
          <div className="register-fields">{fields.map(control)}</div>
          <SaveBar register={register} form={form} revision={entry?.revision} />
        </Panel>
      </form>
      {entry && <History register={register} entry={entry} />}
    </>
  );
}
