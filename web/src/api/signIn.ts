/** Setting up sign-in. What the first load needs is in `admin.ts`. */

import { answer, api } from "./client";
import type { components } from "./schema";
import type { Credentials } from "./types";

type Schemas = components["schemas"];
export type SavedSignInSettings = Schemas["SavedSignInSettings"];
export type Provider = Schemas["OpenIdProvider"];

const params = { path: { site: "_" } };

export function readSignInSettings() {
  return answer(api.GET("/api/admin/sites/{site}/sign-in", { params }));
}

export function saveSignInSettings(body: Schemas["SignInSettingsBody"]) {
  return answer(api.PUT("/api/admin/sites/{site}/sign-in", { params, body }));
}

export function beginSecondFactor(body: Credentials) {
  return answer(api.POST("/api/admin/session/second-factor", { body }));
}

export function confirmSecondFactor(body: Credentials) {
  return answer(api.POST("/api/admin/session/second-factor/confirm", { body }));
}

export function resetSecondFactor(site: string, username: string) {
  const path = { site, username };
  return answer(api.DELETE("/api/admin/sites/{site}/users/{username}/second-factor", { params: { path } }));
}
