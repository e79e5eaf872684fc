import { useMutation, useQuery } from "@tanstack/react-query";
import { Repeat } from "lucide-react";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { DELIVERING_SERVICES } from "../../api/deliveries";
import { countResend, type Delivering, listResends, type ResendRange, startResend } from "../../api/deliveryLog";
import { Problem } from "../../api/problem";
import { queries } from "../../api/queries";
import { links } from "../../app/route";
import { newUuid } from "../../cards/uuid";
import { BackLink, Button } from "../../design/Button";
import { Facts } from "../../design/Facts";
import { Notice, Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { SelectField } from "../../design/SelectField";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { outcome } from "../../screens/status/outcome";
import { useSignedIn } from "../../session/signedIn";
import { ConsolePage } from "../ConsolePage";
import { Failure } from "./Failure";
import { RangeFields } from "./fields";
import { momentIn } from "./rules";
import { useLinks } from "./useLinks";
import "./log.css";

export default function ResendScreen() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  return (
    <ConsolePage
      title={t("log.resend.title")}
      lead={t("log.resend.lead")}
      actions={<BackLink href={links.console("log")}>{t("log.back")}</BackLink>}
    >
      <ResendForm key={site.id} />
      <Resends />
    </ConsolePage>
  );
}

function ResendForm() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const known = useLinks();
  const [typed, setTyped] = useState({ destination: "", since: "", until: "" });

  const count = useMutation({
    async mutationFn() {
      const service = known.find(({ destination }) => destination === typed.destination)?.service;
      const [since, until] = (["since", "until"] as const).map((end) =>
        momentIn(site.timezone ?? "UTC", typed[end], end),
      );
      if (!service || !since || !until) throw new Problem("range-incomplete");
      const range = { destination: typed.destination, since, until };
      // The id comes with the count, so a second tap after a lost answer starts no second resend.
      return { service, range, id: newUuid(), ...(await countResend(service, site.id, range)) };
    },
  });
  const start = useMutation({
    mutationFn: ({ service, id, range }: { service: Delivering; id: string; range: ResendRange }) =>
      startResend(service, site.id, id, range),
    onSuccess: () => count.reset(),
    onSettled: () => queries.invalidateQueries({ queryKey: ["log"] }),
  });

  function change(part: Partial<typeof typed>) {
    setTyped({ ...typed, ...part });
    count.reset();
    start.reset();
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    start.reset();
    count.mutate();
  }

  const counted = count.data;
  return (
    <Panel title={t("log.resend.range")}>
      <form className="log-fields" onSubmit={submit}>
        <SelectField
          none={null}
          label={t("log.destination")}
          value={typed.destination}
          options={[
            { value: "", label: t("log.resend.choose") },
            ...known.map(({ destination }) => ({ value: destination, label: destination })),
          ]}
          onChange={(destination) => change({ destination })}
        />
        <RangeFields range={typed} onChange={change} />
        <div className="row">
          <Button type="submit" tone={counted ? "plain" : "primary"} disabled={count.isPending}>
            {t("log.resend.count")}
          </Button>
        </div>
      </form>
      <Failure error={count.error ?? start.error} />
      {start.isSuccess && <Notice tone="good">{t("log.resend.started")}</Notice>}
      {counted && (
        <div className="stack" role="status">
          <Facts
            figures
            facts={(["records", "later", "on_their_way", "left_out"] as const).map((figure) => [
              t(`log.resend.${figure}`),
              formats.number(counted[figure]),
            ])}
          />
          {counted.later > 0 && <p className="soft">{t("log.resend.laterText")}</p>}
          {counted.left_out > 0 && <Notice tone="warning">{t("log.resend.leftOutText")}</Notice>}
          {counted.records > 0 && (
            <>
              <p>{t("log.resend.warning")}</p>
              <div className="row">
                <Button tone="primary" icon={Repeat} disabled={start.isPending} onClick={() => start.mutate(counted)}>
                  {t("log.resend.start", { number: counted.records, name: counted.range.destination })}
                </Button>
              </div>
            </>
          )}
        </div>
      )}
    </Panel>
  );
}

function Resends() {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const { data = [] } = useQuery({
    queryKey: ["log", "resends", site.id],
    queryFn: () =>
      Promise.all(
        DELIVERING_SERVICES.map(async (service) => ({ service, ...(await outcome(listResends(service, site.id))) })),
      ),
    refetchInterval: 3000,
  });
  const resends = data
    .flatMap(({ value }) => value ?? [])
    .sort((a, b) => Date.parse(b.asked_at) - Date.parse(a.asked_at));
  const columns = [t("log.resend.asked"), t("log.destination"), t("log.since"), t("log.until"), t("log.state")];
  return (
    <>
      {data.map(({ service, error }) => (
        <Failure key={service} error={error} title={t("log.missing", { service })} />
      ))}
      {resends.length > 0 && (
        <Panel title={t("log.resend.latest")}>
          <Table label={t("log.resend.progress")} columns={columns}>
            {resends.map(({ id, asked_at, destination, since, until, queued, queueing, waiting, delivered }) => (
              <tr key={id}>
                <th scope="row">
                  <a className="log-open" href={links.console(`log?resend=${id}`)}>
                    {formats.exactTime(asked_at)}
                  </a>
                </th>
                <td>{destination}</td>
                <td>{formats.time(since)}</td>
                <td>{formats.time(until)}</td>
                <td>
                  <Tag tone={queueing || waiting ? "info" : delivered === queued ? "good" : "warning"}>
                    {queueing ? t("log.resend.queueing") : t("log.resend.arrived", { delivered, queued })}
                  </Tag>
                </td>
              </tr>
            ))}
          </Table>
        </Panel>
      )}
    </>
  );
}
