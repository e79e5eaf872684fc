import { answer, api } from "./client";
import type { components } from "./schema";

type Schemas = components["schemas"];

export type Arrival = Schemas["AmbulanceArrival"];
export type CrewReport = Schemas["CrewReport"];

export async function listAmbulances(site: string) {
  return (await answer(api.GET("/api/triage/{site}/ambulances", { params: { path: { site } } }))).ambulances;
}

export function takeOver(site: string, run_key: string, visit_key?: string) {
  const params = { path: { site, run_key } };
  return answer(api.PUT("/api/triage/{site}/ambulances/{run_key}/visit", { params, body: { visit_key } }));
}

export function undoMatch(site: string, run_key: string, visit_key: string) {
  const params = { path: { site, run_key }, query: { visit_key } };
  return answer(api.DELETE("/api/triage/{site}/ambulances/{run_key}/visit", { params }));
}
