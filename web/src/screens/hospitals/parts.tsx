import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { serverNow } from "../../api/clock";
import type { Capability, Diversion, Standing } from "../../api/hospitals";
import { asProblem } from "../../api/problem";
import { queries } from "../../api/queries";
import { BackLink } from "../../design/Button";
import { Notice, Tag } from "../../design/Notice";
import { useTick } from "../../design/useTick";
import { useFormats } from "../../messages/formats";
import { isMessage } from "../../messages/known";
import { sayFieldProblem, sayProblem } from "../../messages/problems";

export const RENEW_MS = 5000;

export const renew = () => queries.invalidateQueries({ queryKey: ["hospitals"] });

/** An id may hold any character, so it travels in the query. */
export const pageOf = (page: "one" | "edit", id: string, region?: string) =>
  `#/hospitals/${page}?${new URLSearchParams({ id, ...(region && { region }) })}`;

export const toggled = (keys: string[], key: string) =>
  keys.includes(key) ? keys.filter((each) => each !== key) : [...keys, key];

export function useCapabilityWords(known: Capability[] = []) {
  const { t } = useTranslation();
  const name = (key: string): string =>
    isMessage("hospitals.builtIn", key)
      ? t(`hospitals.builtIn.${key}`)
      : (known.find((each) => each.key === key)?.name ?? key);
  return {
    name,
    options: known.map(({ key }) => ({ value: key, label: name(key) })),
    refused: ({ needs }: Diversion) => (needs?.length ? needs.map(name).join(", ") : t("hospitals.everyone")),
  };
}

export function Heading({ title, children }: { title: string; children?: ReactNode }) {
  const { t } = useTranslation();
  return (
    <div className="row apart">
      <h1>
        <bdi>{title}</bdi>
      </h1>
      <div className="row">
        <BackLink href="#/hospitals">{t("hospitals.title")}</BackLink>
        {children}
      </div>
    </div>
  );
}

export function Failure({ error }: { error: unknown }) {
  const { t } = useTranslation();
  if (!error) return null;
  const { code, errors, outcomeUnknown } = asProblem(error);
  const [fault] = isMessage("problem", code) ? [] : errors;
  const field = fault?.field ?? "";
  return (
    <Notice tone="danger" title={t(outcomeUnknown ? "hospitals.unsure" : "hospitals.notSaved")}>
      {isMessage("hospitals.fields", field) && `${t(`hospitals.fields.${field}`)}: `}
      {fault ? sayFieldProblem(t, fault) : sayProblem(t, error)}
    </Notice>
  );
}

export function ReportAge({ standing: { report, stale, linked } }: { standing: Standing }) {
  const { t } = useTranslation();
  const formats = useFormats();
  useTick(RENEW_MS);
  if (linked) return <Tag tone="good">{t("hospitals.counted")}</Tag>;
  if (!report) return <span className="soft">{t("hospitals.noReport")}</span>;
  const age = formats.duration((serverNow().getTime() - Date.parse(report.at)) / 1000);
  return stale ? <Tag tone="warning">{t("hospitals.stale", { age })}</Tag> : <span>{t("hospitals.ago", { age })}</span>;
}
