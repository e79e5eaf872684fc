import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { serverNow } from "../../api/clock";
import { searchReplayRuns } from "../../api/regionMap";
import { go } from "../../app/navigation";
import { useCalendar } from "../../calendar/useCalendar";
import { Button, LinkButton } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useSettled } from "../../design/useSettled";
import { useSignedIn } from "../../session/signedIn";

/** The field drops the seconds, so the hour from then reaches the present. */
const OFFERED_AGO_MS = 59 * 60_000;

/** Picks an hour, or a run. */
export function ReplayFinder() {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const calendar = useCalendar();
  const [from, setFrom] = useState(() =>
    calendar.writeMoment(new Date(serverNow().getTime() - OFFERED_AGO_MS).toISOString()),
  );
  const [tried, setTried] = useState(false);
  const [text, setText] = useState("");
  const [until, setUntil] = useState("");

  function read(typed: string) {
    const parsed = calendar.parseMoment(typed);
    return "value" in parsed ? parsed.value : null;
  }

  const [wanted, settledUntil] = [useSettled(text.trim(), 250), useSettled(until, 600)];
  const before = read(settledUntil);
  const runs = useQuery({
    queryKey: ["replay-runs", site, wanted, before],
    queryFn: () => searchReplayRuns(site, wanted, before),
    placeholderData: keepPreviousData,
  });
  const unreadable = t("region.notATime", { example: calendar.writeMoment(serverNow().toISOString()) });

  function replayHour(event: FormEvent) {
    event.preventDefault();
    const start = read(from);
    setTried(true);
    if (start) go(`#/region?${new URLSearchParams({ start })}`);
  }

  return (
    <div className="region-finder">
      <Panel title={t("region.anHour")}>
        <form className="stack" onSubmit={replayHour}>
          <TextField
            label={t("region.from")}
            value={from}
            onChange={setFrom}
            error={tried && !read(from) ? unreadable : undefined}
          />
          <Button type="submit" tone="primary">
            {t("region.replayHour")}
          </Button>
        </form>
      </Panel>
      <Panel title={t("region.aRun")}>
        <div className="pairs">
          <TextField label={t("region.findRun")} value={text} onChange={setText} maxLength={128} />
          <TextField
            label={t("region.before")}
            value={until}
            onChange={setUntil}
            error={settledUntil.trim() && !before ? unreadable : undefined}
          />
        </div>
        <Loading query={runs} />
        {runs.data?.runs.length === 0 && <p className="soft">{t("region.noRuns")}</p>}
        {Boolean(runs.data?.runs.length) && (
          <Table
            label={t("region.aRun")}
            columns={[t("region.ambulance"), t("region.began"), t("region.hospital"), t("region.runId")]}
          >
            {runs.data?.runs.map((run) => (
              <tr key={run.key}>
                <td>
                  <bdi>
                    <LinkButton icon={Play} href={`#/region?run=${run.key}`}>
                      {run.label}
                    </LinkButton>
                  </bdi>
                </td>
                <td>{calendar.time(run.began_at)}</td>
                <td>
                  <bdi>{run.hospital_name}</bdi>
                </td>
                <td className="soft">
                  <bdi>{run.id}</bdi>
                </td>
              </tr>
            ))}
          </Table>
        )}
        {runs.data?.more && <p className="soft">{t("region.moreRuns")}</p>}
      </Panel>
    </div>
  );
}
