/** A card that is being written, and the rules by which it becomes what is sent. */

import { lasting, readAssessment } from "../advice/assessment";
import type { FieldProblem } from "../api/problem";
import type { Card, CardContent, Patient } from "../api/types";
import { parseNumber } from "../messages/typed";
import { type Derived, editIdentity, IDENTITY_FIELDS, readIdentity, type Scheme } from "../patients/identity";
import { type CrewMark, stillCrews } from "./crew";
import { byName, FIELDS, type Field, HISTORY, type Values, VITALS, valuesOf } from "./fields";
import { newUuid } from "./uuid";

export interface Draft {
  /** Chosen once, so that no retry can make a second card. */
  cardId: string;
  visitId: string;
  /** Known when the server already has the visit. */
  visitKey?: string;
  /** When the findings were made, if they come from a void card. */
  assessedAt?: string;
  kind: "triage" | "retriage" | "correction";
  /** The saved revision that this one would follow. */
  base: Card | null;
  /** The patient as known before this draft. */
  known: Patient | null;
  values: Values;
  derived: Derived[];
  measured: Card["measured"];
  ecg: Card["ecg"];
  /** Which values are the ambulance crew's. */
  crew?: CrewMark;
  /** The crew's word as the nurse last saw it, to tell what is news. */
  crewSeen?: Partial<Values>;
  /** Why the crew's values were taken off. */
  crewGone?: "undone" | "withdrawn";
  /** Set in surge mode. Without it the server keeps the visit's. */
  incident?: string;
  touched: boolean;
  /** A save went out and no answer came, so the server may have it. */
  unanswered: boolean;
  /** It corrects a version in the outbox, which the server will give this revision. */
  unsent?: { revision: number; triagedAt: string };
  /** By the server's clock, for dropping a forgotten draft. */
  changedAt?: number;
}

export function triageDraft(visitId: string, from: Partial<Card> = {}): Draft {
  return {
    cardId: newUuid(),
    visitId,
    visitKey: from.visit_key,
    kind: "triage",
    base: null,
    known: from.patient ?? null,
    values: valuesOf(from),
    derived: [],
    measured: null,
    ecg: null,
    crew: stillCrews(from.from_crew, () => true),
    touched: false,
    unanswered: false,
  };
}

/** Carries over what does not change in a waiting room. Every finding starts empty, to be assessed again. */
export function retriageDraft(last: Card): Draft {
  const draft = triageDraft(last.visit_id, {
    visit_key: last.visit_key,
    patient: last.patient,
    ticket: last.ticket,
    history: last.history,
    assessment: lasting(last),
  });
  const values = { ...draft.values, symptoms: "" };
  return { ...draft, kind: "retriage", values, crew: stillCrews(last.from_crew, (name) => values[name] !== "") };
}

export function correctionDraft(card: Card): Draft {
  const { id: cardId, measured, ecg } = card;
  return { ...triageDraft(card.visit_id, card), kind: "correction", cardId, base: card, measured, ecg };
}

/** The same values, to be saved as the revision after `card`. */
export function onTopOf(draft: Draft, card: Card): Draft {
  const unsent = draft.unsent && { ...draft.unsent, revision: card.revision };
  return { ...draft, base: card, unanswered: false, unsent };
}

function stillMeasured(measured: Card["measured"], keep: (name: Field) => boolean): Card["measured"] {
  return measured && { ...measured, fields: measured.fields?.filter(keep) };
}

/** A value of the monitor's or the crew's that someone edits becomes a typed one. */
export function edit(draft: Draft, field: Field, text: string, scheme: Scheme): Draft {
  const identityField = IDENTITY_FIELDS.find((name) => name === field);
  const { identity, derived } = identityField
    ? editIdentity(draft.values, draft.derived, identityField, text, scheme)
    : { identity: {}, derived: draft.derived };
  const values = { ...draft.values, ...identity, [field]: text };
  const measured = stillMeasured(draft.measured, (name) => name !== field);
  const crew = stillCrews(draft.crew, (name) => values[name] === draft.values[name]);
  return { ...draft, values, derived, measured, crew, touched: true };
}

/** The body to send, unless there are problems. The server checks ranges; this checks only that it can be read. */
export function readDraft(draft: Draft): { content: CardContent; problems: FieldProblem[] } {
  const { values } = draft;
  const { patient, problems } = readIdentity(values, draft.known);
  const vitals = byName(VITALS, (name) => {
    const parsed = parseNumber(values[name], name === "temperature" ? "decimal" : "whole");
    if ("value" in parsed) return parsed.value;
    problems.push({ field: `vitals.${name}`, code: parsed.error });
    return null;
  });
  if (!values.level) problems.push({ field: "level", code: "level-required" });

  // No registration: it belongs to the visit. A new card gets its time when it is handed in.
  const content: CardContent = {
    visit_id: draft.visitId,
    level: Number(values.level),
    ticket: values.ticket.trim() || null,
    triaged_at: draft.base?.triaged_at ?? draft.assessedAt,
    pain: values.pain === "" ? null : Number(values.pain),
    avpu: (values.avpu || null) as CardContent["avpu"],
    oxygen: (values.oxygen || null) as CardContent["oxygen"],
    patient,
    history: byName(HISTORY, (name) => values[name]),
    vitals,
    measured: draft.measured?.fields?.length || draft.ecg ? draft.measured : null,
    ecg: draft.ecg,
    incident: draft.incident,
    from_crew: draft.crew,
    ...readAssessment(values),
  };
  return { content, problems };
}

export interface Difference {
  field: Field;
  theirs: string;
  /** Both changed it, and the draft still has its own value. */
  clash: boolean;
}

/** Moves a draft onto a revision that someone saved meanwhile: her changes stay, and theirs fill in the rest. */
export function rebase(draft: Draft, latest: Card): { draft: Draft; differences: Difference[] } {
  const [before, theirs, mine] = [valuesOf(draft.base), valuesOf(latest), draft.values];
  const changed = (field: Field) => mine[field] !== before[field];
  const differences = FIELDS.filter((field) => theirs[field] !== before[field] && theirs[field] !== mine[field]).map(
    (field) => ({ field, theirs: theirs[field], clash: changed(field) }),
  );
  const values = byName(FIELDS, (field) => (changed(field) ? mine[field] : theirs[field]));
  const measured = stillMeasured(draft.measured, (field) => values[field] === mine[field]);
  const ecg = JSON.stringify(draft.ecg ?? null) === JSON.stringify(draft.base?.ecg ?? null) ? latest.ecg : draft.ecg;
  const crew = stillCrews(draft.crew, (field) => values[field] === mine[field]);
  const known = latest.patient ?? null;
  return { draft: { ...draft, base: latest, known, values, measured, ecg, crew }, differences };
}
