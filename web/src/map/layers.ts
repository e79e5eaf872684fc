import { type Coords, type DoneCallback, divIcon, GridLayer, type Map as Leaflet, point } from "leaflet";
import { getTile } from "../api/maps";
import type { MapMarker } from "./SiteMap";

export const MOST_ZOOM = 19;

/** Leaflet takes a string for HTML, so every text goes to it as an element. */
function text(words: string, className: string): HTMLElement {
  return Object.assign(document.createElement("span"), { textContent: words, className });
}

export function iconOf({ label, title, look, selected, icon, note, old, barred }: MapMarker) {
  const html = text("", `map-label tone-${look}${selected ? " selected" : ""}${old ? " old" : ""}`);
  html.append(text(label, "map-name"));
  html.classList.toggle("barred", Boolean(barred));
  if (icon) html.dataset.icon = icon;
  if (note) html.append(" ", text(note, "map-remark"));
  html.title = title ?? "";
  return divIcon({ html, className: "map-marker", iconSize: [0, 0] });
}

/** Squares with their corner's coordinates. It lies under the tiles, so it also shows where one fails. */
export class Grid extends GridLayer {
  constructor(private readonly leaflet: Leaflet) {
    super({ tileSize: 128, zIndex: 1, maxZoom: MOST_ZOOM });
  }

  protected override createTile({ x, y, z }: Coords) {
    const { lat, lng } = this.leaflet.unproject(point(x, y).scaleBy(this.getTileSize()), z);
    const square = text((x + y) % 2 ? "" : `${lat.toFixed(3)}, ${lng.toFixed(3)}`, "map-square");
    square.ariaHidden = "true";
    return square;
  }
}

/** Fetched by script, since a picture's own request cannot carry the credential. */
export class Tiles extends GridLayer {
  private readonly requests = new WeakMap<HTMLElement, AbortController>();

  constructor(private readonly site: string) {
    super({ zIndex: 2, maxZoom: MOST_ZOOM, updateWhenIdle: true, className: "map-tiles" });
    this.on("tileunload", ({ tile }) => this.requests.get(tile)?.abort());
  }

  protected override createTile(coords: Coords, done: DoneCallback) {
    const tile = Object.assign(new Image(), { alt: "" });
    const request = new AbortController();
    this.requests.set(tile, request);
    inTurn(async () => {
      try {
        tile.src = URL.createObjectURL(await getTile(this.site, coords, request.signal));
        await tile.decode().finally(() => URL.revokeObjectURL(tile.src));
        done(undefined, tile);
      } catch (error) {
        if (!request.signal.aborted) done(error as Error, tile);
      }
    });
    return tile;
  }
}

/** A browser has six connections to a host. A tile server that hangs must not take those that saving needs. */
const lanes = [Promise.resolve(), Promise.resolve()];

function inTurn(fetchTile: () => Promise<void>) {
  lanes.push((lanes.shift() ?? Promise.resolve()).then(fetchTile));
}
