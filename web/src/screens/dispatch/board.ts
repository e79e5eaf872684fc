/** The rules of the board: what is on it, in what order, and what alarms. */

import type { Address, Board, BoardCall, Call, Crew, Job, JobStep } from "../../api/calls";
import { inLine } from "../../messages/inline";
import type { DeskState } from "./desk";

export const PRIORITIES = [
  "mass_casualty",
  "emergency",
  "undetermined",
  "non_emergency",
  "transfer",
  "technical",
] as const;
/** Those who can go first. */
export const STATUSES = ["free", "returning", "standby", "on_break", "on_call", "breakdown", "not_going_out"] as const;
const STAGES = ["assigned", "set_out", "on_scene", "transporting", "at_hospital", "returning"] as const;

export const isOver = ({ stage }: Call) => stage === "closed" || stage === "cancelled";
export const workingJobs = (call: Call) => (call.assignments ?? []).filter((job) => !job.released);
export const needsCrew = (call: Call) => !call.walk_in && (call.stage === "taken" || call.stage === "queued");
export const priorityOf = (call: Call) => call.priority ?? "undetermined";
export const statusOf = (crew: Crew) => crew.status ?? "free";
export const signOf = (crew: Crew) => crew.call_sign || crew.id;

/** Such a crew can still be sent: it may have come early, or be working late. */
export function offShift({ shift_start, shift_end }: Crew, now: number): "notBegun" | "over" | undefined {
  if (shift_start && Date.parse(shift_start) > now) return "notBegun";
  return shift_end && Date.parse(shift_end) <= now ? "over" : undefined;
}

export interface BoardEvent {
  whole: boolean;
  board: Board;
}

/** Whatever did not change keeps its identity, so that its row is not drawn again. */
export function afterEvents(state: DeskState, events: BoardEvent[]): Partial<DeskState> {
  const touches = (part: "calls" | "crews") => events.some(({ whole, board }) => whole || board[part].length);
  const [open, crews] = [new Map(state.open), new Map(state.crews)];
  let { connection, answered } = state;
  for (const { whole, board } of events) {
    if (whole) {
      connection += 1;
      open.clear();
      crews.clear();
    }
    for (const entry of board.calls) {
      const { call } = entry;
      if ((open.get(call.id)?.call.revision ?? 0) > call.revision) continue;
      if (isOver(call)) open.delete(call.id);
      else open.set(call.id, entry);
      const watched = call.id === state.selected || call.id in answered;
      if (watched && (answered[call.id]?.revision ?? 0) < call.revision) answered = { ...answered, [call.id]: call };
    }
    for (const crew of board.crews) {
      if ((crews.get(crew.id)?.revision ?? 0) > crew.revision) continue;
      if (crew.active === false && !crew.emergency_since) crews.delete(crew.id);
      else crews.set(crew.id, crew);
    }
  }
  return { connection, answered, ...(touches("calls") && { open }), ...(touches("crews") && { crews }) };
}

export function byUrgency({ call: a }: BoardCall, { call: b }: BoardCall): number {
  const rank = (call: Call) => PRIORITIES.indexOf(priorityOf(call));
  return rank(a) - rank(b) || Date.parse(a.received_at) - Date.parse(b.received_at) || a.number - b.number;
}

/** What the radio can still report, the likeliest first. */
export function stepsLeft(job: Job): JobStep[] {
  const unheard = job.stage === "assigned" && !job.acknowledged_at;
  return [...(unheard ? (["acknowledged"] as const) : []), ...STAGES.slice(STAGES.indexOf(job.stage) + 1), "finished"];
}

export function placeLine(address: Address | undefined): string {
  const house = [address?.building, address?.apartment].filter(Boolean).join(" / ");
  return [[address?.street, house].filter(Boolean).join(" "), address?.city, address?.district]
    .filter(Boolean)
    .join(", ");
}

/** What was typed shows too, unless it only repeats the place: it may hold what that lacks. */
export function addressLine(address: Address | undefined): string {
  const [place, typed] = [placeLine(address), address?.typed ?? ""];
  const repeats = `${place} `.replaceAll(",", " ").includes(` ${typed} `);
  return inLine([place, !repeats && typed]);
}

export interface Alarm {
  key: string;
  kind: "emergency" | "handover" | "unacknowledged" | "overdue";
  since: string;
  call?: Call;
  job?: Job;
  crew?: Crew;
}

const GRAVITY: Alarm["kind"][] = ["emergency", "handover", "unacknowledged", "overdue"];

export function raisedAlarms({ open, crews }: Pick<DeskState, "open" | "crews">, now: number): Alarm[] {
  const alarms: Alarm[] = [];
  for (const crew of crews.values()) {
    const since = crew.emergency_since;
    if (since)
      alarms.push({
        key: `${crew.id} ${since}`,
        kind: "emergency",
        since,
        crew,
        call: open.get(crew.call_id ?? "")?.call,
      });
  }
  for (const { call, alarms: due } of open.values()) {
    for (const { kind, assignment_id, due_at } of due) {
      if (kind !== "handover" && Date.parse(due_at) > now) continue;
      const job = call.assignments?.find(({ id }) => id === assignment_id);
      // Nobody sets out for a walk-in.
      if (kind === "overdue" && call.walk_in && job?.stage === "assigned") continue;
      alarms.push({ key: `${kind} ${assignment_id ?? call.id} ${due_at}`, kind, since: due_at, call, job });
    }
  }
  return alarms.sort(
    (a, b) => GRAVITY.indexOf(a.kind) - GRAVITY.indexOf(b.kind) || Date.parse(a.since) - Date.parse(b.since),
  );
}
