import { answer, api } from "./client";
import type { components } from "./schema";

type Schemas = components["schemas"];

export type Destination = Schemas["DestinationBody"];
export type ListedDestination = Schemas["ListedDestination"];
export type SavedDestination = Schemas["SavedDestination"];
export type ConnectionTest = Schemas["ConnectionTest"];
export type FieldSettings = Record<string, Schemas["FieldSetting"]>;

const ONE = "/api/admin/sites/{site}/destinations/{name}";
/** The server gives a test 20 s, which is also the usual time-out here. */
const TEST_MS = 40_000;

const at = (site: string, name: string) => ({ params: { path: { site, name } } });

export async function listDestinations(site: string) {
  return (await answer(api.GET("/api/admin/sites/{site}/destinations", { params: { path: { site } } }))).destinations;
}

export async function listPausedByRestore(site: string) {
  return (await answer(api.GET("/api/admin/sites/{site}/restored", { params: { path: { site } } }))).destinations;
}

/** Refused if the name is taken. */
export function addDestination(site: string, name: string, body: Destination) {
  return answer(api.POST(ONE, { ...at(site, name), body }));
}

export function saveDestination(site: string, name: string, body: Destination) {
  return answer(api.PUT(ONE, { ...at(site, name), body }));
}

/** Reads the settings anew, so that a colleague's change since the list was drawn is not undone. */
export async function setPaused(site: string, name: string, paused: boolean) {
  return saveDestination(site, name, { ...(await answer(api.GET(ONE, at(site, name)))), paused });
}

export function removeDestination(site: string, name: string) {
  return answer(api.DELETE(ONE, at(site, name)));
}

export function testDestination(site: string, name: string, body: Destination) {
  return answer(api.POST(`${ONE}/test`, { ...at(site, name), body, signal: AbortSignal.timeout(TEST_MS) }));
}

export async function listStoredSecrets(site: string, name: string) {
  return (await answer(api.GET(`${ONE}/stored`, at(site, name)))).secrets;
}

export async function listCardFields(site: string) {
  return (await answer(api.GET("/api/admin/sites/{site}/card-fields", { params: { path: { site } } }))).fields;
}

export function previewCard(site: string, body: Destination) {
  return answer(api.POST("/api/admin/sites/{site}/preview", { params: { path: { site } }, body }));
}
