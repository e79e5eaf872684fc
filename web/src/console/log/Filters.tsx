import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import type { LogFilter } from "../../api/deliveryLog";
import { queries } from "../../api/queries";
import { TextField } from "../../design/Field";
import { SelectField } from "../../design/SelectField";
import { STATE_TONES } from "../../screens/status/states";
import { cardIdIn } from "../../screens/status/trail";
import { RangeFields, SearchButtons } from "./fields";
import { momentIn } from "./rules";

type State = keyof typeof STATE_TONES;

export const NO_FILTER = { destination: "", state: "", since: "", until: "", words: "", record: "", resend: "" };
export type Typed = typeof NO_FILTER;

export function filterOf(typed: Typed, timeZone: string): LogFilter {
  return {
    destination: typed.destination || undefined,
    state: (typed.state as State) || undefined,
    since: momentIn(timeZone, typed.since, "since"),
    until: momentIn(timeZone, typed.until, "until"),
    words: typed.words,
    record: cardIdIn(typed.record) || typed.record.trim() || undefined,
    resend: typed.resend || undefined,
  };
}

interface Props {
  applied: Typed;
  destinations: string[];
  onApply: (typed: Typed) => void;
}

export function Filters({ applied, destinations, onApply }: Props) {
  const { t } = useTranslation();
  const [typed, setTyped] = useState(applied);
  const change = (part: Partial<Typed>) => setTyped({ ...typed, ...part });
  const apply = (part: Partial<Typed>) => {
    change(part);
    onApply({ ...typed, ...part });
  };
  const any = { value: "", label: t("log.any") };
  const names = [...new Set([...destinations, typed.destination])].filter(Boolean);

  function submit(event: FormEvent) {
    event.preventDefault();
    onApply(typed);
    // The same search again must still ask again.
    queries.invalidateQueries({ queryKey: ["log", "search"] });
  }

  return (
    <form className="log-fields" onSubmit={submit}>
      <SelectField
        none={null}
        label={t("log.destination")}
        value={typed.destination}
        options={[any, ...names.map((value) => ({ value, label: value }))]}
        onChange={(destination) => apply({ destination })}
      />
      <SelectField
        none={null}
        label={t("log.state")}
        value={typed.state}
        options={[
          any,
          ...(Object.keys(STATE_TONES) as State[]).map((value) => ({ value, label: t(`status.state.${value}`) })),
        ]}
        onChange={(state) => apply({ state })}
      />
      <RangeFields range={typed} onChange={change} />
      <TextField label={t("log.words")} maxLength={255} value={typed.words} onChange={(words) => change({ words })} />
      <TextField
        label={t("status.cardId")}
        maxLength={255}
        value={typed.record}
        onChange={(record) => change({ record })}
      />
      <SearchButtons onClear={() => apply(NO_FILTER)} />
    </form>
  );
}
