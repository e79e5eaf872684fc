/** What goes from a monitor onto a card. */

import type { Snapshot } from "../api/types";
import { isCrews, stillCrews } from "./crew";
import type { Draft } from "./draft";
import { PRESSURES, VITALS, type Vital } from "./fields";

export interface Taking {
  taken: Vital[];
  ecg: boolean;
  /** On the monitor, but measured before this patient's card was opened. */
  tooOld: Vital[];
  /** On the monitor, but already typed by hand. */
  keptTyped: Vital[];
  /** The monitor is silent, or makes its values up. */
  refused: "noSignal" | "demo" | null;
}

export function take(draft: Draft, snapshot: Snapshot) {
  const { state } = snapshot;
  const refused = !state.signal ? "noSignal" : state.demo && !state.simulator ? "demo" : null;
  const nothing: Taking = { taken: [], ecg: false, tooOld: [], keptTyped: [], refused };
  if (refused) return { draft, taking: nothing };

  const earlier = draft.measured?.fields ?? [];
  const typed = (name: Vital) =>
    draft.values[name].trim() !== "" && !earlier.includes(name) && !isCrews(draft.crew, name);
  const isPressure = (name: Vital) => PRESSURES.some((pressure) => pressure === name);
  // The three pressures are one measurement: a typed systolic must not get the monitor's diastolic.
  const hers = (name: Vital) => (isPressure(name) ? PRESSURES.some(typed) : typed(name));
  const offered = VITALS.filter((name) => state.readings?.[name]);
  const taking: Taking = {
    ...nothing,
    taken: offered.filter((name) => !hers(name)),
    keptTyped: offered.filter(hers),
    tooOld: VITALS.filter((name) => snapshot.earlier?.includes(name)),
    ecg: Boolean(snapshot.ecg),
  };
  if (!taking.taken.length && !taking.ecg) return { draft, taking };

  // A card names one monitor. What another one gave was most likely another patient's, so it goes.
  const sameMonitor = draft.measured?.monitor === state.monitor;
  const outdated = earlier.filter((name) => !sameMonitor || (isPressure(name) && taking.taken.some(isPressure)));
  const values = { ...draft.values };
  const replaced = VITALS.filter(
    (name) =>
      isCrews(draft.crew, name) && (isPressure(name) ? taking.taken.some(isPressure) : taking.taken.includes(name)),
  );
  const crew = stillCrews(draft.crew, (name) => !replaced.some((vital) => vital === name));
  for (const name of [...outdated, ...replaced]) values[name] = "";
  for (const name of taking.taken) values[name] = String(state.readings?.[name]?.value);
  const fields = VITALS.filter((name) => taking.taken.includes(name) || (earlier.includes(name) && values[name]));
  const measured = { monitor: state.monitor, fields, simulated: state.simulator || state.demo };
  const ecg = snapshot.ecg ?? (sameMonitor ? draft.ecg : null);
  return { draft: { ...draft, values, measured, ecg, crew, touched: true }, taking };
}
