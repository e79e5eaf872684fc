import { useMutation } from "@tanstack/react-query";
import { ExternalLink, RotateCcw, X } from "lucide-react";
import { useEffect, useId } from "react";
import { useTranslation } from "react-i18next";
import { accountFor, type Demo, latestRunKey, useDemo } from "../api/demo";
import { go, useRoute } from "../app/navigation";
import { Button, LinkButton } from "../design/Button";
import { Notice } from "../design/Notice";
import { sayProblem } from "../messages/problems";
import { enterByPassword, signOut } from "../session/entering";
import { begin, useSessionStore } from "../session/store";
import { STEPS } from "./steps";
import { endTour, useTour } from "./store";
import "./Tour.css";

async function moveTo(demo: Demo, to: number) {
  const step = STEPS[to];
  const account = step && accountFor(demo, step.role);
  if (!step || !account) return;
  const before = useSessionStore.getState().session;
  const crew = accountFor(demo, "crew");
  let { runKey } = useTour.getState();
  if (crew && before?.user.username === crew.username) runKey = await latestRunKey(crew.site).catch(() => runKey);
  if (before?.user.username !== account.username) {
    const { site, username, password } = account;
    const session = await enterByPassword({ site, username, password });
    if (before) signOut(before);
    begin(session);
  }
  useTour.setState({ step: to, runKey });
  go(step.link(runKey));
}

/** A bar that takes its own room above the screen, so it never covers what it asks for. */
export default function Tour({ step: at }: { step: number }) {
  const { t } = useTranslation();
  const id = useId();
  const demo = useDemo();
  const username = useSessionStore((state) => state.session?.user.username);
  const moving = useMutation({ mutationFn: async (to: number) => demo && moveTo(demo, to) });
  const [step, next] = [STEPS[at], STEPS[at + 1]];
  const { path } = useRoute();
  useEffect(() => {
    if (path) document.querySelector("main")?.scrollTo(0, 0);
  }, [path]);
  if (!demo || !step) return null;

  const labels = Object.fromEntries(Object.entries(step.labels ?? {}).map(([name, key]) => [name, t(key)]));
  const move = (to: number) => () => moving.isPending || moving.mutate(to);

  function close() {
    endTour();
    document.querySelector("main")?.focus();
  }

  return (
    <aside className="tour" aria-labelledby={id} aria-busy={moving.isPending}>
      <div className="tour-words" role="status">
        <p id={id}>
          <span className="soft">{t("tour.place", { step: at + 1, steps: STEPS.length })}</span>{" "}
          <b>{t(`tour.step.${step.name}.title`)}</b>
        </p>
        <p>{t(`tour.step.${step.name}.text`, { replace: labels })}</p>
      </div>
      <div className="tour-ways">
        {username !== accountFor(demo, step.role)?.username && (
          <Button onClick={move(at)}>{t("tour.resume", { role: t(`tour.role.${step.role}`) })}</Button>
        )}
        {at > 0 && (
          <Button tone="quiet" onClick={move(at - 1)}>
            {t("tour.back")}
          </Button>
        )}
        {!next && (
          <LinkButton tone="quiet" icon={ExternalLink} href={demo.hospital_url} target="_blank" rel="noreferrer">
            {t("demo.hospital")}
          </LinkButton>
        )}
        <Button tone="primary" icon={next ? undefined : RotateCcw} onClick={move(next ? at + 1 : 0)}>
          {next ? t("tour.next", { role: t(`tour.role.${next.role}`) }) : t("tour.again")}
        </Button>
        <Button tone="quiet" icon={X} aria-label={t("tour.close")} title={t("tour.close")} onClick={close} />
      </div>
      {moving.error && <Notice tone="danger">{sayProblem(t, moving.error)}</Notice>}
    </aside>
  );
}
