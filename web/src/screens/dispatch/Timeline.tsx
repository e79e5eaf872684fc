import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { memo } from "react";
import { useTranslation } from "react-i18next";
import { type Call, getTimeline } from "../../api/calls";
import { Loading } from "../../design/Loading";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { isMessage } from "../../messages/known";
import { fullName } from "../../patients/names";
import { useSignedIn } from "../../session/signedIn";

export const Timeline = memo(function Timeline({ call }: { call: Call }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const formats = useFormats();
  const query = useQuery({
    queryKey: ["dispatch", site.id, "timeline", call.id, call.revision],
    queryFn: () => getTimeline(site.id, call.id),
    placeholderData: keepPreviousData,
  });
  const lines = (query.data ?? [])
    .map((step, number) => ({ ...step, number, who: step.by ? fullName(step.by) : "" }))
    // Typing is saved every few seconds; one line stands for a run of such saves.
    .filter(
      ({ action, who }, at, all) => action !== "edited" || all[at + 1]?.action !== "edited" || all[at + 1]?.who !== who,
    )
    .reverse();

  return (
    <section className="desk-section">
      <h3>{t("desk.timeline.title")}</h3>
      {!query.data && <Loading query={query} />}
      <ul className="desk-timeline" aria-label={t("desk.timeline.title")}>
        {lines.map(({ number, action, at, who, assignment_id, stage, by_radio, note }) => {
          const job = call.assignments?.find(({ id }) => id === assignment_id);
          const what = [
            job?.call_sign,
            action !== "status" &&
              (isMessage("desk.timeline.action", action) ? t(`desk.timeline.action.${action}`) : action),
            stage && action !== "assigned" && t(`desk.stage.${stage}`),
            action === "released" && job?.released && t(`desk.timeline.release.${job.released}`),
            by_radio && t("desk.timeline.byRadio"),
            note,
          ];
          return (
            <li key={number}>
              <time dateTime={at}>{formats.exactTime(at)}</time>
              <span dir="auto">{inLine(what)}</span>
              <span className="soft">{who}</span>
            </li>
          );
        })}
      </ul>
    </section>
  );
});
