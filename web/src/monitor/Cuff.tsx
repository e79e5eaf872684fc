import { useMutation } from "@tanstack/react-query";
import { CircleStop, Gauge } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type CuffMode, startCuff, stopCuff } from "../api/monitors";
import { Button } from "../design/Button";
import { Choice } from "../design/Choice";
import { dot } from "../design/marks";
import { Notice } from "../design/Notice";
import { useTick } from "../design/useTick";
import { sayProblem } from "../messages/problems";
import type { LiveMonitor } from "./live";
import "./Cuff.css";

const MODES = ["adult", "child", "newborn"] as const;

interface Props {
  site: string;
  name: string;
  visitId: string;
  live: LiveMonitor;
  /** Whether this card's patient is the one at the monitor. Anyone may stop a cuff. */
  mayStart: boolean;
}

/** For a monitor that measures pressure only on command. Nothing here is ever queued or tried again. */
export function Cuff({ site, name, visitId, live, mayStart }: Props) {
  const { t } = useTranslation();
  useTick(250);
  const [mode, setMode] = useState<CuffMode | "">("");
  const [seenUnderWay, setSeenUnderWay] = useState(false);
  const start = useMutation({
    retry: false,
    mutationFn: (order: { mode: CuffMode; permit: string }) => startCuff(site, name, { ...order, visit_id: visitId }),
    onMutate(): void {
      stop.reset();
      // Start takes Stop's place on the screen, and a double tap on Stop must not inflate again.
      setMode("");
    },
  });
  const stop = useMutation({ mutationFn: () => stopCuff(site, name), onMutate: (): void => start.reset() });

  const cuff = live.stateNow()?.cuff;
  const underWay = cuff?.phase === "starting" || cuff?.phase === "measuring";
  if (underWay && !seenUnderWay) setSeenUnderWay(true);
  if (cuff?.phase === "finished" && seenUnderWay) setSeenUnderWay(false);
  const error = start.error ?? stop.error;
  const trouble = error && <Notice tone="danger">{sayProblem(t, error)}</Notice>;
  if (!cuff) return seenUnderWay ? <Notice tone="danger">{t("cuff.outOfSight")}</Notice> : trouble;

  const { phase, permit } = cuff;
  if (phase === "starting" || phase === "measuring") {
    return (
      <>
        <div className="cuff">
          <p>
            <b role="status">{t(`cuff.${phase}`)}</b>
            {cuff.mode && `${dot()}${t(`cuff.mode.${cuff.mode}`)}`}
            {cuff.pressure != null && `${dot()}${t("cuff.pressure", { pressure: cuff.pressure })}`}
            <meter aria-label={t("cuff.inCuff")} max={250} value={cuff.pressure ?? 0} />
          </p>
          <Button key="stop" tone="danger" icon={CircleStop} onClick={() => stop.mutate()}>
            {t("cuff.stop")}
          </Button>
        </div>
        {trouble}
      </>
    );
  }
  if (!mayStart) return null;
  // How an earlier patient's measurement ended is no news for this one.
  const ending = (seenUnderWay || start.isSuccess) && phase !== "idle" && phase !== "finished" ? phase : null;
  return (
    <>
      <div className="cuff">
        <Choice
          required
          label={t("cuff.size")}
          options={MODES.map((value) => ({ value, label: t(`cuff.mode.${value}`) }))}
          value={mode}
          onChange={(value) => setMode(value as CuffMode)}
        />
        <Button
          icon={Gauge}
          disabled={!mode || !permit || start.isPending}
          onClick={() => mode && permit && start.mutate({ mode, permit })}
        >
          {t("cuff.start")}
        </Button>
      </div>
      {trouble ||
        (ending && <Notice tone={ending === "stopped" ? "info" : "warning"}>{t(`cuff.ended.${ending}`)}</Notice>)}
    </>
  );
}
