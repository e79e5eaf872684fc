import { answer, api } from "./client";
import { Problem, problemFrom } from "./problem";
import type { components } from "./schema";

type Schemas = components["schemas"];
export type RecordRef = Schemas["RecordRef"];
export type ListedRecord = Schemas["ListedRecord"];
export type AccessReport = Schemas["AccessReport"];
export type Erasure = Schemas["Erasure"];

const BASE = "/api/admin/sites/{site}/privacy";
const at = (site: string) => ({ params: { path: { site } } });
/** These wait for every service, and say which did not answer. */
const patiently = (site: string, seconds = 90) => ({ ...at(site), signal: AbortSignal.timeout(seconds * 1000) });
const onlyRefs = (records: RecordRef[]) => records.map(({ kind, key }) => ({ kind, key }));

export function searchPatient(site: string, body: Schemas["PatientSearch"]) {
  return answer(api.POST(`${BASE}/search`, { ...patiently(site), body }));
}

export function reportOn(site: string, records: RecordRef[]) {
  return answer(api.POST(`${BASE}/report`, { ...patiently(site), body: { records: onlyRefs(records) } }));
}

export async function exportRecords(site: string, wanted: Schemas["PatientExport"]) {
  const body = { ...wanted, records: onlyRefs(wanted.records) };
  const request = api.POST(`${BASE}/export`, { ...patiently(site, 300), body, parseAs: "blob" });
  const file = await answer(request);
  const name = (await request).response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1];
  return { file, name: name ?? "patient-data.zip" };
}

export async function listHolds(site: string) {
  return (await answer(api.GET(`${BASE}/holds`, at(site)))).holds;
}

export function placeHold(site: string, { kind, key }: RecordRef, reason: string) {
  return answer(api.PUT(`${BASE}/holds/{kind}/{key}`, { params: { path: { site, kind, key } }, body: { reason } }));
}

export async function liftHold(site: string, { kind, key }: RecordRef) {
  const request = api.DELETE(`${BASE}/holds/{kind}/{key}`, { params: { path: { site, kind, key } } });
  const { response, error } = await request.catch(() => {
    throw new Problem("unreachable");
  });
  if (response.status !== 204) throw problemFrom(response, error);
}

export async function listErasures(site: string) {
  return (await answer(api.GET(`${BASE}/erasures`, at(site)))).erasures;
}

export function eraseRecords(site: string, erasure_id: string, records: RecordRef[], reason: string) {
  const params = { path: { site, erasure_id } };
  const body = { records: onlyRefs(records), reason };
  return answer(api.PUT(`${BASE}/erasures/{erasure_id}`, { ...patiently(site), params, body }));
}

export async function readRetention(site: string) {
  return (await answer(api.GET(`${BASE}/retention`, at(site)))).days;
}

export function saveRetention(site: string, days: number | null) {
  return answer(api.PUT(`${BASE}/retention`, { ...at(site), body: { days } }));
}
