import { Pause, Play } from "lucide-react";
import { type KeyboardEvent, useEffect, useMemo, useState } from "react";
import { useTranslation } from "react-i18next";
import type { Replay } from "../../api/regionMap";
import { Button } from "../../design/Button";
import { Select } from "../../design/Field";
import { inSteps } from "../../design/marks";
import { Notice } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { pointOf, sceneAt } from "./replay";
import { Scene } from "./Scene";

const FRAME_MS = 200;
const SPEEDS = ["1", "10", "60", "300"];
const STEP_SECONDS: Record<string, number> = { ArrowLeft: -10, ArrowRight: 10, PageDown: -300, PageUp: 300 };

export function Player({ replay }: { replay: Replay }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const start = Date.parse(replay.start);
  const length = Math.ceil((Date.parse(replay.end) - start) / 1000);
  const [seconds, setSeconds] = useState(0);
  const [started, setStarted] = useState(false);
  const [speed, setSpeed] = useState("60");
  const playing = started && seconds < length;
  const now = start + seconds * 1000;
  const time = formats.exactTime(new Date(now).toISOString());
  const { run } = replay;

  useEffect(() => {
    if (!playing) return;
    const step = (Number(speed) * FRAME_MS) / 1000;
    const timer = setInterval(() => setSeconds((before) => Math.min(length, before + step)), FRAME_MS);
    return () => clearInterval(timer);
  }, [playing, speed, length]);

  const { line, opensOn } = useMemo(() => {
    if (!replay.run) {
      const all = replay.tracks.flatMap(({ fixes }) => fixes.map(pointOf));
      return { opensOn: [...all, ...replay.hospitals.flatMap(({ point }) => point ?? [])] };
    }
    const way = replay.tracks[0]?.fixes.map(pointOf) ?? [];
    const goal = replay.hospitals.find(({ id }) => id === replay.run?.hospital_id)?.point;
    const ends = [replay.run.scene, goal].flatMap((point) => point ?? []);
    return { line: way, opensOn: way.length + ends.length ? [...way, ...ends] : undefined };
  }, [replay]);

  function seek(to: number) {
    setStarted(playing);
    setSeconds(Math.max(0, Math.min(length, to)));
  }

  function toggle() {
    if (seconds >= length) setSeconds(0);
    setStarted(!playing);
  }

  function onKeyDown(event: KeyboardEvent) {
    const step = STEP_SECONDS[event.key];
    if (step) seek(seconds + step);
    else if (event.key === " ") toggle();
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div className="row region-player">
        <Button tone="primary" icon={playing ? Pause : Play} onClick={toggle}>
          {t(playing ? "region.pause" : "region.play")}
        </Button>
        <input
          type="range"
          aria-label={t("region.time")}
          aria-valuetext={time}
          title={t("region.keys")}
          max={length}
          value={Math.floor(seconds)}
          onChange={(event) => seek(Number(event.target.value))}
          onKeyDown={onKeyDown}
        />
        <b>{time}</b>
        <Select
          label={t("region.speed")}
          value={speed}
          onChange={setSpeed}
          options={SPEEDS.map((value) => ({ value, label: `${value}×` }))}
        />
      </div>
      {replay.tracks.length === 0 && <Notice tone="info">{t("region.noTrack")}</Notice>}
      {replay.cut_short && <Notice tone="warning">{t("region.cutShort")}</Notice>}
      <Scene {...sceneAt(replay, now)} now={now} line={line} scene={run?.scene} opensOn={opensOn}>
        {run && (
          <section aria-label={t("region.stages")}>
            <h2>{inSteps(run.label, run.hospital_name)}</h2>
            {run.stages.map(({ stage, at }) => (
              <button
                key={stage}
                type="button"
                className="region-row tone-info"
                data-old={Date.parse(at) > now}
                onClick={() => seek(Math.ceil((Date.parse(at) - start) / 1000))}
              >
                <b>{t(`region.stage.${stage}`)}</b> <span>{formats.exactTime(at)}</span>
              </button>
            ))}
          </section>
        )}
      </Scene>
    </>
  );
}
