import i18next, { type FormatterModule } from "i18next";
import { initReactI18next } from "react-i18next";
import { create } from "zustand";
import { persist } from "zustand/middleware";
import { currentSite, useSessionStore } from "../session/store";
import { LANGUAGES } from "./catalogues";
import { catalogueFor, filledIn } from "./locale";

type Tag = keyof typeof LANGUAGES;
type Part = "core" | "all";

const useChosenLanguage = create(persist(() => ({ language: "" }), { name: "goldenhour.language" }));

let spoken: Tag = "en";
let needed: Part = "core";
const loaded = new Set<`${Tag} ${Part}`>();

const isTag = (tag: string): tag is Tag => Object.hasOwn(LANGUAGES, tag);

/** The first that we speak of: the one chosen on this device, the browser's, the site's. */
function bestLanguage(): Tag {
  const { language } = useChosenLanguage.getState();
  const wanted = [language, ...navigator.languages, currentSite(useSessionStore.getState())?.language ?? ""];
  return wanted.map(catalogueFor).find(isTag) ?? "en";
}

async function load(language: Tag, part: Part) {
  if (loaded.has(`${language} ${part}`)) return;
  const areas = Object.values(await LANGUAGES[language][part]());
  // Merged deeply, so that several areas can add to one group, such as `problem`.
  for (const area of areas) i18next.addResourceBundle(language, "translation", area, true, true);
  loaded.add(`${language} ${part}`);
}

/** The page changes language only once it has every message that it may be showing. */
async function speak(wanted: () => Tag): Promise<void> {
  const [language, part] = [wanted(), needed];
  await load(language, part);
  if (language !== wanted() || part !== needed) return speak(wanted);
  spoken = language;
  if (language !== i18next.language) void i18next.changeLanguage(language);
  document.documentElement.lang = language;
  document.documentElement.dir = i18next.dir(language);
}

/** A language that cannot be fetched leaves the page in its present one. */
function speakBestLanguage() {
  speak(bestLanguage).catch(() => {});
}

const placeholders: FormatterModule = {
  type: "formatter",
  init() {},
  add() {},
  addCached() {},
  format: (value, _, language) => String(filledIn(language ?? spoken, value) ?? ""),
};

/** Resolves when the core messages are there. */
export async function startMessages() {
  void i18next
    .use(initReactI18next)
    .use(placeholders)
    .init({
      resources: {},
      fallbackLng: false,
      initAsync: false,
      interpolation: { escapeValue: false, alwaysFormat: true }, // React escapes.
    });
  await speak(bestLanguage).catch(() => speak(() => "en"));
  useSessionStore.subscribe(speakBestLanguage);
}

export function loadAllMessages(): Promise<void> {
  needed = "all";
  return load(spoken, needed);
}

export function chooseLanguage(language: string) {
  useChosenLanguage.setState({ language });
  speakBestLanguage();
}
