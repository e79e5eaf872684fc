import { useMutation, useQuery } from "@tanstack/react-query";
import { BookOpen, Rss } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { asProblem } from "../../api/problem";
import {
  issueSubscription,
  type ListedSubscription,
  listSubscriptions,
  type NewSubscription,
  revokeSubscription,
} from "../../api/subscriptions";
import { Button, LinkButton } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { ConsolePage } from "../ConsolePage";
import "./subscriptions.css";

export default function SubscriptionsScreen() {
  const { t } = useTranslation();
  const { time } = useFormats();
  const site = useSignedIn().site.id;
  const [name, setName] = useState("");
  const [leaving, setLeaving] = useState<ListedSubscription | null>(null);
  const list = useQuery({
    queryKey: ["subscriptions", site],
    queryFn: () => listSubscriptions(site),
    refetchInterval: 3000,
  });
  const onSettled = () => void list.refetch();
  const issue = useMutation({
    mutationFn: (system: string) => issueSubscription(site, system),
    onSuccess: () => setName(""),
    onSettled,
    gcTime: 0, // The password must not outlive its panel.
  });
  const revoke = useMutation({ mutationFn: (id: string) => revokeSubscription(site, id), onSettled });
  const error = issue.error ?? revoke.error;
  const columns = (["name", "user", "since", "state", "actions"] as const).map((key) => t(`subscriptions.${key}`));

  return (
    <ConsolePage
      title={t("subscriptions.title")}
      lead={t("subscriptions.lead")}
      actions={
        <LinkButton icon={BookOpen} href="#/reference" target="_blank">
          {t("reference.title")}
        </LinkButton>
      }
    >
      {issue.data ? (
        <Issued name={issue.variables} credential={issue.data} onDone={issue.reset} />
      ) : (
        <form
          className="panel row issue-subscription"
          onSubmit={(event) => {
            event.preventDefault();
            issue.mutate(name.trim());
          }}
        >
          <TextField label={t("subscriptions.name")} value={name} onChange={setName} maxLength={255} />
          <Button type="submit" tone="primary" disabled={!name.trim() || issue.isPending}>
            {t("subscriptions.issue")}
          </Button>
        </form>
      )}
      {error && (
        <Notice tone="danger">
          {asProblem(error).code === "too-many-subscriptions" ? t("subscriptions.tooMany") : sayProblem(t, error)}
        </Notice>
      )}
      {!!revoke.data?.behind?.length && <Notice tone="warning">{t("subscriptions.revokePending")}</Notice>}
      <Loading query={list} />
      {list.data?.length === 0 && <Empty icon={Rss}>{t("subscriptions.none")}</Empty>}
      {!!list.data?.length && (
        <div className="panel">
          <Table label={t("subscriptions.title")} columns={columns}>
            {list.data.map((each) => (
              <tr key={each.id}>
                <td>
                  <bdi>{each.name}</bdi>
                </td>
                <td>
                  <code>{each.id}</code>
                </td>
                <td>{time(each.created_at)}</td>
                <td>
                  <State of={each} />
                </td>
                <td>
                  {!each.revoked_at && <Button onClick={() => setLeaving(each)}>{t("subscriptions.revoke")}</Button>}
                </td>
              </tr>
            ))}
          </Table>
        </div>
      )}
      {leaving && (
        <Confirm
          title={t("subscriptions.revokeTitle", { name: leaving.name })}
          text={t("subscriptions.revokeText")}
          action={t("subscriptions.revoke")}
          onCancel={() => setLeaving(null)}
          onConfirm={() => {
            revoke.mutate(leaving.id);
            setLeaving(null);
          }}
        />
      )}
    </ConsolePage>
  );
}

function State({ of: { revoked_at, backlog } }: { of: ListedSubscription }) {
  const { t } = useTranslation();
  const { time } = useFormats();
  if (revoked_at) return <Tag tone="info">{t("subscriptions.revoked", { time: time(revoked_at) })}</Tag>;
  if (backlog === null) return <Tag tone="danger">{t("subscriptions.unknown")}</Tag>;
  if (backlog) return <Tag tone="warning">{t("subscriptions.waiting", { number: backlog })}</Tag>;
  return <Tag tone="good">{t("subscriptions.upToDate")}</Tag>;
}

function Issued({ name, credential, onDone }: { name: string; credential: NewSubscription; onDone: () => void }) {
  const { t } = useTranslation();
  const values = [
    ["user", credential.id],
    ["secret", credential.password],
    ["stream", credential.stream],
    ["apiPrefix", credential.api_prefix],
    ["inboxPrefix", credential.inbox_prefix],
  ] as const;
  return (
    <Panel title={t("subscriptions.issued", { name })}>
      <Notice tone="warning">{t("subscriptions.once")}</Notice>
      <dl className="issued-subscription">
        {values.map(([key, value]) => (
          <div key={key}>
            <dt className="soft">{t(`subscriptions.${key}`)}</dt>
            <dd>
              <code>{value}</code>
            </dd>
          </div>
        ))}
      </dl>
      <div className="row">
        <Button tone="primary" onClick={onDone}>
          {t("subscriptions.copied")}
        </Button>
      </div>
    </Panel>
  );
}
