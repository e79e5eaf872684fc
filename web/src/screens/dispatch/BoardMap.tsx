import { memo, useEffect, useMemo, useRef } from "react";
import { useTranslation } from "react-i18next";
import type { Crew } from "../../api/calls";
import { serverNow } from "../../api/clock";
import { dot } from "../../design/marks";
import { useTick } from "../../design/useTick";
import { ageOf, isOld } from "../../map/fixes";
import { parsePoint, writePoint } from "../../map/points";
import { type MapMarker, SiteMap } from "../../map/SiteMap";
import { useFormats } from "../../messages/formats";
import { needsCrew, offShift, signOf, statusOf } from "./board";
import { deviceOf } from "./crewSearch";
import { callIn, useDesk, useDeskPart } from "./desk";
import { shownText } from "./draft";
import { useSaver } from "./saver";
import { useBases } from "./useBases";
import { useCrewPlaces, useCrewTravel } from "./useCrewPlaces";

/** Calls by number, facilities with their count of free crews, and the crews that report where they are. */
export const BoardMap = memo(function BoardMap() {
  const { t } = useTranslation();
  const [desk, saver, bases] = [useDesk(), useSaver(), useBases()];
  const [open, crews] = [useDeskPart((state) => state.open), useDeskPart((state) => state.crews)];
  const [selected, pinning] = [useDeskPart((state) => state.selected), useDeskPart((state) => state.pinning)];
  const pin = useDeskPart((state) => shownText(state.drafts[selected ?? ""], callIn(state, selected), "address.point"));
  const number = useDeskPart((state) => callIn(state, selected)?.number);
  const [places, formats] = [useCrewPlaces(), useFormats()];
  // Asked ahead, so that the list of crews is in its order when it opens.
  useCrewTravel(selected);
  useTick(places.size ? 1000 : 60_000);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (pinning) box.current?.scrollIntoView({ block: "nearest" });
  }, [pinning]);

  const markers = useMemo(() => {
    const now = serverNow().getTime();
    const free = new Map<unknown, number>();
    for (const crew of crews.values())
      if (statusOf(crew) === "free" && !offShift(crew, now))
        free.set(crew.facility_id, (free.get(crew.facility_id) ?? 0) + 1);
    const all: MapMarker[] = [];
    for (const [id, { name, point }] of bases) {
      const count = free.get(id) ?? 0;
      if (point)
        all.push({
          id: `base ${id}`,
          point,
          label: `${name}${dot()}${count}`,
          title: t("desk.map.free", { number: count }),
          look: "place",
        });
    }
    for (const [id, { call }] of open) {
      const point = call.address?.point;
      if (point && id !== selected)
        all.push({
          id,
          point,
          label: String(call.number),
          title: call.complaint?.chief,
          look: needsCrew(call) ? "danger" : "info",
        });
    }
    const parsed = parsePoint(pin);
    if (selected && "value" in parsed && parsed.value)
      all.push({ id: selected, point: parsed.value, label: String(number ?? "+"), look: "warning", selected: true });
    return all;
  }, [bases, open, crews, selected, pin, number, t]);

  const now = serverNow().getTime();
  // Around a change of shift two crews have one vehicle. The one that is working it comes last, and keeps the marker.
  const working = (crew: Crew) => (statusOf(crew) === "on_call" ? 2 : Number(!offShift(crew, now)));
  const inOrder = [...crews.values()].sort((a, b) => working(a) - working(b));
  const moving = [...new Map(inOrder.map((crew) => [deviceOf(crew), crew])).values()].flatMap((crew): MapMarker[] => {
    const place = places.get(deviceOf(crew));
    if (!place) return [];
    const status = statusOf(crew);
    return [
      {
        id: `crew ${crew.id}`,
        point: place.point,
        label: signOf(crew),
        note: `${t(`desk.status.${status}`)}${dot()}${formats.duration(ageOf(place.at, now))}`,
        look: crew.emergency_since ? "danger" : status === "free" ? "good" : "info",
        icon: "ambulance",
        old: isOld(place.at, now),
      },
    ];
  });

  function onMarker(id: string) {
    if (open.has(id)) desk.setState({ selected: id });
    else if (id.startsWith("crew ")) desk.setState({ dialog: { kind: "crew", id: id.slice("crew ".length) } });
  }

  function onPick(point: MapMarker["point"]) {
    if (selected) saver.type(selected, { "address.point": writePoint(point) });
    desk.setState({ pinning: false });
  }

  return (
    <div ref={box} className="desk-pane desk-map" data-pinning={pinning}>
      <SiteMap
        label={t("map.title")}
        markers={[...markers, ...moving]}
        focus={markers.find((marker) => marker.selected)?.point}
        onMarker={onMarker}
        onPick={pinning ? onPick : undefined}
      />
    </div>
  );
});
