import { useMutation, useQuery } from "@tanstack/react-query";
import { CircleCheck, RotateCw, Trash2 } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { CONSUMERS, changeSetAside, listSetAside } from "../../api/deliveryLog";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { outcome } from "../../screens/status/outcome";
import { useSignedIn } from "../../session/signedIn";
import { ConsolePage } from "../ConsolePage";
import { Failure } from "./Failure";
import "./log.css";

type Listed = Awaited<ReturnType<typeof listSetAside>>[number];

/** The most that a service lists at once. */
const LISTED = 200;

export default function SetAsideScreen() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const [discarding, setDiscarding] = useState<Listed>();
  const query = useQuery({
    queryKey: ["set-aside", site.id],
    queryFn: () =>
      Promise.all(CONSUMERS.map(async (service) => ({ service, ...(await outcome(listSetAside(service, site.id))) }))),
    refetchInterval: 10_000,
  });
  const change = useMutation({
    mutationFn: ({ event, action }: { event: Listed; action: "retry" | "discard" }) =>
      changeSetAside(event.service, event.scope, event.id, action),
    onSettled: () => query.refetch(),
  });
  const columns = [t("log.aside.at"), t("log.aside.event"), t("log.aside.error"), t("log.actions")];

  return (
    <ConsolePage title={t("log.aside.title")} lead={t("log.aside.lead")}>
      <Loading query={query} />
      <Failure error={change.error} />
      {change.isSuccess && <Notice tone="good">{t(`log.aside.done.${change.variables.action}`)}</Notice>}
      {query.data?.every(({ value }) => value?.length === 0) && <Empty icon={CircleCheck}>{t("log.aside.none")}</Empty>}
      {query.data?.map(({ service, value, error }) =>
        value?.length ? (
          <Panel key={service} title={service}>
            <Table label={t("log.aside.of", { service })} columns={columns}>
              {value.map((event) => (
                <tr key={event.id}>
                  <th scope="row">{formats.exactTime(event.at)}</th>
                  <td>
                    {event.type ?? t("log.aside.unreadable")}
                    <p className="soft">{inLine([event.source, event.number, event.site])}</p>
                    {event.key && <code className="soft">{event.key}</code>}
                  </td>
                  <td className="log-reason">{event.error}</td>
                  <td>
                    <div className="row">
                      <Button
                        icon={RotateCw}
                        disabled={change.isPending}
                        onClick={() => change.mutate({ event, action: "retry" })}
                      >
                        {t("log.retry.one")}
                      </Button>
                      <Button icon={Trash2} disabled={change.isPending} onClick={() => setDiscarding(event)}>
                        {t("log.aside.discard")}
                      </Button>
                    </div>
                  </td>
                </tr>
              ))}
            </Table>
            {value.length === LISTED && <p className="soft">{t("status.oldest", { number: LISTED })}</p>}
          </Panel>
        ) : (
          <Failure key={service} error={error} title={t("log.missing", { service })} />
        ),
      )}
      {discarding && (
        <Confirm
          title={t("log.aside.ask")}
          text={t("log.aside.askText", { service: discarding.service })}
          action={t("log.aside.discard")}
          onCancel={() => setDiscarding(undefined)}
          onConfirm={() => {
            change.mutate({ event: discarding, action: "discard" });
            setDiscarding(undefined);
          }}
        />
      )}
    </ConsolePage>
  );
}
