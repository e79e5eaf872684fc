import { asProblem } from "../../api/problem";
import type { Link, Replica, ServiceStatus } from "../../api/status";

export const BEHIND_SECONDS = 30;

export type Health =
  "asking" | "silent" | "noDatabase" | "noNats" | "setAside" | "behind" | "lostReplica" | "unknown" | "running";

export interface Asked {
  value?: ServiceStatus;
  error?: unknown;
}

export interface ServiceRow {
  name: string;
  health: Health;
  live: Replica[];
  /** Went silent without stopping cleanly. */
  lost: Replica[];
  status?: ServiceStatus;
}

/** A row for each expected service, and for any other that one of them has heard of. */
export function serviceRows(expected: string[], asked: Record<string, Asked | undefined>): ServiceRow[] {
  const answers = Object.values(asked).flatMap((each) => each?.value ?? []);
  const heard = answers.flatMap(({ replicas }) => replicas).sort((a, b) => b.heard_ago_seconds - a.heard_ago_seconds);
  const stopped = new Set(heard.filter((replica) => replica.stopped).map(({ id }) => id));
  const replicas = [...new Map(heard.map((replica) => [replica.id, replica])).values()].filter(
    ({ id }) => !stopped.has(id),
  );

  return [...new Set([...expected, ...replicas.map(({ service }) => service)])].map((name) => {
    const own = replicas.filter(({ service }) => service === name);
    const row = {
      name,
      live: own.filter(({ silent }) => !silent),
      lost: own.filter(({ silent }) => silent),
      status: asked[name]?.value,
    };
    const health = healthOf(row, asked[name], answers);
    return { ...row, health, live: health === "silent" ? [] : row.live };
  });
}

function healthOf(row: Omit<ServiceRow, "health">, asked: Asked | undefined, answers: ServiceStatus[]): Health {
  const { live, lost, status } = row;
  if (asked?.error)
    return ["database-unavailable", "disk-full"].includes(asProblem(asked.error).code) ? "noDatabase" : "silent";
  if (asked && !status) return "asking";
  if (!asked && !live.length) return answers.some(({ hears_all }) => hears_all) ? "silent" : "unknown";
  if (live.some(({ database }) => database === false)) return "noDatabase";
  if (live.some(({ nats }) => !nats)) return "noNats";
  if (status?.set_aside) return "setAside";
  if (status && Math.max(status.outbox.oldest_seconds, status.inbox.oldest_seconds) > BEHIND_SECONDS) return "behind";
  return lost.length ? "lostReplica" : "running";
}

/** The breaker opens only after several failures, and until then a failing destination must not look well. */
export function linkHealth({ state, reason, waiting }: Pick<Link, "state" | "reason" | "waiting">) {
  return (state === "ok" || state === "untested") && reason && waiting ? "failing" : state;
}
