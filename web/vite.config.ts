import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import react from "@vitejs/plugin-react";
import type { Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { defineConfig } from "vitest/config";

const SCRIPT_BUDGET_BYTES = 200_000;
const LANGUAGES = readdirSync(new URL("src/messages", import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/**
 * Tablets load the app over hospital Wi-Fi, so a build whose first load outgrows the budget fails. That load is the
 * entry, one language's core messages, and surge mode, which the waiting room fetches ahead, with all that they import.
 */
function scriptBudget(): Plugin {
  return {
    name: "script-budget",
    // Only what is written has its final code.
    writeBundle(_, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
      const holding = (path: RegExp) => {
        const found = chunks.filter((chunk) =>
          [chunk.facadeModuleId, ...chunk.moduleIds].some((id) => id?.match(path)),
        );
        return found.length ? found : this.error(`no chunk holds ${path}`);
      };
      const always = [...chunks.filter((chunk) => chunk.isEntry), ...holding(/\/SurgeScreen\.tsx$/)];
      const loads = LANGUAGES.map((language) => {
        const first = new Set([...always, ...holding(new RegExp(`/messages/${language}/core\\.ts$`))]);
        for (const { imports } of first)
          for (const each of chunks) if (imports.includes(each.fileName)) first.add(each);
        return [...first].reduce((sum, chunk) => sum + gzipSync(chunk.code).length, 0);
      });
      const report = `first load: ${Math.max(...loads)} of ${SCRIPT_BUDGET_BYTES} bytes of gzipped script`;
      if (Math.max(...loads) > SCRIPT_BUDGET_BYTES) this.error(report);
      this.info(report);
    },
  };
}

/** The service worker holds the app's own files, and has no rule for anything else, so no API answer gets into it. */
const installable = VitePWA({
  injectRegister: false,
  registerType: "prompt",
  manifest: {
    name: "Goldenhour",
    short_name: "Goldenhour",
    description: "Triage for the emergency department",
    display: "standalone",
    theme_color: "#12303f",
    background_color: "#12303f",
    icons: [192, 512].map((size) => ({ src: `icon-${size}.png`, sizes: `${size}x${size}`, type: "image/png" })),
  },
  workbox: {
    globPatterns: ["**/*.{html,js,css,svg,woff2}"],
    // 4 MB that most devices never draw from. See `messages/fonts.ts`.
    globIgnores: ["**/noto-sans-tc-*.woff2"],
    runtimeCaching: [
      {
        urlPattern: /\/assets\/noto-sans-tc-[\w-]+\.woff2$/,
        handler: "CacheFirst",
        options: { cacheName: "chinese-font", matchOptions: { ignoreVary: true } },
      },
    ],
    navigateFallback: null,
    ignoreURLParametersMatching: [/./],
    importScripts: ["sw-routes.js"],
    clientsClaim: true,
    inlineWorkboxRuntime: true,
  },
});

const backend = process.env.GOLDENHOUR_URL;

export default defineConfig({
  plugins: [react(), scriptBudget(), installable],
  build: {
    outDir: "../cli/goldenhour/web_files",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    license: { fileName: "licenses.txt" },
  },
  // No test measures speed, so these only end one that hangs.
  test: { testTimeout: 120_000, hookTimeout: 120_000 },
  server: backend ? { proxy: { "/api": backend, "/demo.json": backend } } : {},
});
