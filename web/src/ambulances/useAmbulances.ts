import { useMutation, useQuery } from "@tanstack/react-query";
import { listAmbulances, takeOver } from "../api/ambulances";
import { asProblem } from "../api/problem";
import { getVisit } from "../api/triage";
import { go } from "../app/navigation";
import { links } from "../app/route";
import { withCrew } from "../cards/crew";
import { retriageDraft, triageDraft } from "../cards/draft";
import { useDrafts } from "../cards/drafts";
import { actsAs } from "../session/roles";
import { useSignedIn } from "../session/signedIn";

const OFFER_TRIES = 10;

/** The patients who are sent here and whom nobody has taken over. They are never kept on the device. */
export function useAmbulances() {
  const { site, user } = useSignedIn();
  const query = useQuery({
    queryKey: ["ambulances", site.id],
    queryFn: () => listAmbulances(site.id),
    enabled: actsAs(user, "nurse"),
    // A site without regions gets patients only if it is its own dispatch centre.
    refetchInterval: ({ state }) => (site.regions?.length || state.data?.length ? 2000 : 15_000),
  });
  const all = query.data ?? [];
  return { all, waiting: all.filter(({ visit_key }) => !visit_key), stale: query.isError };
}

/** Takes the patient over, as the given visit or a new one, and opens her card. */
export function useTakeOver(runKey: string) {
  const { site } = useSignedIn();
  const { open } = useDrafts();
  const taking = useMutation({
    async mutationFn(visitKey?: string) {
      const taken = await takeOver(site.id, runKey, visitKey);
      return { taken, visit: await getVisit(site.id, taken.visit_key) };
    },
    // The board may know of her a moment before triage does.
    retry: (tries, error) => asProblem(error).code === "ambulance-unknown" && tries < OFFER_TRIES,
    retryDelay: 500,
  });
  // Given to `mutate`, it does not run once she has left the screen: a slow answer must not pull her out of a card.
  const onSuccess = ({ taken, visit }: NonNullable<typeof taking.data>) => {
    const { visit_id, visit_key, ticket, patient, cards, card_id } = visit;
    const last = cards.find(({ id }) => id === card_id);
    if (last?.from_crew?.run_key === runKey && !last.from_crew.undone) return go(links.visit(visit_key));
    const { report } = taken.ambulance;
    const draft = last
      ? retriageDraft(last)
      : triageDraft(visit_id, { visit_key, ticket, patient: patient ?? undefined });
    open(report ? withCrew(draft, report) : draft);
  };
  return {
    busy: taking.isPending,
    error: taking.error,
    take: (visitKey?: string) => taking.mutate(visitKey, { onSuccess }),
  };
}
