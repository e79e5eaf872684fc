import i18next from "i18next";
import { isolated } from "../messages/locale";

/** An arrow that points the way the page is read. A browser mirrors brackets, but not arrows. */
export const onwards = () => (i18next.dir() === "rtl" ? " ← " : " → ");

/** Each step keeps its own direction, so the arrow points from the earlier to the later in any script. */
export const inSteps = (...steps: (string | null | undefined)[]) =>
  steps.flatMap((step) => (step ? isolated(i18next.language, step) : [])).join(onwards());

/** Between facts that `inLine` cannot join. In Persian a dot would pass for a zero, and 3 · 25% for 3025%. */
export const dot = () => (i18next.language === "fa" ? " | " : " · ");
