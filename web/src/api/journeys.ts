import { answer, api } from "./client";
import type { Span } from "./dashboard";
import type { components } from "./schema";

export type Journey = components["schemas"]["Journey"];
export type JourneyStep = components["schemas"]["JourneyStep"];
export type JourneyReport = components["schemas"]["JourneyReport"];
export type JourneyOverview = components["schemas"]["JourneyOverview"];

export function getJourney(site: string, key: string) {
  return answer(api.GET("/api/finder/{site}/journeys/{key}", { params: { path: { site, key } } }));
}

export function listJourneys(site: string, span: Span) {
  return answer(api.GET("/api/finder/{site}/journeys", { params: { path: { site }, query: span } }));
}

export function getJourneyOverview(site: string, span: Span) {
  return answer(api.GET("/api/finder/{site}/journey-figures", { params: { path: { site }, query: span } }));
}
