import type { UseQueryResult } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { sayProblem } from "../messages/problems";
import { Staleness } from "../offline/Staleness";
import { Button } from "./Button";
import { Notice } from "./Notice";

/** Says that a query has not answered yet, has failed, or shows old data. Nothing while all is well. */
export function Loading({ query }: { query: UseQueryResult<unknown> }) {
  const { t } = useTranslation();
  if (query.data !== undefined) return <Staleness query={query} />;
  if (query.error) {
    return (
      <Notice tone="danger" action={<Button onClick={() => query.refetch()}>{t("common.tryAgain")}</Button>}>
        {sayProblem(t, query.error)}
      </Notice>
    );
  }
  return <Waiting />;
}

export function Waiting() {
  const { t } = useTranslation();
  return (
    <p className="soft waiting" role="status">
      {t("common.loading")}
    </p>
  );
}
