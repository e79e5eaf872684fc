import type { Card, Visit } from "../../api/types";
import { withoutCrew } from "../../cards/crew";
import { correctionDraft, type Draft, triageDraft } from "../../cards/draft";
import { HISTORY } from "../../cards/fields";
import { identityOf } from "../../patients/identity";

export type Target = Pick<Visit, "visit_id"> & Partial<Visit>;

/**
 * A new card for the right patient, with a void card's findings and their time. `siblings` are the other cards of the
 * wrong visit: a history that an earlier one has too was carried over from the wrong patient, and stays behind.
 */
export function movedDraft(card: Card, siblings: Card[], to: Target, withIdentity: boolean): Draft {
  const patient = to.patient ?? (withIdentity ? card.patient : undefined);
  const { cardId, visitId, visitKey, known } = triageDraft(to.visit_id, { visit_key: to.visit_key, patient });
  // A crew's word reaches a visit only by its match.
  const findings = withoutCrew(correctionDraft(card));
  const values = { ...findings.values, ...identityOf(patient), ticket: to.ticket ?? "" };
  const earlier = siblings.filter((other) => Date.parse(other.triaged_at) < Date.parse(card.triaged_at));
  for (const name of HISTORY) {
    const carried = earlier.map((other) => other.history?.[name]?.trim()).filter((text) => text !== undefined);
    if (name !== "symptoms" && carried.some((text) => text && values[name].includes(text))) values[name] = "";
  }
  const kind = to.card_id ? "retriage" : "triage";
  const own = { cardId, visitId, visitKey, known, base: null, assessedAt: card.triaged_at, touched: true };
  return { ...findings, ...own, kind, values };
}
