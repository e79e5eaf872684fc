import { ShieldHalf, X } from "lucide-react";
import { type CSSProperties, useLayoutEffect, useMemo, useRef } from "react";
import { useTranslation } from "react-i18next";
import { type BedState, type BedWall, watchWall } from "../../api/beds";
import { serverNow } from "../../api/clock";
import { Button } from "../../design/Button";
import { Select } from "../../design/Field";
import { Waiting } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Notice } from "../../design/Notice";
import { useTick } from "../../design/useTick";
import { Display, type WallProps } from "../../display/Display";
import { counted } from "../../messages/inline";
import { localeOf } from "../../messages/locale";
import { sayProblem } from "../../messages/problems";
import { capacityOf, count, layOut, type Spot } from "./house";
import { useHouse } from "./useHouse";
import { useOwnWard } from "./useOwnWard";
import { bedLinks, STATE_ICONS, useWait } from "./words";
import "./beds.css";
import "./wall.css";

/** Nobody scrolls a wall. With more beds than this, each ward is only its counts. */
const MOST_BEDS = 180;
const SIZES = [1.8, 1.5, 1.25, 1.05, 0.9, 0.8, 0.7, 0.6];
const STATES = Object.keys(STATE_ICONS) as BedState[];

function WallBed({ bed }: Spot) {
  const { t } = useTranslation();
  const Icon = STATE_ICONS[bed.state];
  return (
    <li className="bed" data-bed={bed.id} data-state={bed.state}>
      <Icon size="1.1em" />
      <b dir="auto">{bed.room ? `${bed.room}/${bed.number}` : bed.number}</b>
      <span className="for-readers">{t(`beds.state.${bed.state}`)}</span>
      {bed.isolation && <ShieldHalf size="1em" role="img" aria-hidden={false} aria-label={t("beds.isolationBed")} />}
      {bed.note && <small dir="auto">{bed.note}</small>}
    </li>
  );
}

/** Gives an element the largest type at which the page needs no scrolling, after each drawing. */
function useFit() {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    function fit() {
      for (const size of SIZES) {
        element.current?.style.setProperty("font-size", `${size}em`);
        if (document.documentElement.scrollHeight <= innerHeight) return;
      }
    }
    fit();
    addEventListener("resize", fit);
    return () => removeEventListener("resize", fit);
  });
  return element;
}

function Wall({ site, token, onLeave }: WallProps) {
  const { t, i18n } = useTranslation();
  const { house, latest, live } = useHouse<BedWall>(site, (signal) => watchWall(site, token, signal));
  const [wardId, setWardId] = useOwnWard(`${site}.wall`, house?.wards);
  const wait = useWait();
  useTick(10_000);
  const all = useMemo(() => (house ? layOut(house).filter(({ spots }) => spots.length) : []), [house]);
  const wards = all.filter(({ ward }) => !wardId || ward.id === wardId);
  const spots = wards.flatMap((each) => each.spots);
  const waiting = (latest?.waiting ?? []).filter(({ ward_id }) => !wardId || !ward_id || ward_id === wardId);
  const tiled = spots.length <= MOST_BEDS;
  const fitted = useFit();
  const locale = localeOf(i18n.language);
  const clock = (moment: Date) => moment.toLocaleString(locale, { timeZone: latest?.timezone, timeStyle: "short" });

  return (
    <main className="bed-wall" data-stale={live.state === "lost"}>
      <header className="row">
        <h1 dir="auto">{latest?.site_name ?? t("beds.wall.title")}</h1>
        {all.length > 1 && (
          <Select
            label={t("beds.ward")}
            value={wardId}
            options={[
              { value: "", label: t("beds.allWards") },
              ...all.map(({ ward }) => ({ value: ward.id, label: ward.name })),
            ]}
            onChange={setWardId}
          />
        )}
        {live.state === "live" && <b>{clock(serverNow())}</b>}
        <Button tone="quiet" icon={X} aria-label={t("board.leave")} onClick={onLeave} />
      </header>
      {live.lostAt && (
        <Notice tone="danger" title={latest && t("beds.stale", { time: clock(new Date(live.lostAt)) })}>
          {latest || !live.error ? t("beds.reconnecting") : sayProblem(t, live.error)}
        </Notice>
      )}
      {!latest && !live.lostAt && <Waiting />}
      {latest && (
        <>
          <dl className="totals">
            {[
              [t("beds.filter.free"), counted(count(spots, "free"))],
              [t("beds.filter.occupied"), `${counted(count(spots, "occupied"))} / ${counted(capacityOf(spots))}`],
              [t("beds.waiting"), counted(waiting.length)],
              [t("beds.wall.longest"), waiting[0] ? wait(waiting[0].since) : "–"],
            ].map(([name, value]) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>
                  <bdi>{value}</bdi>
                </dd>
              </div>
            ))}
          </dl>
          <div className="wards" data-tiled={tiled} ref={fitted}>
            {wards.map(({ ward, spots }) => {
              const [occupied, capacity] = [count(spots, "occupied"), capacityOf(spots)];
              const waits = waiting.filter(({ ward_id }) => ward_id === ward.id).length;
              return (
                <section key={ward.id} aria-label={ward.name} style={{ "--beds": spots.length } as CSSProperties}>
                  <h2 dir="auto">{ward.name}</h2>
                  <p>
                    {t("beds.counts", { occupied, capacity, free: count(spots, "free") })}
                    {waits > 0 && `${dot()}${t("beds.wall.waits", { number: waits })}`}
                  </p>
                  {tiled ? (
                    <ul>
                      {spots.map(({ bed }) => (
                        <WallBed key={bed.id} bed={bed} />
                      ))}
                    </ul>
                  ) : (
                    <progress value={occupied} max={capacity || 1} aria-label={t("beds.occupancy.title")} />
                  )}
                </section>
              );
            })}
          </div>
          {tiled && (
            <ul className="legend" aria-label={t("beds.wall.legend")}>
              {STATES.map((state) => {
                const Icon = STATE_ICONS[state];
                return (
                  <li key={state} className="bed" data-state={state}>
                    <Icon size="1.1em" /> {t(`beds.state.${state}`)}
                  </li>
                );
              })}
              <li className="bed">
                <ShieldHalf size="1.1em" /> {t("beds.isolationBed")}
              </li>
              {spots.some(({ bed }) => bed.room) && <li className="bed">{t("beds.wall.numbers")}</li>}
            </ul>
          )}
        </>
      )}
    </main>
  );
}

export default function WallScreen() {
  const { t } = useTranslation();
  return <Display title={t("beds.wall.title")} wall={Wall} back={bedLinks.board} />;
}
