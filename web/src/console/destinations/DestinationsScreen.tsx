import { useMutation, useQueries } from "@tanstack/react-query";
import { Pause, Play, Plus, Send, Trash2 } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { DELIVERING_SERVICES } from "../../api/deliveries";
import { type ListedDestination, removeDestination, setPaused } from "../../api/destinations";
import { type Link, listLinks } from "../../api/status";
import { links } from "../../app/route";
import { Button, LinkButton } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Table } from "../../design/Table";
import { sayProblem } from "../../messages/problems";
import { outcome } from "../../screens/status/outcome";
import { useSignedIn } from "../../session/signedIn";
import { ConsolePage } from "../ConsolePage";
import { ChangeNotice, useLastChange } from "./ChangeNotice";
import { addressOf } from "./draft";
import { HisLiveNotices } from "./HisLiveNotices";
import { Backlog, LinkState } from "./LinkState";
import { useDestinations } from "./useDestinations";
import "./destinations.css";

const COLUMNS = ["name", "state", "backlog", "actions"] as const;

export default function DestinationsScreen() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const listed = useDestinations(site.id, 5000);
  const answers = useQueries({
    queries: DELIVERING_SERVICES.map((service) => ({
      queryKey: ["links", service, site.id],
      queryFn: () => outcome(listLinks(service, site.id)),
      refetchInterval: 2000,
    })),
  });
  const [change, setChange] = useLastChange();
  const [removing, setRemoving] = useState<string>();
  const act = useMutation({
    async mutationFn({ name, what }: { name: string; what: "paused" | "resumed" | "removed" }) {
      setChange(undefined);
      const request =
        what === "removed" ? removeDestination(site.id, name) : setPaused(site.id, name, what === "paused");
      setChange({ name, what, behind: (await request).behind ?? [] });
    },
    onSettled: () => Promise.all([listed, ...answers].map((query) => query.refetch())),
  });

  const linkOf = (name: string): Link | undefined =>
    answers.flatMap(({ data }) => data?.value ?? []).find(({ destination }) => destination === name);

  function row({ name, settings }: ListedDestination) {
    const link = linkOf(name);
    const { paused } = settings;
    return (
      <tr key={name}>
        <th scope="row">
          <a href={links.console(`destinations/edit/${name}`)}>{name}</a>
          <p className="soft">
            {t(`destinations.kind.${settings.kind}`)}
            {dot()}
            {addressOf(settings)}
          </p>
        </th>
        <td>
          <LinkState link={link} paused={paused} />
          {settings.kind === "ems-central" && (
            <p>
              <a href="#/dispatch/central">{t("central.seeLink")}</a>
            </p>
          )}
        </td>
        <td>{link && <Backlog link={link} />}</td>
        <td>
          <div className="row">
            <Button
              icon={paused ? Play : Pause}
              disabled={act.isPending}
              onClick={() => act.mutate({ name, what: paused ? "resumed" : "paused" })}
            >
              {t(paused ? "destinations.resume" : "destinations.pause")}
            </Button>
            <LinkButton href={links.console(`destinations/edit/${name}`)}>{t("destinations.edit")}</LinkButton>
            <Button
              tone="quiet"
              icon={Trash2}
              aria-label={t("destinations.remove")}
              title={t("destinations.remove")}
              disabled={act.isPending}
              onClick={() => setRemoving(name)}
            />
          </div>
        </td>
      </tr>
    );
  }

  function whatRemovalCosts(name: string) {
    const link = linkOf(name);
    if (!link) return t("destinations.removeUnknown");
    const number = link.waiting + link.held + link.parked;
    return number ? t("destinations.removeWaiting", { number }) : t("destinations.removeIdle");
  }

  const add = (
    <LinkButton tone="primary" icon={Plus} href={links.console("destinations/add")}>
      {t("destinations.add")}
    </LinkButton>
  );
  return (
    <ConsolePage title={t("destinations.title")} lead={t("destinations.lead")} actions={add}>
      {change && <ChangeNotice {...change} />}
      {act.error && <Notice tone="danger">{sayProblem(t, act.error)}</Notice>}
      {DELIVERING_SERVICES.filter((_, index) => answers[index]?.data?.error).map((service) => (
        <Notice key={service} tone="warning">
          {t("status.noAnswer", { service })}
        </Notice>
      ))}
      {listed.data?.map(({ name, settings }) => (
        <HisLiveNotices key={name} name={name} settings={settings} />
      ))}
      <Loading query={listed} />
      {listed.data && (
        <div className="panel destination-list">
          {listed.data.length ? (
            <Table label={t("destinations.title")} columns={COLUMNS.map((key) => t(`destinations.column.${key}`))}>
              {listed.data.map(row)}
            </Table>
          ) : (
            <Empty icon={Send}>
              <p>{t("destinations.none")}</p>
            </Empty>
          )}
        </div>
      )}
      {removing && (
        <Confirm
          title={t("destinations.removeTitle", { name: removing })}
          text={whatRemovalCosts(removing)}
          action={t("destinations.remove")}
          onConfirm={() => {
            act.mutate({ name: removing, what: "removed" });
            setRemoving(undefined);
          }}
          onCancel={() => setRemoving(undefined)}
        />
      )}
    </ConsolePage>
  );
}
