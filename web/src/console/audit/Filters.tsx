import { useQuery } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { type AuditEntry, type AuditSearch, listAuditChoices } from "../../api/audit";
import { TextField } from "../../design/Field";
import { SelectField } from "../../design/SelectField";
import { useSignedIn } from "../../session/signedIn";
import { RangeFields, SearchButtons } from "../log/fields";
import { momentIn } from "../log/rules";
import { sayAction, sayRoles } from "./words";
import "../log/log.css";

const KINDS = ["read", "change", "export", "sign-in", "grant"] as const;
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export const NO_FILTER = { actor: "", kind: "", action: "", since: "", until: "", record: "" };
export type Typed = typeof NO_FILTER;

export function searchOf(typed: Typed, timeZone: string): AuditSearch {
  return {
    actor_id: typed.actor || undefined,
    kind: (typed.kind as AuditEntry["kind"]) || undefined,
    action: typed.action || undefined,
    since: momentIn(timeZone, typed.since, "since"),
    until: momentIn(timeZone, typed.until, "until"),
    record: typed.record.trim() || undefined,
  };
}

export function Filters({ applied, onApply }: { applied: Typed; onApply: (typed: Typed) => void }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const choices = useQuery({ queryKey: ["audit", site.id, "choices"], queryFn: () => listAuditChoices(site.id) }).data;
  const [typed, setTyped] = useState(applied);
  const [shown, setShown] = useState(applied);
  const [faulty, setFaulty] = useState(false);
  if (shown !== applied) {
    setShown(applied);
    setTyped(applied);
    setFaulty(false);
  }
  const change = (part: Partial<Typed>) => setTyped({ ...typed, ...part });
  const any = { value: "", label: t("audit.any") };
  const actors = (choices?.actors ?? []).map((actor) => ({
    value: actor.id ?? "",
    label: `${actor.name} (${sayRoles(t, actor)})`,
  }));
  const actions = (choices?.actions ?? []).map((value) => ({ value, label: sayAction(t, value) }));

  function apply(part: Partial<Typed>) {
    const wanted = { ...typed, ...part };
    const readable = !wanted.record.trim() || UUID.test(wanted.record.trim());
    setTyped(wanted);
    setFaulty(!readable);
    if (readable) onApply(wanted);
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    apply({});
  }

  return (
    <form className="log-fields audit-fields" onSubmit={submit}>
      <SelectField
        none={null}
        label={t("audit.who")}
        value={typed.actor}
        options={[any, ...actors]}
        onChange={(actor) => apply({ actor })}
      />
      <SelectField
        none={null}
        label={t("audit.kind")}
        value={typed.kind}
        options={[any, ...KINDS.map((value) => ({ value, label: t(`audit.kinds.${value}`) }))]}
        onChange={(kind) => apply({ kind })}
      />
      <SelectField
        none={null}
        label={t("audit.action")}
        value={typed.action}
        options={[any, ...actions.sort((a, b) => a.label.localeCompare(b.label))]}
        onChange={(action) => apply({ action })}
      />
      <TextField
        label={t("audit.record")}
        value={typed.record}
        error={faulty ? t("audit.notAKey") : undefined}
        onChange={(record) => change({ record })}
      />
      <RangeFields range={typed} onChange={change} />
      <SearchButtons onClear={() => apply(NO_FILTER)} />
    </form>
  );
}
