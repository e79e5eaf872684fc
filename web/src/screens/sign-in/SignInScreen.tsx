import { useMutation, useQuery } from "@tanstack/react-query";
import { type FormEvent, Suspense, useState } from "react";
import { useTranslation } from "react-i18next";
import { readWaysIn } from "../../api/admin";
import { useDemo } from "../../api/demo";
import { asProblem } from "../../api/problem";
import type { Session } from "../../api/types";
import { lazy, lazyWithCore } from "../../app/lazy";
import { goInstead } from "../../app/navigation";
import { Preferences } from "../../app/Preferences";
import { links } from "../../app/route";
import { Button } from "../../design/Button";
import { TextField } from "../../design/Field";
import mark from "../../design/mark.svg";
import { Notice } from "../../design/Notice";
import { sayProblem } from "../../messages/problems";
import { DeviceBars } from "../../offline/DeviceBars";
import { enterByPassword } from "../../session/entering";
import { usePeople } from "../../session/people";
import { begin, useSessionStore } from "../../session/store";
import { useSetupOpen } from "../setup/useSetupOpen";
import { DeviceLine } from "./DeviceLine";
import { PinPanel } from "./PinPanel";
import { ProviderPanel } from "./ProviderPanel";
import "./SignInScreen.css";

const Enrolment = lazy(() => import("./Enrolment"));
const DemoRoles = lazyWithCore(async () => ({ default: (await import("./DemoAccounts")).DemoRoles }));
const OtherDemoAccounts = lazyWithCore(async () => ({ default: (await import("./DemoAccounts")).OtherDemoAccounts }));

/** Also the lock screen. `site` is the one that the queue system's link names, if that is how she came. */
export function SignInScreen({ site: linkedSite }: { site: string | null }) {
  const { t } = useTranslation();
  const expiredFor = useSessionStore((state) => state.expiredFor);
  const lockedFor = useSessionStore((state) => state.lockedFor);
  const people = usePeople((state) => state.people);
  const demo = useDemo();
  const unclaimed = useSetupOpen(people.length === 0);
  const [username, setUsername] = useState(expiredFor ?? lockedFor ?? "");
  const [password, setPassword] = useState("");
  // Null until the server says that this name exists at several sites.
  const [site, setSite] = useState<string | null>(null);
  // Null until the server says that her account has a second factor.
  const [code, setCode] = useState<string | null>(null);
  // A tablet may lock without a network, and then stand on this screen for days.
  const ways = useQuery({
    queryKey: ["ways-in"],
    queryFn: readWaysIn,
    refetchInterval: ({ state }) => (state.data ? 60_000 : 3000),
  }).data;
  const [inEmergency, setInEmergency] = useState(false);
  const signingIn = useMutation({
    mutationFn: enterByPassword,
    onSuccess: enter,
    onError(error, credentials) {
      if (asProblem(error).code === "code-required") setCode("");
      if (asProblem(error).code !== "site-required") return;
      setSite(linkedSite ?? "");
      if (linkedSite && !credentials.site) signingIn.mutate({ ...credentials, site: linkedSite });
    },
  });

  function enter(session: Session) {
    // The open card was her colleague's. A link from the queue system is for whoever comes.
    if (lockedFor && lockedFor !== session.user.username && !location.hash.startsWith("#/open")) goInstead(links.home);
    begin(session);
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    signingIn.mutate({ username: username.trim(), password, site: site?.trim() || undefined, code: code || undefined });
  }

  const refusal = signingIn.error && asProblem(signingIn.error).code;
  const enrolling = refusal === "second-factor-needed" && signingIn.variables;
  const asksPassword = !enrolling && (!ways?.required || inEmergency);

  return (
    <main className="sign-in">
      <div className="tools">
        <Preferences />
      </div>
      <div className={`stack sheet${people.length || demo ? " shared" : ""}`}>
        <div className="brand">
          <img src={mark} alt="" width={56} height={56} />
          <h1>Goldenhour</h1>
          <p className="soft">{t(lockedFor ? "lock.locked" : "signIn.tagline")}</p>
        </div>
        <DeviceBars />
        <DeviceLine />
        {unclaimed && <Notice tone="info">{t("settings.setup.notYet")}</Notice>}
        {demo && (
          <Suspense>
            <DemoRoles demo={demo} onPick={signingIn.mutate} busy={signingIn.isPending} />
          </Suspense>
        )}
        <div className="ways">
          {people.length > 0 && <PinPanel people={people} username={username} onPick={setUsername} onEnter={enter} />}
          <div className="stack">
            {expiredFor && <Notice tone="info">{t("signIn.expired")}</Notice>}
            <ProviderPanel offered={Boolean(ways?.single_sign_on) && !enrolling} onEnter={enter} />
            {enrolling && (
              <Suspense>
                <Enrolment credentials={enrolling} onDone={enter} />
              </Suspense>
            )}
            {!enrolling && !asksPassword && (
              <Button tone="quiet" onClick={() => setInEmergency(true)}>
                {t("ways.emergency")}
              </Button>
            )}
            {asksPassword && (
              <form className="panel stack" onSubmit={submit}>
                <TextField
                  label={t("signIn.username")}
                  value={username}
                  onChange={setUsername}
                  autoComplete="username"
                  autoCapitalize="none"
                  required
                />
                <TextField
                  label={t("signIn.password")}
                  value={password}
                  onChange={setPassword}
                  type="password"
                  autoComplete="current-password"
                  required
                />
                {site !== null && (
                  <TextField label={t("signIn.site")} value={site} onChange={setSite} autoCapitalize="none" />
                )}
                {code !== null && (
                  <TextField
                    label={t("ways.code")}
                    value={code}
                    onChange={setCode}
                    autoComplete="one-time-code"
                    autoCapitalize="none"
                    autoFocus
                  />
                )}
                {signingIn.error && (
                  <Notice tone={refusal === "code-required" ? "info" : "danger"}>
                    {sayProblem(t, signingIn.error)}
                  </Notice>
                )}
                <Button
                  type="submit"
                  tone={ways?.single_sign_on ? "plain" : "primary"}
                  large
                  disabled={signingIn.isPending}
                >
                  {t("signIn.submit")}
                </Button>
              </form>
            )}
          </div>
        </div>
        {demo && (
          <Suspense>
            <OtherDemoAccounts demo={demo} onPick={signingIn.mutate} busy={signingIn.isPending} />
          </Suspense>
        )}
      </div>
    </main>
  );
}
