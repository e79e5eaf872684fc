/** What this tablet or browser is to the server, and what it does on hearing that it was revoked. */

import { newUuid } from "../cards/uuid";
import { useSessionStore } from "./store";

const KEY = "goldenhour.device";
/** The token with which it asks whether it is revoked. */
const CHECK = "goldenhour.device-check";
/** There from the erasing to the next sign-in. */
const ERASED = "goldenhour.device-erased";
const CHECK_MS = 60_000;
/** Credentials, drafts and kept answers. The outbox and a dispatcher's unsent typing may be a record's only copy. */
const DOOMED = /^goldenhour\.(session|people|display|device|device-check|(\w+-)?drafts|kept\..*)$/s;

let unstoredKey: string | undefined;
let erased = false;

export function deviceKey(): string {
  const stored = localStorage.getItem(KEY);
  if (stored) return stored;
  unstoredKey ??= newUuid();
  store(KEY, unstoredKey);
  return unstoredKey;
}

function store(name: string, value: string) {
  try {
    localStorage.setItem(name, value);
  } catch {
    // Full storage must not stop a sign-in.
  }
}

function deviceOf(token: string | null | undefined): string | undefined {
  try {
    return JSON.parse(atob(`${token?.split(".")[1]}`.replace(/-/g, "+").replace(/_/g, "/"))).device;
  } catch {
    return undefined;
  }
}

/** Known from its first sign-in on. */
export const deviceId = () => deviceOf(localStorage.getItem(CHECK));
export const deviceCode = (id: string) => id.slice(0, 8);
export const wasErased = () => localStorage.getItem(ERASED) !== null;

function removeDoomed() {
  for (const name of Object.keys(localStorage)) if (DOOMED.test(name)) localStorage.removeItem(name);
}

/** Reloading empties the memory too. Until then, an answer on its way can put something back. */
function eraseAndReload() {
  erased = true;
  useSessionStore.setState({ session: null, expiredFor: null, lockedFor: null });
  removeDoomed();
  store(ERASED, newUuid());
  addEventListener("pagehide", removeDoomed);
  // The address may name a visit.
  history.replaceState(null, "", location.pathname);
  location.reload();
}

/** `token` is the refused one; without it a sign-in was refused. One from before an earlier erasing says nothing. */
export function noteRevoked(token?: string) {
  if (!erased && (!token || deviceOf(token) === deviceId())) eraseAndReload();
}

/** Not through `api`: a silent `admin` is no lost link, and this token's end is not the session's. */
async function check() {
  const token = localStorage.getItem(CHECK);
  if (!token) return;
  const response = await fetch("/api/admin/session/device", {
    headers: { Authorization: `Bearer ${token}` },
    cache: "no-store",
    redirect: "error",
    signal: AbortSignal.timeout(CHECK_MS / 2),
  });
  if (response.status === 401 && (await response.json()).code === "device-revoked") noteRevoked(token);
}

export function startDeviceCheck() {
  const ask = () => void check().catch(() => {});
  ask();
  setInterval(ask, CHECK_MS);
  addEventListener("online", ask);
  useSessionStore.subscribe(({ session }, before) => {
    if (erased || !session?.device || session.token === before.session?.token) return;
    store(CHECK, session.device.token);
    localStorage.removeItem(ERASED);
  });
  addEventListener("storage", ({ key, newValue }) => {
    if (key !== ERASED || !newValue || erased) return;
    // Another tab has erased the storage, and this one's memory must not fill it again.
    erased = true;
    location.reload();
  });
}
