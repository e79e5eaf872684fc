import { Route } from "lucide-react";
import { useTranslation } from "react-i18next";
import { LinkButton } from "../design/Button";

/** `of` is the key of a visit, or the id of a stay. */
export function JourneyLink({ of, ...look }: { of: string; tone?: "quiet" }) {
  const { t } = useTranslation();
  return (
    <LinkButton {...look} icon={Route} href={`#/journeys/${of}`}>
      {t("handover.journey")}
    </LinkButton>
  );
}
