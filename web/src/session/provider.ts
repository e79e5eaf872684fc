/** The trip to the OpenID provider and back. */

import * as admin from "../api/admin";
import { lock, useSessionStore } from "./store";

const STORAGE_KEY = "goldenhour.departure";

/** The device is locked meanwhile, since anyone may come back. */
export async function leaveForProvider() {
  const { url, ticket } = await admin.startSingleSignOn();
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ ticket, from: location.hash }));
  lock();
  location.assign(url);
}

/** Puts the address that she left from in place of the provider's answer, before anything is drawn. */
function readArrival(): admin.Arrival | undefined {
  const said = [location.search, location.hash]
    .map((part) => new URLSearchParams(part.slice(1)))
    .find((each) => each.has("state") && (each.has("code") || each.has("error")));
  if (!said || location.hash.startsWith("#/")) return undefined;
  const { ticket = "", from = "" } = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
  sessionStorage.removeItem(STORAGE_KEY);
  history.replaceState(null, "", location.pathname + from);
  // Someone has signed in at another tab. Kept, this answer would open the next lock screen by itself.
  if (useSessionStore.getState().session) return undefined;
  const [state, code] = [said.get("state") ?? "", said.get("code") ?? ""];
  return { ticket, state, code, iss: said.get("iss"), error: said.get("error") };
}

let arrival = readArrival();

/** Gives it once. */
export function takeArrival() {
  const taken = arrival;
  arrival = undefined;
  return taken;
}
