import { expect, test } from "vitest";
import { LiveMonitor, SILENCE_MS } from "./live";
import { Sweep } from "./sweep";

const second = (value: number) => ({ lead: "II", calibrated: true, sample_rate: 100, samples: Array(100).fill(value) });
const drawn = (sweep: Sweep) => sweep.trace.filter((sample) => sample !== null);

test("numbers age between reports, and go when the stream falls silent", () => {
  let now = 0;
  const live = new LiveMonitor(() => now);
  live.onState({
    monitor: "m",
    signal: true,
    demo: false,
    simulator: false,
    readings: { spo2: { value: 97, age: 2 } },
  });
  now = 3000;
  expect(live.stateNow()?.readings).toEqual({ spo2: { value: 97, age: 5 } });
  now = SILENCE_MS + 1;
  expect([live.link(), live.stateNow()]).toEqual(["lost", null]);
});

test("a view hears at once of a new state and of a lost stream, until it leaves", () => {
  const live = new LiveMonitor(() => 0);
  const heard: string[] = [];
  const leave = live.subscribe(() => heard.push(`${live.version()} ${live.link()}`));
  live.onState({ monitor: "m", signal: true, demo: false, simulator: false });
  live.onLost();
  leave();
  live.onLost();
  expect(heard).toEqual(["1 live", "2 lost"]);
});

test("a burst of ECG is played at its own rate, and a trace that has stopped is wiped", () => {
  const sweep = new Sweep();
  sweep.add(second(1));
  sweep.advance(0.5);
  expect(drawn(sweep)).toHaveLength(50);
  for (let seconds = 0; seconds < 6; seconds++) sweep.advance(1);
  expect(drawn(sweep)).toEqual([]);
});

test("a tab that was hidden does not show the past as now", () => {
  const sweep = new Sweep();
  for (let value = 1; value <= 60; value++) sweep.add(second(value));
  sweep.advance(0.5);
  expect(drawn(sweep)[0]).toBeGreaterThan(55);
});
