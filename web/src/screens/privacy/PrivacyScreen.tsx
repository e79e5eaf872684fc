import { useTranslation } from "react-i18next";
import type { ScreenProps } from "../../app/screens";
import { Erasures } from "./Erasures";
import { FindPatient } from "./FindPatient";
import { Holds } from "./Holds";
import { Retention } from "./Retention";
import "./privacy.css";

const PARTS = ["find", "holds", "erasures", "retention"] as const;

export default function PrivacyScreen({ params, query }: ScreenProps) {
  const { t } = useTranslation();
  const part = PARTS.find((name) => name === params.part) ?? "find";
  return (
    <div className="page">
      <h1>{t("privacy.title")}</h1>
      <nav className="row privacy-parts" aria-label={t("privacy.title")}>
        {PARTS.map((name) => (
          <a key={name} href={`#/privacy/${name}`} aria-current={name === part ? "page" : undefined}>
            {t(`privacy.parts.${name}`)}
          </a>
        ))}
      </nav>
      {part === "find" && <FindPatient recordKey={query.get("key")} />}
      {part === "holds" && <Holds />}
      {part === "erasures" && <Erasures />}
      {part === "retention" && <Retention />}
    </div>
  );
}
