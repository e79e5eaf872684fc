import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { useRoute } from "../app/navigation";
import { links } from "../app/route";
import { AlertBanner } from "./alerts/AlertBanner";
import { RestoreBanner } from "./destinations/RestoreBanner";
import { SECTIONS } from "./sections";
import "./ConsolePage.css";

interface Props {
  title: string;
  /** A sentence under the title that says what the page is for. */
  lead?: string;
  actions?: ReactNode;
  children: ReactNode;
}

/** On a phone the sections are one row that scrolls. */
function reveal(entry: HTMLElement | null) {
  entry?.scrollIntoView({ block: "nearest", inline: "center" });
}

/** The frame of every console screen. */
export function ConsolePage({ title, lead, actions, children }: Props) {
  const { t } = useTranslation();
  const current = useRoute().path.split("/")[2];
  return (
    <div className="console">
      <nav aria-label={t("console.title")}>
        {SECTIONS.map(
          ({ path, menu }) =>
            menu && (
              <a
                key={path}
                href={links.console(path)}
                aria-current={path === current ? "page" : undefined}
                ref={path === current ? reveal : undefined}
              >
                <menu.icon size={20} />
                {t(menu.label)}
              </a>
            ),
        )}
      </nav>
      <div className="page">
        <RestoreBanner />
        {current !== "alerts" && <AlertBanner />}
        <div className="row apart">
          <h1>{title}</h1>
          {actions && <div className="row">{actions}</div>}
        </div>
        {lead && <p className="soft lead">{lead}</p>}
        {children}
      </div>
    </div>
  );
}
