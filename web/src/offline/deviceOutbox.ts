/** This device's one outbox: how its items reach the server, and how screens see them. */

import { create } from "zustand";
import { noteAnswer, noteNoAnswer, useLink } from "../api/link";
import { Problem } from "../api/problem";
import { useSessionStore } from "../session/store";
import { type Entry, type Item, type Outcome, outcomeOf, SEND_TIME_OUT_MS, UNANSWERED } from "./item";
import { Outbox } from "./outbox";

const RETRY_MS = 5000;
/** How long she looks at "Saving…" before she is told that it waits, with a network and without. */
const PATIENCE_MS = { linked: 10_000, lost: 1000 };

/** Whether the last item that had to wait did so because the server's disk is full. */
export const useDiskFull = create(() => ({ full: false }));

async function sendWith(token: string, entry: Entry): Promise<Outcome> {
  const { url, method, headers, body } = entry.request;
  try {
    const response = await fetch(url, {
      method,
      body,
      headers: { ...headers, "Content-Type": "application/json", Authorization: `Bearer ${token}` },
      redirect: "error",
      signal: AbortSignal.timeout(SEND_TIME_OUT_MS),
    });
    noteAnswer(response);
    const outcome = await outcomeOf(entry, response);
    if ("unanswered" in outcome) useDiskFull.setState({ full: Boolean(outcome.diskFull) });
    return outcome;
  } catch {
    useDiskFull.setState({ full: false });
    noteNoAnswer();
    return UNANSWERED;
  }
}

/** With its author's session, which gets the whole record back, or else with its own credential. Never a colleague's. */
async function send(entry: Entry): Promise<Outcome> {
  const { session } = useSessionStore.getState();
  if (session?.user.id === entry.author.id) {
    const outcome = await sendWith(session.token, entry);
    if (!("refusal" in outcome && outcome.refusal.status === 401)) return outcome;
  }
  return sendWith(entry.credential, entry);
}

const otherTabs = new BroadcastChannel("goldenhour.outbox");
/** Records on their first try, which their own screen still shows as being saved. */
const inHand = new Set<string>();

export const outbox = new Outbox("goldenhour.outbox", send, () => {
  void refresh();
  otherTabs.postMessage(null);
});

/** What waits on this device; null until it has been read. */
export const useUnsent = create<{ items: Item[] | null }>(() => ({ items: null }));

async function refresh() {
  const items = await outbox.all().catch(() => useUnsent.getState().items ?? []);
  useUnsent.setState({ items: items.filter((item) => !inHand.has(item.record)) });
}

/**
 * Stores a request, then tries it. After `unanswered` the outbox has it and goes on trying. A new request that is
 * refused at once does not stay, since its form is still open. Throws if it can be neither stored nor sent.
 */
export async function handIn(entry: Entry, replaces: number[] = []): Promise<Outcome> {
  if (!useUnsent.getState().items?.some((item) => item.record === entry.record)) inHand.add(entry.record);
  try {
    const number = await outbox.add(entry, replaces).catch(() => null);
    if (number === null) {
      // A full disk must not stop triage while there is a network.
      const outcome = await send(entry);
      if ("unanswered" in outcome) throw new Problem("not-stored", 507);
      return outcome;
    }
    const patience = useLink.getState().lostAt ? PATIENCE_MS.lost : PATIENCE_MS.linked;
    const tired = new Promise<Outcome>((resolve) => setTimeout(resolve, patience, UNANSWERED));
    const outcome = await Promise.race([outbox.sendNow(entry.lane, number), tired]);
    if ("refusal" in outcome && !replaces.length) await outbox.withdraw(number);
    // Otherwise a browser that runs short of space may clear the outbox.
    if ("unanswered" in outcome) void navigator.storage?.persist?.().catch(() => {});
    return outcome;
  } finally {
    inHand.delete(entry.record);
    await refresh();
  }
}

export function sendAll() {
  outbox.sendAll().catch(() => {});
}

/** Sends from now on, whoever is signed in, and also while nobody is. */
export function startOutbox() {
  otherTabs.onmessage = refresh;
  void refresh();
  sendAll();
  setInterval(sendAll, RETRY_MS);
  addEventListener("online", sendAll);
  useSessionStore.subscribe(({ session }, before) => {
    if (session?.hand_in && session.token !== before.session?.token)
      outbox.renew(session.user.id, session.hand_in.token).then(sendAll, () => {});
  });
}
