import { create } from "zustand";
import { createJSONStorage, persist } from "zustand/middleware";

interface State {
  /** Null while there is no tour. */
  step: number | null;
  /** The run of the patient whom the visitor follows. */
  runKey: string | null;
}

/** It lasts as long as the tab, so a reload keeps the visitor's place. */
export const useTour = create(
  persist<State>(() => ({ step: null, runKey: null }), {
    name: "goldenhour.tour",
    storage: createJSONStorage(() => sessionStorage),
  }),
);

export function startTour() {
  useTour.setState({ step: 0, runKey: null });
}

export function endTour() {
  useTour.setState({ step: null, runKey: null });
}
