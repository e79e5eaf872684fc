import { control, type LatLngTuple, Map as Leaflet, Marker, Polyline } from "leaflet";
import { useEffect, useRef, useState } from "react";
import { useTranslation } from "react-i18next";
import type { Point } from "../api/maps";
import { useSignedIn } from "../session/signedIn";
import { thinOut } from "./crowding";
import { Grid, iconOf, MOST_ZOOM, Tiles } from "./layers";
import type { MapMarker, MapProps } from "./SiteMap";
import { useMapSetup } from "./useMapSetup";
import "leaflet/dist/leaflet.css";

const TOWN_ZOOM = 11;
const STREET_ZOOM = 15;
const at = ({ latitude, longitude }: Point): LatLngTuple => [latitude, longitude];

/** Calls lie over ambulances, and those over places. */
function zIndexOf({ selected, icon, look }: MapMarker): number {
  if (selected) return 3000;
  if (look === "place" || icon === "hospital") return 0;
  return icon ? 1000 : 2000;
}

export default function LeafletMap(props: MapProps) {
  const { markers, focus, line, opensOn } = props;
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const setup = useMapSetup();
  const box = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  const drawn = useRef(new Map<string, { marker: Marker; as: string }>());
  const placed = useRef(false);
  const [map, setMap] = useState<Leaflet>();
  const [tilesFail, setTilesFail] = useState(false);
  useEffect(() => {
    latest.current = props;
  });

  useEffect(() => {
    if (!box.current) return;
    const still = { zoomAnimation: false, fadeAnimation: false };
    const made = new Leaflet(box.current, {
      attributionControl: false,
      zoomControl: false,
      maxZoom: MOST_ZOOM,
      ...still,
    });
    made.setView([30, 20], 2).addLayer(new Grid(made));
    control.scale({ imperial: false }).addTo(made);
    made.on("click", ({ latlng }) => {
      const { lat, lng } = latlng.wrap();
      latest.current.onPick?.({ latitude: lat, longitude: lng });
    });
    const resizing = new ResizeObserver(() => made.invalidateSize());
    resizing.observe(box.current);
    setMap(made);
    return () => {
      resizing.disconnect();
      drawn.current.clear();
      placed.current = false;
      made.remove();
    };
  }, []);

  useEffect(() => {
    if (!map) return;
    const zoom = control.zoom({ zoomInTitle: t("map.zoomIn"), zoomOutTitle: t("map.zoomOut") }).addTo(map);
    return () => void zoom.remove();
  }, [map, t]);

  useEffect(() => {
    if (!map || !setup || placed.current) return;
    const points = opensOn?.length ? opensOn : markers.map(({ point }) => point);
    if (!points.length && !setup.centre) return;
    placed.current = true;
    if (opensOn?.length) map.fitBounds(points.map(at), { maxZoom: STREET_ZOOM, padding: [70, 50] });
    else if (points.length < 2 && setup.centre) map.setView(at(setup.centre), TOWN_ZOOM);
    else map.fitBounds(points.map(at), { maxZoom: TOWN_ZOOM + 1, padding: [40, 30] });
  }, [map, setup, markers, opensOn]);

  useEffect(() => {
    if (!map || !line?.length) return;
    const way = new Polyline(line.map(at), { className: "map-line", interactive: false }).addTo(map);
    return () => void way.remove();
  }, [map, line]);

  useEffect(() => {
    if (!map || !setup?.tiles) return;
    const tiles = new Tiles(site.id).addTo(map);
    tiles.on("tileerror", () => setTilesFail(true)).on("tileload", () => setTilesFail(false));
    return () => void tiles.remove();
  }, [map, setup?.tiles, site.id]);

  const [latitude, longitude] = focus ? at(focus) : [];
  useEffect(() => {
    if (latitude === undefined || longitude === undefined) return;
    map?.panInside([latitude, longitude], { padding: [40, 40], animate: false });
  }, [map, latitude, longitude]);

  useEffect(() => {
    if (!map) return;
    const stale = new Map(drawn.current);
    for (const each of markers) {
      const as = JSON.stringify({ ...each, point: null });
      const zIndexOffset = zIndexOf(each);
      const known = stale.get(each.id);
      if (known) {
        // It keeps its element, or a click that began on it would be lost.
        stale.delete(each.id);
        if (!known.marker.getLatLng().equals(at(each.point))) known.marker.setLatLng(at(each.point));
        if (known.as !== as) known.marker.setIcon(iconOf(each)).setZIndexOffset(zIndexOffset);
        known.as = as;
        continue;
      }
      // Lists beside a map offer the same things to the keyboard, without a tab stop for each.
      const marker = new Marker(at(each.point), {
        icon: iconOf(each),
        keyboard: false,
        zIndexOffset,
        riseOnHover: true,
        riseOffset: 4000,
      }).addTo(map);
      marker.on("click", () => {
        const { onPick, onMarker } = latest.current;
        const { lat, lng } = marker.getLatLng();
        if (onPick) onPick({ latitude: lat, longitude: lng });
        else onMarker?.(each.id);
      });
      drawn.current.set(each.id, { marker, as });
    }
    for (const [id, old] of stale) {
      old.marker.remove();
      if (drawn.current.get(id) === old) drawn.current.delete(id);
    }
  }, [map, markers]);

  useEffect(() => {
    if (!map || !markers.length) return;
    const thin = () => thinOut(map.getContainer());
    thin();
    map.on("zoomend viewreset", thin);
    return () => void map.off("zoomend viewreset", thin);
  }, [map, markers]);

  const note = !setup ? "" : !setup.tiles ? t("map.noTiles") : tilesFail ? t("map.tilesFail") : setup.credit;
  return (
    <>
      <div ref={box} className="map-canvas" dir="ltr" />
      {note && <p className="map-note">{note}</p>}
    </>
  );
}
