import { expect, test } from "vitest";
import { parseDayIn } from "../calendar/days";
import { readWall, UNREADABLE, writeWall } from "../calendar/walls";
import { formatsFor } from "./formats";
import { catalogueFor, filledIn } from "./locale";

test("a browser's tag finds its catalogue", () => {
  const tags = ["zh-Hant", "zh-Hant-HK", "zh-HK", "zh-tw", "fa-IR", "fa-AF", "uk-UA", "zh-CN", "zh-Hans-HK"];
  expect(tags.map(catalogueFor)).toEqual(["zh-TW", "zh-TW", "zh-TW", "zh-TW", "fa", "fa", "uk", "zh", "zh"]);
});

test("the site chooses the calendar, and the language only the words and digits", () => {
  const at = (language: string, calendar: "jalali" | "gregorian") =>
    formatsFor(language, { timezone: "Asia/Tehran", calendar });
  expect(at("en", "jalali").time("2025-03-20T20:29:00Z")).toBe("1403/12/30 23:59");
  expect(at("fa", "jalali").stamp("2025-03-20T20:29:00Z")).toBe("۱۴۰۳/۱۲/۳۰ ۲۳:۵۹");
  expect(at("fa", "jalali").date("2025-03-21")).toBe("۱۴۰۴/۰۱/۰۱");
  expect(at("fa", "gregorian").date("2025-03-20")).toBe("۲۰ مارس ۲۰۲۵");
  expect(at("fa", "gregorian").time("2025-03-20T20:29:00Z")).toContain("۲۰۲۵");
  expect(at("zh-TW", "gregorian").time("2025-03-20T20:29:00Z")).toMatch(/^2025年3月20日\s*23:59$/);
});

test("a typed year is never read in the other calendar", () => {
  expect(parseDayIn("jalali", "1370/05/12")).toEqual({ value: "1991-08-03" });
  expect(parseDayIn("jalali", "1991/08/03")).toEqual({ value: "1991-08-03" });
  expect(parseDayIn("gregorian", "1370/05/12")).toEqual({ error: "not-a-date" });
  expect(parseDayIn("gregorian", "1991年8月3日")).toEqual({ value: "1991-08-03" });
  expect(readWall("gregorian", "1403-12-30T23:59")).toBe(UNREADABLE);
  expect(readWall("jalali", "1404/12/30 23:59")).toBe(UNREADABLE);
  expect(readWall("jalali", "۱۴۰۳/۱۲/۳۰ ۲۳:۵۹")).toBe("2025-03-20T23:59");
  expect(writeWall("jalali", "2025-03-20T23:59:07")).toBe("1403/12/30 23:59:07");
});

test("a placeholder gets the language's number, and keeps its own direction", () => {
  expect(["en", "pl", "uk", "fa"].map((each) => filledIn(each, 1238.5)).join(" ")).toBe("1238.5 1238,5 1238,5 ۱۲۳۸٫۵");
  expect(filledIn("fa", "050 111 22 33")).toBe("\u2068050 111 22 33\u2069");
  expect([filledIn("fa", "علی"), filledIn("en", "A-12")]).toEqual(["علی", "A-12"]);
});
