import { type ReactNode, useState } from "react";
import { useTranslation } from "react-i18next";
import type { Point } from "../../api/maps";
import type { Ambulance, Load, MapHospital } from "../../api/regionMap";
import { ageOf, isOld } from "../../map/fixes";
import { type MapMarker, SiteMap } from "../../map/SiteMap";
import { useFormats } from "../../messages/formats";
import { counted, inLine } from "../../messages/inline";

const LEVELS = {
  unknown: { look: "place", bars: "" },
  light: { look: "good", bars: "●○○ " },
  busy: { look: "warning", bars: "●●○ " },
  full: { look: "danger", bars: "●●● " },
} as const;

interface Props {
  hospitals: MapHospital[];
  ambulances: Ambulance[];
  /** What ages are counted to. */
  now: number;
  line?: Point[];
  scene?: Point | null;
  opensOn?: Point[];
  /** Above the lists. */
  children?: ReactNode;
}

type Row = Omit<MapMarker, "point"> & { point?: Point | null; name: string; detail?: string };

/** The region at one moment, as a map and as lists that say the same. */
export function Scene({ hospitals, ambulances, now, line, scene, opensOn, children }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const [chosen, setChosen] = useState<string>();
  const choose = (id: string) => setChosen(id === chosen ? undefined : id);
  const age = (at: string) => formats.duration(ageOf(at, now));
  const joined = (...words: (string | false | null | undefined)[]) => inLine(words);

  const sayLoad = ({ level, stale, diverted, reported_at }: Load) =>
    joined(
      diverted && `⊘ ${t(`region.diverted.${diverted}`)}`,
      LEVELS[level].bars + t(`region.level.${level}`),
      reported_at && (stale ? t("region.stale", { age: age(reported_at) }) : age(reported_at)),
    );

  const places = hospitals.map(
    ({ id, name, short_name, point, load }): Row => ({
      id: `hospital ${id}`,
      point,
      name,
      label: short_name || name,
      title: name,
      note: sayLoad(load),
      detail: joined(
        load.waiting !== null && t("region.waiting", { number: load.waiting }),
        load.wait_minutes !== null && t("region.wait", { minutes: load.wait_minutes }),
        !point && t("region.noPoint"),
      ),
      look: load.diverted === "all" ? "danger" : load.stale ? "place" : LEVELS[load.level].look,
      icon: "hospital",
      barred: Boolean(load.diverted),
      old: load.stale && load.diverted !== "all",
    }),
  );
  const moving = ambulances.map(
    ({ id, label, point, at }): Row => ({
      id: `ambulance ${id}`,
      point,
      name: label,
      label,
      note: isOld(at, now) ? t("region.lastSeen", { age: age(at) }) : age(at),
      look: "info",
      icon: "ambulance",
      old: isOld(at, now),
    }),
  );
  const markers = [...places, ...moving].flatMap(({ point, ...row }): MapMarker[] =>
    point ? [{ ...row, point, selected: row.id === chosen }] : [],
  );
  if (scene) markers.push({ id: "scene", point: scene, label: t("region.scene"), look: "place" });

  const list = (title: string, rows: Row[], none: string) => (
    <section aria-label={title}>
      <h2>
        {title} <span className="soft">{counted(rows.length)}</span>
      </h2>
      {rows.length === 0 && <p className="soft">{none}</p>}
      {rows.map(({ id, name, note, detail, look, old }) => (
        <button
          key={id}
          type="button"
          className={`region-row tone-${look}`}
          data-old={old}
          aria-pressed={id === chosen}
          onClick={() => choose(id)}
        >
          <b dir="auto">{name}</b> <span>{note}</span> {detail && <span className="soft">{detail}</span>}
        </button>
      ))}
    </section>
  );

  return (
    <div className="region-scene">
      <SiteMap
        label={t("map.title")}
        markers={markers}
        line={line}
        opensOn={opensOn ?? markers.map(({ point }) => point)}
        focus={markers.find((marker) => marker.selected)?.point}
        onMarker={choose}
      />
      <div className="region-lists">
        {children}
        {list(t("region.ambulances"), moving, t("region.noAmbulances"))}
        {list(t("region.hospitals"), places, t("region.noHospitals"))}
      </div>
    </div>
  );
}
