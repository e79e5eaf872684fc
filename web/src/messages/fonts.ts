/** Inter has Latin and Cyrillic, Vazirmatn has Persian. Every page can draw every script, whatever its language. */

import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/vazirmatn/wght.css";
import i18next from "i18next";
import { currentSite, useSessionStore } from "../session/store";

let keeping = false;

/** Only a device that works in Chinese, or at a site that does, stores all 4 MB. */
async function keepChinese() {
  const languages = [i18next.language, currentSite(useSessionStore.getState())?.language];
  if (keeping || !languages.includes("zh-TW") || !navigator.serviceWorker?.controller) return;
  keeping = true;
  try {
    await (await import("./chineseFont")).keepWholeFont();
  } catch {
    keeping = false;
  }
}

export function startFonts() {
  // The list of its slices alone is 35 kB, so the page does not wait for it.
  import("./chineseFont").catch(() => {});
  void keepChinese();
  i18next.on("languageChanged", keepChinese);
  useSessionStore.subscribe(keepChinese);
  navigator.serviceWorker?.addEventListener("controllerchange", keepChinese);
  addEventListener("online", keepChinese);
}
