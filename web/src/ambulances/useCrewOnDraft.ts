import { useEffect } from "react";
import { withCrew, withoutCrew } from "../cards/crew";
import type { Draft } from "../cards/draft";
import { useDrafts } from "../cards/drafts";
import { useVisit } from "../record/useVisit";

/** Keeps a draft true to its visit's match: the crew's values come with it, and go when it ends. */
export function useCrewOnDraft(draft: Draft) {
  const { change } = useDrafts();
  const query = useVisit(draft.visitKey);
  // What the device has kept may be from before the match.
  const visit = query.isFetchedAfterMount && query.isSuccess ? query.data : undefined;
  const { cardId, crew, kind, unanswered } = draft;

  useEffect(() => {
    if (!visit || unanswered) return;
    const { ambulance, cards } = visit;
    const report = ambulance?.report;
    const saved = cards.some(({ from_crew }) => from_crew?.run_key === ambulance?.run_key && !from_crew?.undone);
    if (crew && crew.run_key !== ambulance?.run_key) change(cardId, (now) => withoutCrew(now, "undone"));
    else if (crew && ambulance?.state === "withdrawn" && !saved) change(cardId, (now) => withoutCrew(now, "withdrawn"));
    else if (!crew && report && kind !== "correction" && !saved) change(cardId, (now) => withCrew(now, report));
  }, [visit, cardId, crew, kind, unanswered, change]);

  return visit?.ambulance;
}

/** For a draft that is not on the screen. */
export function CrewWatch({ draft }: { draft: Draft }) {
  useCrewOnDraft(draft);
  return null;
}
