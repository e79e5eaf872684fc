import { realDay } from "../calendar/gregorian";

const WEIGHTS = [1, 3, 7, 9, 1, 3, 7, 9, 1, 3, 1];
/** The month is raised by 20 for each step along this list. */
const CENTURIES = [1900, 2000, 2100, 2200, 1800];

/** What a valid PESEL says of its holder, or null. */
export function readPesel(pesel: string): { birth_date: string; sex: "male" | "female" } | null {
  if (!/^\d{11}$/.test(pesel)) return null;
  if (WEIGHTS.reduce((sum, weight, index) => sum + weight * Number(pesel[index]), 0) % 10 !== 0) return null;
  const pair = (start: number) => Number(pesel.slice(start, start + 2));
  const birth_date = realDay((CENTURIES[Math.floor(pair(2) / 20)] ?? 0) + pair(0), pair(2) % 20, pair(4));
  return birth_date ? { birth_date, sex: Number(pesel[9]) % 2 ? "male" : "female" } : null;
}
