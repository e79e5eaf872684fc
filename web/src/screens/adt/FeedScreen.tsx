import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { CircleCheck, RefreshCw } from "lucide-react";
import { useTranslation } from "react-i18next";
import { type AdtMessages, type AdtState, forgetMapping, listMessages, readFeedState, retryAll } from "../../api/adt";
import { useCalendar } from "../../calendar/useCalendar";
import { BackLink, Button, LinkButton } from "../../design/Button";
import { Facts } from "../../design/Facts";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Table } from "../../design/Table";
import { useFormats } from "../../messages/formats";
import { sayProblem } from "../../messages/problems";
import { fullName } from "../../patients/names";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { HeldMessage } from "./HeldMessage";
import { placeOf, titleOf } from "./words";
import "./adt.css";

const EVERY_MS = 3000;
const SOON_MS = 400;

export default function FeedScreen() {
  const { t } = useTranslation();
  const { site, user } = useSignedIn();
  const resolves = actsAs(user, "ward", "nurse");
  const state = useQuery({
    queryKey: ["adt", site.id, "state"],
    queryFn: () => readFeedState(site.id),
    refetchInterval: EVERY_MS,
  });
  const messages = useQuery({
    queryKey: ["adt", site.id, "messages"],
    queryFn: () => listMessages(site.id),
    refetchInterval: ({ state }) => (state.data?.held.some((each) => each.retrying) ? SOON_MS : EVERY_MS),
    enabled: resolves,
  });
  return (
    <div className="page narrow">
      <div className="row apart">
        <h1>{t("adt.title")}</h1>
        {resolves && <BackLink href="#/beds">{t("beds.title")}</BackLink>}
      </div>
      <Loading query={state} />
      {state.data && <State state={state.data} />}
      {!resolves && <p className="soft">{t("adt.forWards")}</p>}
      {resolves && state.data && !messages.data && <Loading query={messages} />}
      {resolves && messages.data && <Messages {...messages.data} total={state.data?.held ?? 0} />}
    </div>
  );
}

function State({ state }: { state: AdtState }) {
  const { t } = useTranslation();
  const { user } = useSignedIn();
  const formats = useFormats();
  const calendar = useCalendar();
  const standing = state.port === null ? "off" : state.listening ? "listening" : "down";
  const tone = ({ off: "info", listening: "good", down: "danger" } as const)[standing];
  return (
    <Panel title={t("adt.link")} aside={<Tag tone={tone}>{t(`adt.${standing}`, { port: state.port })}</Tag>}>
      {standing === "down" && (
        <Notice tone="danger">
          {t("adt.stale")} {state.fault === "EADDRINUSE" ? t("adt.portTaken") : state.fault}
        </Notice>
      )}
      {state.refused_sender && <Notice tone="warning">{t("adt.refused", { address: state.refused_sender })}</Notice>}
      <Facts
        facts={[
          [t("adt.connections"), formats.number(state.connections)],
          [t("adt.last"), state.last_message_at ? calendar.time(state.last_message_at) : t("adt.never")],
          [t("adt.held"), formats.number(state.held)],
          [t("adt.waiting"), formats.number(state.waiting)],
          [t("adt.unapplied"), formats.number(state.unapplied)],
        ]}
      />
      {actsAs(user, "admin") && (
        <div className="row">
          <LinkButton href="#/console/site">{t("adt.settings")}</LinkButton>
        </div>
      )}
    </Panel>
  );
}

function Messages({ held, dismissed, mappings, total }: AdtMessages & { total: number }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const calendar = useCalendar();
  const queries = useQueryClient();
  const refresh = () => queries.invalidateQueries({ queryKey: ["adt", site.id] });
  const acting = useMutation({ mutationFn: (act: () => Promise<unknown>) => act(), onSettled: refresh });
  return (
    <>
      {acting.error && <Notice tone="danger">{sayProblem(t, acting.error)}</Notice>}
      {!held.length && <Empty icon={CircleCheck}>{t("adt.noneHeld")}</Empty>}
      {held.length > 1 && (
        <div className="row apart">
          <p className="soft">{t("adt.shown", { shown: held.length, total: Math.max(total, held.length) })}</p>
          <Button icon={RefreshCw} disabled={acting.isPending} onClick={() => acting.mutate(() => retryAll(site.id))}>
            {t("adt.retryAll")}
          </Button>
        </div>
      )}
      {held.map((message) => (
        <HeldMessage key={message.number} message={message} onSettled={refresh} />
      ))}
      {mappings.length > 0 && (
        <Panel title={t("adt.mappings")}>
          <Table label={t("adt.mappings")} columns={[t("adt.location"), t("adt.bed"), t("settings.actions")]}>
            {mappings.map((mapping) => (
              <tr key={mapping.id}>
                <td>
                  <bdi>{placeOf(mapping)}</bdi>
                </td>
                <td>
                  <bdi>{mapping.bed_place}</bdi>
                </td>
                <td>
                  <Button onClick={() => acting.mutate(() => forgetMapping(site.id, mapping.id))}>
                    {t("adt.forget")}
                  </Button>
                </td>
              </tr>
            ))}
          </Table>
        </Panel>
      )}
      {dismissed.length > 0 && (
        <Panel title={t("adt.dismissed")}>
          <Table label={t("adt.dismissed")} columns={[t("adt.received"), t("adt.message"), t("adt.reason")]}>
            {dismissed.map((message) => (
              <tr key={message.number}>
                <td>{calendar.time(message.received_at)}</td>
                <td>
                  <bdi>{titleOf(t, message)}</bdi>
                </td>
                <td>
                  <bdi>
                    {message.dismissed_because} <span className="soft">{fullName(message.dismissed_by)}</span>
                  </bdi>
                </td>
              </tr>
            ))}
          </Table>
        </Panel>
      )}
    </>
  );
}
