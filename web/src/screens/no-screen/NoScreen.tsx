import { Compass } from "lucide-react";
import { useTranslation } from "react-i18next";
import { useLink } from "../../api/link";
import { links } from "../../app/route";
import { Button, LinkButton } from "../../design/Button";
import { Empty } from "../../design/Panel";

export function NoScreen({ why }: { why: "role" | "site" | "forbidden" | "address" | "draft" | "crash" }) {
  const { t } = useTranslation();
  const lost = useLink((state) => state.lostAt !== null);
  return (
    <Empty icon={Compass}>
      <h1>{t(`noScreen.${why}.title`)}</h1>
      <p>{t(`noScreen.${why}.text`)}</p>
      {/* A screen that could not be fetched is fetched again only by a reload, which needs the network. */}
      {why === "crash" && !lost && <Button onClick={() => location.reload()}>{t("common.tryAgain")}</Button>}
      {why !== "role" && why !== "site" && (
        <LinkButton tone="primary" href={links.home}>
          {t("noScreen.home")}
        </LinkButton>
      )}
    </Empty>
  );
}
