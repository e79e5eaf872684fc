import createClient from "openapi-fetch";
import { deviceKey, noteRevoked } from "../session/device";
import { forget } from "../session/people";
import { expire, useSessionStore } from "../session/store";
import { noteAnswer, noteNoAnswer } from "./link";
import { Problem, problemFrom } from "./problem";
import type { paths } from "./schema";

const TIME_OUT_MS = 20_000;
/** Asked all the time by screens that work without them, so their failure is no sign of a lost link. */
const EXTRAS = /^\/api\/finder\/\{site\}\/(map\/ambulances|nearest-crews|positions\/batch)$/;
/** They take no token, so their refusal says nothing about her session. */
const WAYS_IN = /^\/api\/admin\/session\/(sso|second-factor)/;

/** A request that brings its own signal, as a stream does, decides for itself how long to wait. */
export const api = createClient<paths>({
  cache: "no-store",
  Request: class extends Request {
    constructor(url: RequestInfo | URL, options?: RequestInit) {
      super(url, { ...options, signal: options?.signal ?? AbortSignal.timeout(TIME_OUT_MS) });
    }
  },
});

api.use({
  onRequest({ request, schemaPath }) {
    if (schemaPath.startsWith("/api/admin/")) request.headers.set("Goldenhour-Device", deviceKey());
    const token = !WAYS_IN.test(schemaPath) && useSessionStore.getState().session?.token;
    if (token && !request.headers.has("Authorization")) request.headers.set("Authorization", `Bearer ${token}`);
  },
  async onResponse({ request, response, schemaPath }) {
    if (response.ok || !EXTRAS.test(schemaPath)) noteAnswer(response);
    const token = request.headers.get("Authorization")?.replace("Bearer ", "");
    if (response.status !== 401) return;
    // A proxy's or a Wi-Fi portal's 401 says nothing about her sign-in.
    const { code } = problemFrom(
      response,
      await response
        .clone()
        .json()
        .catch(() => null),
    );
    if (code === "device-revoked") noteRevoked(schemaPath === "/api/admin/session" ? undefined : token);
    if (!token || schemaPath === "/api/admin/session") return;
    const { session } = useSessionStore.getState();
    // Her account has changed, so her old password must not let her in without a network either.
    if (code === "token-revoked" && session?.token === token) forget(session.user.id);
    if (code !== "unreachable") expire(token);
  },
  onError({ error, schemaPath }) {
    if ((error as Error).name !== "AbortError" && !EXTRAS.test(schemaPath)) noteNoAnswer();
  },
});

/** The answer's body, or a thrown `Problem`. A Wi-Fi portal's page is no answer, whatever its status. */
export async function answer<T>(request: Promise<{ data?: T; error?: unknown; response: Response }>): Promise<T> {
  const { data, error, response } = await request.catch(() => {
    throw new Problem("unreachable");
  });
  if (!response.ok) throw problemFrom(response, error);
  if (data === undefined || response.headers.get("Content-Type")?.includes("html")) throw new Problem("unreachable");
  return data;
}
