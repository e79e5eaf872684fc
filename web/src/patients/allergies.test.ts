import { expect, test } from "vitest";
import { noneKnownText, readAllergies } from "./allergies";

test("an empty field is not asked, and only a plain no is none known", () => {
  expect(readAllergies(["", " ", undefined])).toEqual({ state: "notAsked" });
  for (const text of [...(["en", "pl", "uk", "zh-TW", "fa"] as const).map(noneKnownText), "Brak."])
    expect(readAllergies(["", text])).toEqual({ state: "noneKnown" });
  for (const text of ["none but latex", "brak danych", "NKDA"])
    expect(readAllergies([text])).toEqual({ state: "some", text });
});

test("a later card cannot hide an earlier card's allergy", () => {
  expect(readAllergies(["", "none", "penicillin"])).toEqual({ state: "some", text: "penicillin" });
  expect(readAllergies(["latex", "penicillin"])).toEqual({ state: "some", text: "latex; penicillin" });
  expect(readAllergies(["Latex, nuts", "latex"])).toEqual({ state: "some", text: "Latex, nuts" });
});
