import { useTranslation } from "react-i18next";
import { Tag } from "../design/Notice";
import { inLine } from "../messages/inline";
import { LINK_TONES, useLinks } from "./useLinks";
import "./central.css";

/** The link's state and backlog, leading to their page. Nothing at a site that reports to no central database. */
export function CentralLink() {
  const { t } = useTranslation();
  const { standings } = useLinks();
  return standings.map(({ destination, state, link, backlog }) => {
    const words = [
      t(`central.link.${state}`),
      link?.answered_as && t("central.wrongCodeShort"),
      backlog?.waiting && t("central.waitingCount", { number: backlog.waiting }),
      backlog?.in_trouble && t("central.troubleCount", { number: backlog.in_trouble }),
    ];
    const tone = state === "up" && (backlog?.in_trouble || link?.answered_as) ? "warning" : LINK_TONES[state];
    return (
      <a key={destination} className="central-link" href="#/dispatch/central">
        <Tag tone={tone}>
          {standings.length > 1 ? destination : t("central.title")}: {inLine(words)}
        </Tag>
      </a>
    );
  });
}
