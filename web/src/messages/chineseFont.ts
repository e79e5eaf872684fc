/** Noto Sans TC, in about a hundred slices. A page fetches those that it draws from, and the service worker keeps them. */

import "@fontsource-variable/noto-sans-tc/wght.css";

const SLICES = import.meta.glob<string>("/node_modules/@fontsource-variable/noto-sans-tc/files/*.woff2", {
  query: "?url",
  import: "default",
  eager: true,
  exhaustive: true,
});

/** Fetches every slice, so that any name can be drawn without a network. The cache is the one in `vite.config.ts`. */
export async function keepWholeFont() {
  const cache = await caches.open("chinese-font");
  const wanted = new Set(Object.values(SLICES).map((path) => new URL(path, location.href).href));
  for (const kept of await cache.keys()) if (!wanted.delete(kept.url)) await cache.delete(kept);
  // One at a time, to leave the Wi-Fi to the work.
  for (const url of wanted) await cache.add(url);
}
