import { KeyRound, Lock, LockOpen, LogOut, Menu, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { useLink } from "../api/link";
import type { Session, Site } from "../api/types";
import { Button, LinkButton } from "../design/Button";
import { Confirm } from "../design/Confirm";
import { Select } from "../design/Field";
import mark from "../design/mark.svg";
import { DeviceBars } from "../offline/DeviceBars";
import { fullName } from "../patients/names";
import { signOut } from "../session/entering";
import { locks } from "../session/idle";
import { actsAs } from "../session/roles";
import { chooseSite, lock } from "../session/store";
import { TourSlot } from "../tour/TourSlot";
import { go } from "./navigation";
import { Preferences } from "./Preferences";
import { links } from "./route";
import type { Screen } from "./screens";
import "./Shell.css";

interface Props {
  session: Session;
  site?: Site;
  menu: Screen[];
  path: string;
  children: ReactNode;
}

/** More get a row of their own. */
const FEW_ENTRIES = 5;

export function Shell({ session, site, menu, path, children }: Props) {
  const { t } = useTranslation();
  const [leaving, setLeaving] = useState(false);
  const [unfolded, setUnfolded] = useState(false);
  const lost = useLink((state) => state.lostAt !== null);
  // One entry's path may lie below another's.
  const [current] = menu
    .filter((screen) => [screen.path, ...(screen.menu?.covers ?? [])].some((top) => `${path}/`.startsWith(`${top}/`)))
    .sort((a, b) => b.path.length - a.path.length);

  useEffect(() => {
    if (!unfolded) return;
    const fold = () => setUnfolded(false);
    const onKey = ({ key }: KeyboardEvent) => key === "Escape" && fold();
    addEventListener("hashchange", fold);
    addEventListener("keydown", onKey);
    return () => {
      removeEventListener("hashchange", fold);
      removeEventListener("keydown", onKey);
    };
  }, [unfolded]);

  function leave() {
    signOut(session);
    go(links.home);
  }

  function moveTo(siteId: string) {
    chooseSite(siteId);
    go(links.home);
  }

  return (
    <div className="shell">
      <header data-unfolded={unfolded}>
        <button type="button" className="unfold" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
          {unfolded ? <X size={20} /> : <Menu size={20} />}
          {t("frame.menu")}
        </button>
        <img src={mark} alt="Goldenhour" width={32} height={32} />
        <nav aria-label={t("shell.navigation")} className={menu.length > FEW_ENTRIES ? "many" : undefined}>
          {menu.map(
            (screen) =>
              screen.menu && (
                <a
                  key={screen.path}
                  href={`#${screen.path}`}
                  aria-current={screen === current ? "page" : undefined}
                  onClick={() => setUnfolded(false)}
                >
                  <screen.menu.icon size={20} />
                  <span>{t(screen.menu.label)}</span>
                </a>
              ),
          )}
        </nav>
        {site && session.sites.length > 1 && (
          <Select
            label={t("signIn.site")}
            value={site.id}
            options={session.sites.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={moveTo}
          />
        )}
        <p className="who">
          <b>{fullName(session.user) || session.user.username}</b>
          <span className="soft">{site?.name}</span>
        </p>
        <div className="tools">
          <Preferences />
          {locks(session) && (
            <>
              <LinkButton tone="quiet" icon={KeyRound} aria-label={t("lock.pinTitle")} href={links.pin}>
                <span className="wide-only">PIN</span>
              </LinkButton>
              <Button tone="quiet" icon={Lock} data-at-hand aria-label={t("lock.lock")} onClick={lock}>
                <span className="wide-only">{t("lock.lock")}</span>
              </Button>
            </>
          )}
          <Button
            tone="quiet"
            icon={LogOut}
            aria-label={t("shell.signOut")}
            title={t("shell.signOut")}
            onClick={lost ? () => setLeaving(true) : leave}
          >
            <span className="phone-only">{t("shell.signOut")}</span>
          </Button>
        </div>
      </header>
      {!isSecureContext && (
        <aside className="insecure">
          <LockOpen size={16} />
          {t("shell.needsHttps")}
        </aside>
      )}
      <DeviceBars site={site} linked={actsAs(session.user, "nurse", "crew", "dispatcher")} />
      <TourSlot />
      <main tabIndex={-1}>{children}</main>
      {leaving && (
        <Confirm
          title={t("lock.leaveTitle")}
          text={t("lock.leaveText")}
          action={t("shell.signOut")}
          onConfirm={leave}
          onCancel={() => setLeaving(false)}
        />
      )}
    </div>
  );
}
