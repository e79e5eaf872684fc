import { Ambulance, BedSingle, Compass, ExternalLink, Headset, Plug, Stethoscope, Tv, UserRound } from "lucide-react";
import { useTranslation } from "react-i18next";
import { accountFor, type Demo, type DemoAccount } from "../../api/demo";
import type { Credentials } from "../../api/types";
import { Button, LinkButton } from "../../design/Button";
import { Panel } from "../../design/Panel";
import { startTour } from "../../tour/store";
import "./DemoAccounts.css";

interface Props {
  demo: Demo;
  onPick: (credentials: Credentials) => void;
  busy: boolean;
}

const ROLES = [
  ["dispatcher", Headset],
  ["crew", Ambulance],
  ["nurse", Stethoscope],
  ["ward", BedSingle],
  ["admin", Plug],
  ["display", Tv],
] as const;

const credentials = ({ site, username, password }: DemoAccount) => ({ site, username, password });

/** The roles of the linked dispatch centre and hospital, in the order of a patient's journey. */
export function DemoRoles({ demo, onPick, busy }: Props) {
  const { t } = useTranslation();

  function takeTour() {
    const dispatcher = accountFor(demo, "dispatcher");
    if (!dispatcher) return;
    startTour();
    location.replace("#/");
    onPick(credentials(dispatcher));
  }

  return (
    <Panel title={t("tour.lead")}>
      <p className="soft">{t("tour.about")}</p>
      <Button tone="primary" large icon={Compass} disabled={busy} onClick={takeTour}>
        {t("tour.start")}
      </Button>
      <ol className="demo-roles">
        {ROLES.map(([role, icon]) => {
          const account = accountFor(demo, role);
          return (
            account && (
              <li key={role}>
                <Button icon={icon} disabled={busy} onClick={() => onPick(credentials(account))}>
                  <span>
                    {t(`tour.role.${role}`)} <small>{t(`tour.does.${role}`)}</small>
                  </span>
                </Button>
              </li>
            )
          );
        })}
      </ol>
    </Panel>
  );
}

export function OtherDemoAccounts({ demo, onPick, busy }: Props) {
  const { t } = useTranslation();
  const others = demo.accounts.filter(({ username }) => !demo.journey.includes(username));
  const simulators = { hospital: demo.hospital_url, central: demo.central_url, gateway: demo.gateway_url };
  return (
    <Panel title={t("tour.others")}>
      <div className="demo-others">
        {[...new Set(others.map((account) => account.site_name))].map((name) => (
          <div key={name}>
            <h3>{name}</h3>
            {others
              .filter((account) => account.site_name === name)
              .map((account) => (
                <Button
                  key={account.username}
                  icon={UserRound}
                  disabled={busy}
                  onClick={() => onPick(credentials(account))}
                >
                  <span>
                    <bdi>{account.username}</bdi> <small>{t(`role.${account.role}`)}</small>
                  </span>
                </Button>
              ))}
          </div>
        ))}
      </div>
      <div className="row">
        {(["hospital", "central", "gateway"] as const).map((name) => (
          <LinkButton
            key={name}
            tone="quiet"
            icon={ExternalLink}
            href={simulators[name]}
            target="_blank"
            rel="noreferrer"
          >
            {t(`demo.${name}`)}
          </LinkButton>
        ))}
      </div>
    </Panel>
  );
}
