/** What goes from an ambulance's crew onto a card, and off it again. */

import type { CrewReport } from "../api/ambulances";
import type { Card } from "../api/types";
import type { Draft } from "./draft";
import { type Field, HISTORY, PRESSURES, type Values, VITALS, valuesOf } from "./fields";

export type CrewMark = NonNullable<Card["from_crew"]>;

const NAMING = ["given_names", "family_name", "birth_date", "national_id"] as const;
const CREW_FIELDS = [...NAMING, "sex", ...HISTORY, ...VITALS] as const;

const among = (names: readonly Field[] | undefined, name: Field) => Boolean(names?.includes(name));

export const isCrews = (mark: CrewMark | null | undefined, name: Field) => among(mark?.fields, name);

export function stillCrews(mark: CrewMark | null | undefined, keep: (name: Field) => boolean): CrewMark | undefined {
  return mark && !mark.undone ? { ...mark, fields: mark.fields?.filter(keep) } : undefined;
}

/** Where the crew says what the card does not. `seen` is what the nurse has already been shown. */
export function crewNews(values: Values, mark: Draft["crew"] | null, report: CrewReport, seen?: Draft["crewSeen"]) {
  const said = valuesOf(report);
  return CREW_FIELDS.filter((name) => {
    if (said[name] === values[name]) return false;
    if (seen) return said[name] !== (seen[name] ?? "");
    if (isCrews(mark, name)) return true;
    if (name === "allergies") return !values[name].includes(said[name]);
    // Findings are made anew for each card, so an empty one lacks nothing.
    return !values[name] && name !== "symptoms" && !among(VITALS, name);
  });
}

/** Never replaces the nurse's own value, and mixes neither two identities nor two blood pressures. */
export function withCrew(draft: Draft, report: CrewReport, wanted: readonly Field[] = CREW_FIELDS): Draft {
  const said = valuesOf(report);
  const hers = (name: Field) => draft.values[name].trim() !== "" && !isCrews(draft.crew, name);
  // Once the crew's identity is on the card, a corrected spelling does not make it another person's.
  const named = NAMING.some(hers) && !NAMING.some((name) => isCrews(draft.crew, name));
  const blocked = (name: Field) =>
    hers(name) || (named && among([...NAMING, "sex"], name)) || (among(PRESSURES, name) && PRESSURES.some(hers));
  const taken = wanted.filter((name) => !blocked(name));
  const values = { ...draft.values };
  for (const name of taken) values[name] = said[name];
  if (taken.includes("national_id")) values.national_id_unverified = said.national_id_unverified;
  const fields = CREW_FIELDS.filter((name) => values[name] && (taken.includes(name) || isCrews(draft.crew, name)));
  const vitals_at = (VITALS.some((name) => taken.includes(name)) ? report.from_crew : draft.crew)?.vitals_at;
  return {
    ...draft,
    values,
    known: taken.includes("given_names") ? report.patient : draft.known,
    derived: draft.derived.filter((name) => !taken.includes(name)),
    crew: { ...report.from_crew, fields, vitals_at },
    crewSeen: Object.fromEntries(fields.map((name) => [name, values[name]])),
    crewGone: undefined,
  };
}

/** Takes the news that the nurse has been shown. */
export function withCrewNews(draft: Draft, report: CrewReport): Draft {
  const news = crewNews(draft.values, draft.crew, report, draft.crewSeen);
  return { ...withCrew(draft, report, news), crewSeen: valuesOf(report), touched: true };
}

export function withoutCrew(draft: Draft, why?: Draft["crewGone"]): Draft {
  const values = { ...draft.values };
  for (const name of draft.crew?.fields ?? []) values[name] = "";
  if (!values.national_id) values.national_id_unverified = "";
  const known = NAMING.some((name) => isCrews(draft.crew, name)) ? null : draft.known;
  return { ...draft, values, known, crew: undefined, crewSeen: undefined, crewGone: why };
}
