import { expect, test } from "vitest";
import type { CrewReport } from "../api/ambulances";
import type { Card, Snapshot } from "../api/types";
import { crewNews, withCrew, withCrewNews, withoutCrew } from "./crew";
import { type Draft, edit, readDraft, retriageDraft, triageDraft } from "./draft";
import { take } from "./take";

const report = (more: object = {}) =>
  ({
    patient: { given_names: ["Olena"], family_name: "Shevchenko", national_id: "1", national_id_unverified: true },
    history: { symptoms: "Weak arm" },
    vitals: { systolic: 190, diastolic: 105, spo2: 94 },
    from_crew: { run_key: "run", call_sign: "K1", vitals_at: "2026-01-01T10:00:00Z" },
    ...more,
  }) as CrewReport;
const taken = () => withCrew(triageDraft("v"), report());
const marked = (draft: Draft) => readDraft(draft).content.from_crew?.fields;
const news = (draft: Draft, said: CrewReport) => crewNews(draft.values, draft.crew, said, draft.crewSeen);

test("a value that is edited or measured is no longer the crew's, and its pressure goes as a whole", () => {
  const snapshot = { state: { monitor: "m", signal: true, readings: { systolic: { value: 150 } } } };
  const { draft } = take(edit(taken(), "family_name", "Shevchuk", "none"), snapshot as unknown as Snapshot);
  expect(marked(draft)).toEqual(["given_names", "national_id", "symptoms", "spo2"]);
  expect([draft.values.systolic, draft.values.diastolic]).toEqual(["150", ""]);
});

test("a patient who is already named gets none of the crew's identity, and the difference is shown", () => {
  const draft = withCrew(edit(triageDraft("v"), "family_name", "Nowak", "none"), report());
  expect([draft.values.given_names, draft.values.national_id, draft.values.spo2]).toEqual(["", "", "94"]);
  expect(news(draft, report())).toEqual(["given_names", "family_name", "national_id"]);
});

test("news waits for the nurse, and leaves what she entered", () => {
  const draft = edit(taken(), "spo2", "99", "none");
  expect(news(draft, report())).toEqual([]);
  const later = report({ history: { symptoms: "Weak arm", allergies: "Latex" }, vitals: { spo2: 90 } });
  const { values } = withCrewNews(draft, later);
  expect([values.allergies, values.spo2, values.systolic]).toEqual(["Latex", "99", ""]);
  expect(news(withCrewNews(draft, later), later)).toEqual([]);
});

test("taking the crew off leaves only her own values, also on a retriage", () => {
  const card = readDraft(edit(taken(), "allergies", "None", "none")).content as Card;
  const left = withoutCrew(retriageDraft(card));
  expect(Object.values(left.values).filter(Boolean)).toEqual(["None"]);
  expect(JSON.stringify(left)).not.toMatch(/Shevchenko|Olena/);
});
