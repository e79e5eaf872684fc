/** A request that waits in the outbox, and the rules for when it is sent and when it may leave. */

import { type FieldProblem, problemFrom } from "../api/problem";

export interface Entry<Note = unknown> {
  /** Tells a screen which items are its own, and so what `note` holds. */
  kind: string;
  /** Items of one lane are sent one at a time, oldest first. */
  lane: string;
  /** A refused item holds back the later items of its record, and nothing else. */
  record: string;
  site: string;
  author: { id: string; name: string };
  /** Proves the author when her session is gone. It leaves the device with the item. */
  credential: string;
  /** Must be safe to repeat, since an answer can be lost. */
  request: { method: string; url: string; headers: Record<string, string>; body: string };
  /** Values that Goldenhour's own answer has, and no other 200 would. */
  receipt: Record<string, string>;
  /** Problem codes that mean "I have this already". */
  repeats: string[];
  note: Note;
}

export interface Refusal {
  code: string;
  status: number;
  errors: FieldProblem[];
}

export interface Item<Note = unknown> extends Entry<Note> {
  number: number;
  /** When a tab began to send it. */
  claimedAt?: number;
  refusal?: Refusal;
}

export type Outcome = { accepted: unknown } | { refusal: Refusal } | { unanswered: true; diskFull?: true };

export const UNANSWERED: Outcome = { unanswered: true };
export const SEND_TIME_OUT_MS = 15_000;
/** A tab that was closed while it sent leaves its claim behind, so a claim ends by itself. */
export const CLAIM_MS = SEND_TIME_OUT_MS + 5000;

/** Of one lane's items, oldest first, the one to send now. */
export function nextOf(lane: Item[], now: number): Item | undefined {
  // By distance, because the device's clock may have been set back.
  if (lane.some(({ claimedAt }) => claimedAt !== undefined && Math.abs(now - claimedAt) < CLAIM_MS)) return undefined;
  const held = new Set<string>();
  for (const item of lane) {
    if (item.refusal) held.add(item.record);
    if (!held.has(item.record)) return item;
  }
  return undefined;
}

/** Anything but Goldenhour's own yes or no, such as a Wi-Fi sign-in page or a proxy's error, is no answer. */
export async function outcomeOf(item: Entry, response: Response): Promise<Outcome> {
  const body = Object(await response.json().catch(() => null));
  if (response.ok) {
    const wanted = Object.entries(item.receipt);
    return wanted.length && wanted.every(([name, value]) => body[name] === value) ? { accepted: body } : UNANSWERED;
  }
  if (body.type !== `urn:goldenhour:${body.code}`) return UNANSWERED;
  if (item.repeats.includes(body.code)) return { accepted: null };
  const { code, status, errors } = problemFrom(response, body);
  if (code === "disk-full") return { unanswered: true, diskFull: true };
  const passing = status >= 500 || status === 408 || status === 429 || code === "body-incomplete";
  return passing ? UNANSWERED : { refusal: { code, status, errors } };
}
