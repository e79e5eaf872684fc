import { useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { type ListedRecord, listHolds, type RecordRef } from "../../api/privacy";
import { Notice } from "../../design/Notice";
import { useSignedIn } from "../../session/signedIn";

export function useHolds() {
  const site = useSignedIn().site.id;
  return useQuery({ queryKey: ["holds", site], queryFn: () => listHolds(site) });
}

export function RecordName({ record, label }: { record: RecordRef; label?: string }) {
  const { t } = useTranslation();
  return (
    <span title={record.key}>
      {t(`privacy.kind.${record.kind}`)}{" "}
      <bdi dir="ltr">{label?.length && label.length < 25 ? label : record.key.slice(0, 8)}</bdi>
    </span>
  );
}

export function Unanswered({ services }: { services: string[] }) {
  const { t } = useTranslation();
  if (!services.length) return null;
  return <Notice tone="danger">{t("privacy.unanswered", { services: services.join(", ") })}</Notice>;
}

/** Warns when the records cannot all be one person's. */
export function Mismatch({ records }: { records: ListedRecord[] }) {
  const { t } = useTranslation();
  const differ = (value: (record: ListedRecord) => string | null | undefined) =>
    new Set(records.map(value).filter(Boolean)).size > 1;
  const words = records.map(({ name = "" }) => name.toLowerCase().split(/\s+/).filter(Boolean));
  const strangers = words.some((one) => words.some((other) => one.length && other.length && !shares(one, other)));
  if (!strangers && !differ((it) => it.birth_date) && !differ((it) => it.national_id)) return null;
  return <Notice tone="warning">{t("privacy.mismatch")}</Notice>;
}

/** One name may lack parts of the other. */
function shares(one: string[], other: string[]) {
  return one.every((word) => other.includes(word)) || other.every((word) => one.includes(word));
}
