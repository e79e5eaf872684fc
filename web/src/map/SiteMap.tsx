import { Suspense } from "react";
import type { Point } from "../api/maps";
import { lazy } from "../app/lazy";
import { Waiting } from "../design/Loading";
import "./map.css";

export interface MapMarker {
  id: string;
  point: Point;
  /** A word or a number, drawn as text. */
  label: string;
  title?: string;
  look: "place" | "info" | "good" | "warning" | "danger";
  selected?: boolean;
  /** Drawn before the label. */
  icon?: "hospital" | "ambulance";
  /** Small words after the label, such as its age. */
  note?: string;
  /** What it says is no longer trusted. It is drawn hollow, with a broken edge. */
  old?: boolean;
  /** A hospital that turns patients away, which even its shortest label shows. */
  barred?: boolean;
}

export interface MapProps {
  label: string;
  markers: MapMarker[];
  /** A way to draw. */
  line?: Point[];
  /** What it opens on, if not on its markers. */
  opensOn?: Point[];
  /** Is brought into view whenever it changes. */
  focus?: Point | null;
  onMarker?: (id: string) => void;
  /** While it is given, a click on the map picks a point. */
  onPick?: (point: Point) => void;
}

const LeafletMap = lazy(() => import("./LeafletMap"));

/** The site's map, which fills its parent. Without a tile server it has a grid, a scale and the markers. */
export function SiteMap(props: MapProps) {
  return (
    <section className="site-map" aria-label={props.label} data-picking={Boolean(props.onPick)}>
      <Suspense fallback={<Waiting />}>
        <LeafletMap {...props} />
      </Suspense>
    </section>
  );
}
