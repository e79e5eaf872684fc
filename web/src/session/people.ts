/** Who has signed in on this device with a password or has set a PIN, and has not signed out. */

import { create } from "zustand";
import { persist } from "zustand/middleware";
import { serverNow } from "../api/clock";
import type { Sealed } from "./sealed";

/** Her last session, sealed with her PIN or password, to let her in while the server cannot be asked. */
export interface Spare {
  sealed: Sealed | null;
  until: string;
  misses: number;
  missedAt: number;
}

export interface Person {
  id: string;
  username: string;
  name: string;
  /** She is in a crew or dispatches, so the lock screen says that it sounds nothing. */
  onCall?: boolean;
  password: Spare | null;
  pin: Spare | null;
  /** What the server wants with her PIN. */
  device: { token: string; expires_at: string } | null;
}

const STORAGE_KEY = "goldenhour.people";

export const usePeople = create(persist<{ people: Person[] }>(() => ({ people: [] }), { name: STORAGE_KEY }));

addEventListener("storage", (event) => {
  if (event.key === STORAGE_KEY) void usePeople.persist.rehydrate();
});

export function findPerson(id: string): Person | undefined {
  return usePeople.getState().people.find((person) => person.id === id);
}

export function forget(id: string) {
  usePeople.setState(({ people }) => ({ people: people.filter((person) => person.id !== id) }));
}

export function remember(person: Person) {
  usePeople.setState(({ people }) => ({ people: [...people.filter(({ id }) => id !== person.id), person] }));
}

export function amend(id: string, changes: Partial<Person>) {
  const person = findPerson(id);
  if (person) remember({ ...person, ...changes });
}

export function dropOldPeople() {
  const lasts = (until?: string) => Date.parse(until ?? "") > serverNow().getTime();
  const people = usePeople.getState().people.map((person) => ({
    ...person,
    password: lasts(person.password?.until) ? person.password : null,
    pin: lasts(person.pin?.until) && lasts(person.device?.expires_at) ? person.pin : null,
    device: lasts(person.device?.expires_at) ? person.device : null,
  }));
  usePeople.setState({ people: people.filter((person) => person.password || person.device) });
}
