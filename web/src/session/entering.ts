/** Coming and going on a shared device. The server decides whenever it answers; only its silence lets the device. */

import * as admin from "../api/admin";
import { useLink } from "../api/link";
import { asProblem, Problem } from "../api/problem";
import type { Credentials, Session } from "../api/types";
import { dropKept } from "../offline/kept";
import { fullName } from "../patients/names";
import { amend, dropOldPeople, findPerson, forget, type Person, remember, type Spare, usePeople } from "./people";
import { seal, unseal } from "./sealed";
import { end } from "./store";

export const PIN_LENGTH = 6;
/** The server's own limits. */
const GUESSES = 5;
const LONGEST_WAIT_SECONDS = 300;
const NEEDS_MORE = ["code-required", "second-factor-needed", "sso-required"];

/** With a spare at hand, a dead Wi-Fi must not keep her waiting for long. */
function patience(spare: Spare | null | undefined) {
  return spare?.sealed ? AbortSignal.timeout(useLink.getState().lostAt ? 2000 : 6000) : undefined;
}

function isOnCall({ user }: Session) {
  return user.roles.some((role) => role === "crew" || role === "dispatcher");
}

async function spareOf(session: Session, secret: string): Promise<Spare> {
  const until = (session.hand_in ?? session).expires_at;
  return { sealed: await seal(session, secret), until, misses: 0, missedAt: 0 };
}

/** Counts the guess first, so that closing the tab in time gains nothing. */
async function openSpare(id: string, which: "pin" | "password", secret: string): Promise<Session | null> {
  const spare = findPerson(id)?.[which];
  if (!spare?.sealed) throw new Problem("unreachable");
  amend(id, { [which]: { ...spare, misses: spare.misses + 1, missedAt: Date.now() } });
  const session = await unseal<Session>(spare.sealed, secret);
  if (session) amend(id, { [which]: { ...spare, misses: 0 } });
  return session;
}

export async function enterByPassword(credentials: Credentials): Promise<Session> {
  dropOldPeople();
  const known = usePeople.getState().people.findLast(({ username }) => username === credentials.username.toLowerCase());
  let session: Session;
  try {
    session = await admin.signIn(credentials, patience(known?.password));
  } catch (error) {
    // Her password is no longer enough, so it must not be without a network either.
    if (known && NEEDS_MORE.includes(asProblem(error).code)) amend(known.id, { password: null });
    if (!asProblem(error).outcomeUnknown || !known?.password) throw error;
    const { misses, missedAt } = known.password;
    const pause = misses < GUESSES ? 0 : Math.min(15 * 2 ** (misses - GUESSES), LONGEST_WAIT_SECONDS);
    const wait = Math.ceil(pause - Math.abs(Date.now() - missedAt) / 1000);
    if (wait > 0) throw new Problem("too-many-attempts", 429, [], wait);
    const spare = await openSpare(known.id, "password", credentials.password);
    if (!spare) throw new Problem("wrong-credentials", 401);
    return spare;
  }
  const { id, username } = session.user;
  const password = session.user.second_factor ? null : await spareOf(session, credentials.password);
  remember({
    pin: null,
    device: null,
    ...findPerson(id),
    id,
    username,
    name: fullName(session.user) || username,
    onCall: isOnCall(session),
    password,
  });
  return session;
}

export async function enterByPin({ id }: Person, pin: string): Promise<Session> {
  dropOldPeople();
  const ended = () => {
    amend(id, { pin: null, device: null });
    return new Problem("pin-ended", 401);
  };
  const person = findPerson(id);
  if (!person?.device || (person.pin?.misses ?? 0) >= GUESSES) throw ended();
  try {
    const session = await admin.unlock(person.device.token, pin, patience(person.pin));
    amend(id, { pin: await spareOf(session, pin) });
    return session;
  } catch (error) {
    const problem = asProblem(error);
    if (problem.code === "token-revoked") forget(id);
    if (problem.code === "wrong-pin") {
      if (person.pin) amend(id, { pin: { ...person.pin, misses: person.pin.misses + 1 } });
    } else if (problem.status === 401) throw ended();
    else if (!problem.outcomeUnknown) throw problem;
    else {
      const spare = await openSpare(id, "pin", pin);
      if (spare) return spare;
    }
    throw (findPerson(id)?.pin?.misses ?? 0) >= GUESSES ? ended() : new Problem("wrong-pin", 401);
  }
}

export async function choosePin(session: Session, pin: string, password: string) {
  const { id, username } = session.user;
  const device = await admin.setPin(pin, password);
  const spare = await spareOf(session, pin);
  const before = findPerson(id);
  if (before?.device) admin.removePin(before.device.token);
  const name = fullName(session.user) || username;
  remember({ password: null, ...before, id, username, name, onCall: isOnCall(session), pin: spare, device });
}

/** The device forgets her. Her drafts stay hers, and her unsent cards are still sent. */
export function signOut(session: Session) {
  const device = findPerson(session.user.id)?.device;
  if (device) admin.removePin(device.token);
  admin.signOut(session.token);
  forget(session.user.id);
  end();
  if (!usePeople.getState().people.length) dropKept("all");
}
