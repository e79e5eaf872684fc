import type { TFunction } from "i18next";
import { asProblem, type FieldProblem } from "../api/problem";
import { isMessage } from "./known";

/** All but the first two belong to single screens, but any screen may be given their codes. */
const GROUPS = ["problem", "invalid", "settings.fault", "destinations.invalid", "log.problem", "adt.cause"] as const;

/** Codes that mean the same to a user as another. The first that fits counts. */
const SAME_AS: [RegExp, string][] = [
  [/^token-(revoked|missing|invalid)$/, "token-expired"],
  [/^(other-site|other-purpose|role-not-allowed|not-a-session)$/, "forbidden"],
  [/^(site|delivery|destination|monitor|subscription|token|assignment|call|crew)-unknown$/, "not-found"],
  [/^(dictionary|card|visit|route|run|journey)-unknown$|^no-tile$/, "not-found"],
  [/^(other-(call|crew|job|visit|card)|assignment-taken|resend-differs)$/, "other-record"],
  [/^(starting|body-incomplete)$/, "too-busy"],
  [/^(json-invalid|cursor-invalid|method-not-allowed)$/, "unexpected"],
  // Pydantic's own.
  [/^(date|time|datetime|timezone)-(type|parsing|from|past|future|object|naive|aware|offset)/, "bad-moment"],
  [/^int-(parsing|from-float)/, "int-type"],
  [/^(float-(type|parsing)|finite-number|multiple-of)$/, "not-a-number"],
  [/^(enum|union-tag-invalid)$/, "literal-error"],
  [/^union-tag-not-found$/, "missing"],
  [/-(type|parsing)$|^(string-(unicode|not-ascii)|uuid-version)$/, "wrong-kind"],
];

/** The key of the message for a server's code. One code can mean two things, so `first` is looked in first. */
export function messageFor(code: string, first: "problem" | "invalid"): string | undefined {
  const keyOf = (name = "") => {
    const group = [first, ...GROUPS].find((each) => isMessage(each, name));
    return group && `${group}.${name}`;
  };
  return keyOf(code) ?? keyOf(SAME_AS.find(([codes]) => codes.test(code))?.[1]);
}

const say = (t: TFunction, key: string, replace: object): string => t(key as "problem.other", { replace });

/** Why a request failed, in the user's language. */
export function sayProblem(t: TFunction, error: unknown): string {
  const { code, status, retryAfterSeconds, errors } = asProblem(error);
  const key = messageFor(code, "problem");
  const fault = errors.find((each) => each.code === code);
  if (key) return say(t, key, { seconds: retryAfterSeconds ?? 60, detail: fault?.detail, ...fault?.limits });
  if (status === 403) return t("problem.forbidden");
  if (status === 404) return t("problem.not-found");
  return t("problem.other", { code });
}

/** What is wrong with a field. A code that the catalogue lacks falls back on the server's own words. */
export function sayFieldProblem(t: TFunction, { code, detail = code, limits }: FieldProblem): string {
  return say(t, messageFor(code, "invalid") ?? "invalid.other", { detail, ...limits });
}
