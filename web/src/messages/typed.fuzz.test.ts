/** Seeded damage to what people type. `GOLDENHOUR_FUZZ_TIMES` and `GOLDENHOUR_FUZZ_SEED` work as in `tests/fuzz`. */

import { expect, test } from "vitest";
import { parseDayIn, writeDayIn } from "../calendar/days";
import { readWall, UNREADABLE, writeWall } from "../calendar/walls";
import { isNationalCode } from "../patients/nationalCode";
import { dialled, parseNumber, westernDigits } from "./typed";

const { env } = (globalThis as unknown as { process: { env: Record<string, string | undefined> } }).process;
const CASES = 1000 * Number(env.GOLDENHOUR_FUZZ_TIMES ?? 1);
const PIECES = [..."0123456789012399.,-/: Te+۰۹٣９٫،年日\u200f\n\0😀²", "", "", "00", "31", "9999", "9".repeat(400)];

function* damaged(samples: string[]): Generator<string> {
  let state = Number(env.GOLDENHOUR_FUZZ_SEED ?? 0) + 1;
  const below = (limit: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  for (let count = 0; count < CASES; count++) {
    let text = samples[below(samples.length)] ?? "";
    for (let edits = 1 + below(2); edits > 0; edits--) {
      const at = below(text.length + 1);
      text = text.slice(0, at) + PIECES[below(PIECES.length)] + text.slice(at + below(2));
    }
    yield text;
  }
}

const digitsOf = (text: string) => westernDigits(text).replace(/\D/g, "");

test("a number is the digits that were typed, or an error", () => {
  for (const typed of damaged(["120", "38,5", "۳۸٫۵", "0.5"])) {
    const whole = parseNumber(typed, "whole");
    if ("value" in whole && whole.value !== null) expect(BigInt(whole.value), typed).toBe(BigInt(digitsOf(typed)));
    const decimal = parseNumber(typed, "decimal");
    if ("error" in decimal) continue;
    if (decimal.value === null) expect(digitsOf(typed)).toBe("");
    else expect(decimal.value >= 0 && decimal.value <= Number(digitsOf(typed)), typed).toBe(true);
  }
});

test.each(["gregorian", "jalali"] as const)("a %s day is real, and is read back as it is written", (calendar) => {
  for (const typed of damaged(["29.02.2024", "1990-03-04", "04031990", "1403/12/30", "۱۳۷۰۰۱۰۱", "1990年3月4日"])) {
    const day = parseDayIn(calendar, typed);
    if ("error" in day || !day.value) continue;
    expect(new Date(day.value).toISOString().slice(0, 10), typed).toBe(day.value);
    expect(parseDayIn(calendar, writeDayIn(calendar, day.value)), typed).toEqual(day);
  }
});

test.each(["gregorian", "jalali"] as const)("a %s time is read back as it is written", (calendar) => {
  for (const typed of damaged(["29.02.2024 23:59:59", "1990-03-04T0905", "1403/12/30 7.30"])) {
    const wall = readWall(calendar, typed, true);
    if (wall === UNREADABLE) continue;
    expect(new Date(`${wall}Z`).toISOString().slice(0, 19), typed).toBe(wall);
    expect(readWall(calendar, writeWall(calendar, wall), true), typed).toBe(wall);
  }
});

test("only digits are dialled, and only ten are a national code", () => {
  for (const typed of damaged(["+380 (44) 111-22-33", "0499370899"])) {
    expect(dialled(typed) ?? "0").toMatch(/^\+?\d+$/);
    if (isNationalCode(typed)) expect(typed).toMatch(/^[0-9]{10}$/);
  }
});
