import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import i18next from "i18next";
import { beforeAll, expect, test } from "vitest";
import { LANGUAGES } from "./catalogues";
import { isMessage, termName } from "./known";
import { messageFor } from "./problems";

const ROOT = join(import.meta.dirname, "../../..");

// The other languages have the same keys, which `catalogues.test.ts` checks.
beforeAll(async () => {
  await i18next.init({ lng: "en", resources: {} });
  for (const area of Object.values(await LANGUAGES.en.all()))
    i18next.addResourceBundle("en", "translation", area, true);
});

test("every error code in the services' source has a message", () => {
  const found = execFileSync(join(ROOT, ".venv/bin/python"), [join(ROOT, "tests/support/error_codes.py")]);
  const codes: Record<string, string> = JSON.parse(found.toString());
  expect(Object.keys(codes)).toEqual(expect.arrayContaining(["card-void", "file-not-json", "string-too-long"]));
  expect(Object.entries(codes).filter(([code]) => !messageFor(code, "problem"))).toEqual([]);
  expect(messageFor("never-heard-of", "problem")).toBeUndefined();
});

test("every term of the starter dictionaries has a message", () => {
  const rows = readFileSync(join(ROOT, "formats/goldenhour_formats/ems/dictionaries.csv"), "utf8").trim().split("\n");
  const meanings = rows.slice(1).map((row) => /"([^"]*)"$|([^,]*)$/.exec(row.trim())?.slice(1).join("") ?? "");
  expect(meanings.filter((meaning) => !isMessage("terms", termName(meaning)))).toEqual([]);
});
