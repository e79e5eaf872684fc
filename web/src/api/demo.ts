import { useQuery } from "@tanstack/react-query";
import { answer, api } from "./client";
import type { Role } from "./types";

export type JourneyRole = Extract<Role, "dispatcher" | "crew" | "nurse" | "ward" | "admin" | "display">;

export interface DemoAccount {
  site: string;
  site_name: string;
  username: string;
  password: string;
  role: Role;
  name: string;
}

export interface Demo {
  site: string;
  hospital_url: string;
  central_url: string;
  gateway_url: string;
  /** The one that the demo's tablet stands beside. */
  monitor: string;
  accounts: DemoAccount[];
  /** The usernames at the linked dispatch centre and hospital, one for each `JourneyRole`. */
  journey: string[];
}

async function getDemo(): Promise<Demo | null> {
  const response = await fetch("/demo.json");
  return response.ok ? response.json() : null;
}

/** What `goldenhour up --demo` offers; nothing on a real install. */
export function useDemo() {
  return useQuery({ queryKey: ["demo"], queryFn: getDemo, staleTime: Infinity }).data;
}

export function accountFor({ accounts, journey }: Demo, role: JourneyRole) {
  return accounts.find((account) => account.role === role && journey.includes(account.username));
}

/** The newest run that the signed-in crew has had. */
export async function latestRunKey(site: string) {
  const { runs } = await answer(
    api.GET("/api/finder/{site}/runs", { params: { path: { site }, query: { limit: 1 } } }),
  );
  return runs[0]?.key ?? null;
}
