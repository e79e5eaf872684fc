import { useTranslation } from "react-i18next";
import { adviceValueWords } from "../advice/adviceValueWords";
import { dot } from "../design/marks";
import { useFormats } from "../messages/formats";
import { AVPU, type Field, OXYGEN, VITALS } from "./fields";

/** A saved field's value in words, with its unit; empty for no value. */
export function useValueWords() {
  const { t } = useTranslation();
  const formats = useFormats();
  return (field: Field, value: string): string => {
    if (value === "") return "";
    const oneOf = <T extends string>(options: readonly T[]) => options.find((option) => option === value);
    const vital = VITALS.find((name) => name === field);
    const [oxygen, avpu, sex] = [oneOf(OXYGEN), oneOf(AVPU), oneOf(["female", "male", "unknown"] as const)];
    if (vital) return `${formats.number(Number(value))} ${t(`unit.${vital}`)}`;
    if (field === "pain")
      return value === "-1" ? t("pain.unknown") : `${formats.number(Number(value))}/${formats.number(10)}`;
    if (field === "oxygen" && oxygen) return t(`oxygen.${oxygen}`);
    if (field === "avpu" && avpu) return `${avpu}${dot()}${t(`avpu.${avpu}`)}`;
    if (field === "sex" && sex) return t(`sex.${sex}`);
    return field === "national_id_unverified" ? "✓" : (adviceValueWords(t, field, value) ?? value);
  };
}
