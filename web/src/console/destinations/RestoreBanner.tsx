import { useMutation, useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { useTranslation } from "react-i18next";
import { listPausedByRestore, setPaused } from "../../api/destinations";
import { queries } from "../../api/queries";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { ChangeNotice } from "./ChangeNotice";
import "./RestoreBanner.css";

/** Above the status page and every console screen, from a restore until the site's last destination is resumed. */
export function RestoreBanner() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const query = useQuery({
    queryKey: ["restored", site.id],
    queryFn: () => listPausedByRestore(site.id),
    refetchInterval: ({ state }) => (Object.keys(state.data ?? {}).length ? 2000 : 60_000),
  });
  const resume = useMutation({
    mutationFn: (name: string) => setPaused(site.id, name, false),
    onSettled: () => queries.invalidateQueries(),
  });
  const paused = Object.entries(query.data ?? {});
  const backupAt = paused[0]?.[1].backup_at;
  const behind = resume.data?.behind ?? [];
  return (
    <>
      {backupAt && (
        <section className="restore-banner" aria-label={t("restored.title")}>
          <Notice tone="danger" title={t("restored.title")}>
            <p>{t("restored.lead", { time: formats.stamp(backupAt) })}</p>
            <ul>
              {paused.map(([name, { waiting, unqueued, in_doubt, was_paused, stops_heartbeat }]) => (
                <li key={name}>
                  <div>
                    <b>{name}</b>
                    <p>{t("restored.waiting", { number: waiting })}</p>
                    {unqueued > 0 && <p>{t("restored.unqueued", { number: unqueued })}</p>}
                    {in_doubt > 0 && <p>{t("restored.inDoubt", { number: in_doubt })}</p>}
                    {stops_heartbeat && <p>{t("restored.heartbeat")}</p>}
                    {was_paused && <p>{t("restored.wasPaused")}</p>}
                  </div>
                  <Button icon={Play} disabled={resume.isPending} onClick={() => resume.mutate(name)}>
                    {t("restored.resume", { name })}
                  </Button>
                </li>
              ))}
            </ul>
          </Notice>
        </section>
      )}
      {resume.error && <Notice tone="danger">{sayProblem(t, resume.error)}</Notice>}
      {resume.data && behind.length > 0 && <ChangeNotice name={resume.variables} what="resumed" behind={behind} />}
    </>
  );
}
