import { useMutation } from "@tanstack/react-query";
import { Building2 } from "lucide-react";
import { useEffect } from "react";
import { useTranslation } from "react-i18next";
import { finishSingleSignOn } from "../../api/admin";
import type { Session } from "../../api/types";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { sayProblem } from "../../messages/problems";
import { leaveForProvider, takeArrival } from "../../session/provider";

/** The sessions on offer are as good as an unlocked tablet. */
const CHOOSING_MS = 60_000;

/** Leaves for the provider, and takes her in when she is back. */
export function ProviderPanel({ offered, onEnter }: { offered: boolean; onEnter: (session: Session) => void }) {
  const { t } = useTranslation();
  const leaving = useMutation({ mutationFn: leaveForProvider });
  const { mutate, reset, data, error, isPending } = useMutation({
    mutationFn: finishSingleSignOn,
    onSuccess: ([only, another]) => only && !another && onEnter(only),
  });
  useEffect(() => {
    const arrival = takeArrival();
    if (arrival) mutate(arrival);
  }, [mutate]);
  useEffect(() => {
    const timer = data && setTimeout(reset, CHOOSING_MS);
    return () => clearTimeout(timer);
  }, [data, reset]);

  if (data) {
    return (
      <div className="panel stack">
        <h2>{t("ways.where")}</h2>
        {data.map((session) => (
          <Button key={session.site} large onClick={() => onEnter(session)}>
            <bdi>{session.sites.find(({ id }) => id === session.site)?.name ?? t("ways.everySite")}</bdi>
          </Button>
        ))}
      </div>
    );
  }
  const failure = leaving.error ?? error;
  return (
    <>
      {offered && (
        <Button
          tone="primary"
          large
          icon={Building2}
          disabled={leaving.isPending || isPending}
          onClick={() => leaving.mutate()}
        >
          {t("ways.provider")}
        </Button>
      )}
      {failure && <Notice tone="danger">{sayProblem(t, failure)}</Notice>}
    </>
  );
}
