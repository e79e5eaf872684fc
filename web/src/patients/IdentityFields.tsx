import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { useCalendar } from "../calendar/useCalendar";
import { Choice } from "../design/Choice";
import { Checkbox, TextField } from "../design/Field";
import { inLine } from "../messages/inline";
import { useSignedIn } from "../session/signedIn";
import { parseDay } from "./dates";
import { doubts, type Identity, type IdentityField } from "./identity";

const LABELS = { pesel: "field.pesel", iran: "field.nationalCode", none: "field.national_id" } as const;

interface Props {
  identity: Identity;
  onEdit: (field: IdentityField, text: string) => void;
  errorOf: (field: IdentityField) => string | undefined;
  /** Says whose word a value is, if not the writer's. */
  sourceOf?: (field: IdentityField) => ReactNode;
}

export function IdentityFields({ identity, onEdit, errorOf, sourceOf }: Props) {
  const { t } = useTranslation();
  const formats = useCalendar();
  const scheme = useSignedIn().site.national_id_scheme ?? "none";
  const doubt = doubts(identity, scheme);
  const born = parseDay(identity.birth_date);
  // Said at once, by the site's calendar: without a network the server could refuse it only much later.
  const unborn = "value" in born && born.value && born.value > formats.today;
  const bind = (field: IdentityField) => ({
    label: t(`field.${field}`),
    value: identity[field],
    error: errorOf(field),
    hint: sourceOf?.(field),
    onChange: (text: string) => onEdit(field, text),
  });

  return (
    <div className="pairs">
      <TextField
        {...bind("national_id")}
        label={t(LABELS[scheme])}
        inputMode={scheme !== "none" && !identity.national_id_unverified ? "numeric" : "text"}
        warning={doubt.invalid ? t(scheme === "iran" ? "identity.invalidCode" : "identity.invalidPesel") : undefined}
      />
      <div className="beside-field">
        <Checkbox
          label={t("field.national_id_unverified")}
          checked={Boolean(identity.national_id_unverified)}
          onChange={(checked) => onEdit("national_id_unverified", checked ? "yes" : "")}
        />
      </div>
      <TextField {...bind("given_names")} autoCapitalize="words" autoCorrect="off" dir="auto" />
      <TextField {...bind("family_name")} autoCapitalize="words" autoCorrect="off" dir="auto" />
      <TextField
        {...bind("birth_date")}
        inputMode="decimal"
        placeholder={formats.dayShape}
        warning={
          unborn
            ? t("invalid.in-the-future")
            : doubt.birth_date
              ? t("identity.peselSays", { value: formats.date(doubt.birth_date) })
              : undefined
        }
        hint={
          "value" in born &&
          born.value && (
            <span>
              {inLine([formats.date(born.value), formats.age(born.value)])} {sourceOf?.("birth_date")}
            </span>
          )
        }
      />
      <Choice
        {...bind("sex")}
        options={(["female", "male", "unknown"] as const).map((value) => ({ value, label: t(`sex.${value}`) }))}
        warning={doubt.sex ? t("identity.peselSays", { value: t(`sex.${doubt.sex}`) }) : undefined}
      />
    </div>
  );
}
