import { useQuery } from "@tanstack/react-query";
import { X } from "lucide-react";
import { useTranslation } from "react-i18next";
import { getBoard } from "../../api/room";
import { Button } from "../../design/Button";
import { Waiting } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import type { WallProps } from "../../display/Display";
import { localeOf } from "../../messages/locale";
import { sayProblem } from "../../messages/problems";
import "../../design/Level.css";

/** Nobody scrolls a wall, so each list ends in a count. */
const MOST_TICKETS = 12;
const MOST_CALLS = 8;
const FRESH_CALL_MS = 30_000;
const LEVELS = ["1", "2", "3", "4", "5"] as const;

export function Wall({ site, token, onLeave }: WallProps) {
  const { t, i18n } = useTranslation();
  const { data: board, error } = useQuery({
    queryKey: ["board", site],
    queryFn: () => getBoard(site, token),
    refetchInterval: 2000,
    refetchIntervalInBackground: true,
  });

  const locale = localeOf(i18n.language);
  const time = board && new Date(board.now).toLocaleString(locale, { timeZone: board.timezone, timeStyle: "short" });
  return (
    <main className="wall" data-stale={Boolean(error)}>
      <header className="row">
        <h1>{board?.site_name ?? t("board.title")}</h1>
        {!error && <b>{time}</b>}
        <Button tone="quiet" icon={X} aria-label={t("board.leave")} onClick={onLeave} />
      </header>
      {error && (
        <Notice tone="danger" title={time ? t("board.stale", { time }) : undefined}>
          {time ? t("board.listen") : sayProblem(t, error)}
        </Notice>
      )}
      {!board && !error && <Waiting />}
      {board && (
        <>
          <section aria-label={t("room.calls")} aria-live="polite">
            <h2>{t("room.calls")}</h2>
            <ul className="calls">
              {!board.calls.length && <li className="none">{t("board.noCalls")}</li>}
              {board.calls.slice(0, MOST_CALLS).map(({ ticket, purpose, to, at }) => (
                <li key={ticket + at} data-fresh={!error && Date.parse(board.now) - Date.parse(at) < FRESH_CALL_MS}>
                  <b>{ticket}</b> <bdi>{to || t(`board.to.${purpose}`)}</bdi>
                </li>
              ))}
            </ul>
          </section>
          <div className="groups">
            {board.groups.map(({ level, waiting, tickets, limit_minutes }) => {
              const key = level ? LEVELS[level - 1] : undefined;
              const name = key ? `${key} ${t(`level.${key}`)}` : t("board.untriaged");
              const shown = [...new Set(tickets)].slice(0, MOST_TICKETS);
              return (
                <section key={name} aria-label={name} className={key && `level-${key}`}>
                  <h2>{name}</h2>
                  <p>
                    <b>{t("board.waiting", { number: waiting })}</b>
                    {limit_minutes === 0 && t("board.atOnce")}
                    {Boolean(limit_minutes) && t("board.limit", { minutes: limit_minutes })}
                  </p>
                  <ul>
                    {shown.map((ticket) => (
                      <li key={ticket}>{ticket}</li>
                    ))}
                    {waiting > shown.length && <li>+{waiting - shown.length}</li>}
                  </ul>
                </section>
              );
            })}
          </div>
          <p>{t("board.advice")}</p>
        </>
      )}
    </main>
  );
}
