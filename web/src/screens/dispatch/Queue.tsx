import { Copy } from "lucide-react";
import { memo } from "react";
import { useTranslation } from "react-i18next";
import { useShallow } from "zustand/react/shallow";
import type { BoardCall } from "../../api/calls";
import { counted, inLine } from "../../messages/inline";
import { addressLine, byUrgency, needsCrew, PRIORITIES, priorityOf, workingJobs } from "./board";
import { useDesk, useDeskPart } from "./desk";
import { shownText, unsavedFields } from "./draft";
import { focusOn, KEYS, Key, useKeys, walkRows } from "./keys";
import { PriorityBadge, Since } from "./parts";

export const Queue = memo(function Queue() {
  const { t } = useTranslation();
  const open = useDeskPart((state) => state.open);
  const loaded = useDeskPart((state) => state.connection > 0);
  const calls = [...open.values()].sort(byUrgency);
  useKeys({ [KEYS.queueList]: () => focusOn(".desk-queue [data-row]") });
  const groups = [
    ["waiting", calls.filter(({ call }) => needsCrew(call))],
    ["working", calls.filter(({ call }) => !needsCrew(call))],
  ] as const;
  return (
    <section className="desk-pane desk-queue" aria-label={t("desk.keys.queueList")} onKeyDown={walkRows}>
      <header>
        <h2 className="desk-grows">{t("desk.keys.queueList")}</h2>
        <Key of="queueList" />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus */}
      <div className="desk-rows" tabIndex={0}>
        <Unsaved />
        {loaded &&
          groups.map(([name, entries]) => (
            <section key={name} aria-label={t(`desk.queue.${name}`)}>
              <h3>
                {t(`desk.queue.${name}`)} <span>{counted(entries.length)}</span>
              </h3>
              {entries.map((entry) => (
                <CallRow key={entry.call.id} entry={entry} />
              ))}
            </section>
          ))}
      </div>
    </section>
  );
});

const CallRow = memo(function CallRow({ entry: { call, duplicates } }: { entry: BoardCall }) {
  const { t } = useTranslation();
  const desk = useDesk();
  const selected = useDeskPart((state) => state.selected === call.id);
  const crews = workingJobs(call).map((job) => job.call_sign);
  return (
    <button
      type="button"
      className={`desk-call-row priority-${PRIORITIES.indexOf(priorityOf(call)) + 1}`}
      data-row
      tabIndex={-1}
      aria-current={selected}
      onClick={() => desk.setState({ selected: call.id })}
    >
      <span className="line">
        <b>{call.number}</b>
        <PriorityBadge call={call} />
        <span className="desk-grows cut" dir="auto">
          {call.complaint?.chief}
        </span>
        <Since moment={call.received_at} seconds={needsCrew(call)} />
      </span>
      <span className="cut" dir="auto">
        {call.walk_in ? t("desk.field.walk_in") : addressLine(call.address) || t("desk.queue.noAddress")}
      </span>
      <span className="line soft">
        <span className="desk-grows cut">{inLine([crews.join(", "), t(`desk.stage.${call.stage}`)])}</span>
        {duplicates.length > 0 && (
          <span className="desk-badge status-on_break">
            <Copy size={12} /> {t("desk.duplicates.flag")}
          </span>
        )}
      </span>
    </button>
  );
});

/** Calls with typing that the server lacks, so that leaving one never hides it. */
function Unsaved() {
  const { t } = useTranslation();
  const desk = useDesk();
  const drafts = useDeskPart(
    useShallow(({ drafts, selected }) =>
      Object.values(drafts).filter((draft) => draft.id !== selected && unsavedFields(draft).length),
    ),
  );
  if (!drafts.length) return null;
  return (
    <section aria-label={t("desk.queue.unsaved")}>
      <h3>
        {t("desk.queue.unsaved")} <span>{counted(drafts.length)}</span>
      </h3>
      {drafts.map((draft) => (
        <button
          key={draft.id}
          type="button"
          className="desk-call-row priority-3"
          data-row
          tabIndex={-1}
          onClick={() => desk.setState({ selected: draft.id })}
        >
          <span className="cut">{inLine(unsavedFields(draft).map((field) => shownText(draft, undefined, field)))}</span>
        </button>
      ))}
    </section>
  );
}
