import { useTranslation } from "react-i18next";
import type { Span } from "../api/dashboard";
import { siteCalendar } from "../calendar/site";
import { Choice } from "../design/Choice";
import { TextField } from "../design/Field";
import { Loading } from "../design/Loading";
import { sayFieldProblem } from "../messages/problems";
import { PRESETS } from "./spans";
import type { useSpanQuery } from "./useSpanQuery";
import "./figures.css";

const ENDS = ["first_day", "last_day"] as const;

/** It belongs in a page of the class `dashboard`, and also shows that the figures load or have failed to. */
export function SpanPicker<Data>(props: ReturnType<typeof useSpanQuery<Data>>) {
  const { chosen, choose, typed, span, readable, query, faults } = props;
  const { t } = useTranslation();

  function errorOf(end: keyof Span) {
    const fault = span[end]
      ? faults.find(({ field }) => field === end)
      : { field: end, code: siteCalendar() === "jalali" ? "not-a-jalali-date" : "not-a-date" };
    return fault && sayFieldProblem(t, fault);
  }

  return (
    <>
      <div className="span">
        <Choice
          label={t("dashboard.span")}
          required
          options={PRESETS.map((value) => ({ value, label: t(`dashboard.days.${value}`) }))}
          value={typeof chosen === "string" ? chosen : ""}
          onChange={choose}
        />
        {ENDS.map((end) => (
          <TextField
            key={end}
            label={t(`dashboard.${end}`)}
            inputMode="decimal"
            value={typed[end]}
            error={errorOf(end)}
            onChange={(text) => choose({ ...typed, [end]: text })}
          />
        ))}
      </div>
      {readable && !faults.length && <Loading query={query} />}
    </>
  );
}
