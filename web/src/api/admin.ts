import { answer, api } from "./client";
import type { components } from "./schema";
import type { Credentials } from "./types";

export type Arrival = components["schemas"]["Arrival"];

export function signIn(body: Credentials, signal?: AbortSignal) {
  return answer(api.POST("/api/admin/session", { body, signal }));
}

export function readWaysIn() {
  return answer(api.GET("/api/admin/session/ways"));
}

export function startSingleSignOn() {
  return answer(api.POST("/api/admin/session/sso/start"));
}

export async function finishSingleSignOn(body: Arrival) {
  return (await answer(api.POST("/api/admin/session/sso", { body }))).sessions;
}

export function unlock(deviceToken: string, pin: string, signal?: AbortSignal) {
  const headers = { Authorization: `Bearer ${deviceToken}` };
  return answer(api.POST("/api/admin/session/unlock", { body: { pin }, headers, signal }));
}

export function setPin(pin: string, password: string) {
  return answer(api.POST("/api/admin/session/pin", { body: { pin, password } }));
}

/** Does not wait or fail: the PIN is of no use once the tablet has forgotten this token. */
export function removePin(deviceToken: string) {
  const headers = { Authorization: `Bearer ${deviceToken}` };
  api.DELETE("/api/admin/session/pin", { headers, keepalive: true }).catch(() => {});
}

export async function listSites() {
  return (await answer(api.GET("/api/admin/sites"))).sites;
}

/** Does not wait or fail: the tablet forgets the token whether or not the server hears of it. */
export function signOut(token: string) {
  api.DELETE("/api/admin/session", { headers: { Authorization: `Bearer ${token}` }, keepalive: true }).catch(() => {});
}
