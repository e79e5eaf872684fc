import type { EcgStrip, MonitorState } from "../api/types";
import { Sweep } from "./sweep";

/** States come every few seconds. After this long without one, the numbers are no longer shown. */
export const SILENCE_MS = 12_000;

/** What a monitor shows now, as far as this tablet can know. */
export class LiveMonitor {
  readonly sweep = new Sweep();
  private state: MonitorState | null = null;
  private heardAt: number;
  private lost = false;
  private changes = 0;
  private readonly listeners = new Set<() => void>();

  constructor(private readonly now: () => number) {
    this.heardAt = now();
  }

  /** With `version`, for `useSyncExternalStore`: a new value is drawn as it arrives. */
  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  readonly version = () => this.changes;

  private changed() {
    this.changes++;
    for (const listener of this.listeners) listener();
  }

  onState(state: MonitorState) {
    this.state = state;
    this.heardAt = this.now();
    this.lost = false;
    if (!state.signal) this.sweep.clear();
    this.changed();
  }

  onWave(ecg: EcgStrip) {
    this.sweep.add(ecg);
  }

  onLost() {
    this.lost = true;
    this.sweep.clear();
    this.changed();
  }

  link(): "connecting" | "lost" | "noSignal" | "live" {
    if (this.lost || this.now() - this.heardAt > SILENCE_MS) return "lost";
    if (!this.state) return "connecting";
    return this.state.signal ? "live" : "noSignal";
  }

  /** With ages counted on to this moment; null unless it is live. */
  stateNow(): MonitorState | null {
    if (!this.state || this.link() !== "live") return null;
    const since = (this.now() - this.heardAt) / 1000;
    const readings = Object.entries(this.state.readings ?? {}).map(([name, { value, age }]) => [
      name,
      { value, age: age + since },
    ]);
    return { ...this.state, readings: Object.fromEntries(readings) };
  }
}
