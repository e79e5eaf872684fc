import { useQuery } from "@tanstack/react-query";
import { Split } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { getCall } from "../../api/calls";
import { planIncident } from "../../api/hospitalAdvice";
import type { ScreenProps } from "../../app/screens";
import { BackLink } from "../../design/Button";
import { NumberField, TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Empty, Panel } from "../../design/Panel";
import { parsePoint, writePoint } from "../../map/points";
import { SiteMap } from "../../map/SiteMap";
import { useSignedIn } from "../../session/signedIn";
import { countOf, GROUPS, type Group, MOST } from "./groups";
import { Plan } from "./Plan";
import "./incident.css";

const REFRESH_MS = 30_000;

export default function IncidentScreen({ query }: ScreenProps) {
  const { t } = useTranslation();
  const site = useSignedIn().site.id;
  const callId = query.get("call") ?? "";
  const asked = useQuery({
    queryKey: ["dispatch", site, "incident", callId],
    queryFn: () => getCall(site, callId),
    enabled: Boolean(callId),
  });
  const call = asked.data?.call;
  const [typedPlace, setPlace] = useState<string | null>(null);
  const [typed, setTyped] = useState<Partial<Record<Group, string>>>({});
  const place = typedPlace ?? writePoint(call?.address?.point);
  const parsed = parsePoint(place);
  const origin = "value" in parsed ? parsed.value : null;
  const counts = GROUPS.map(({ key }) => countOf(typed[key]));
  const groups = GROUPS.map(({ casualty }, index) => ({ casualty, count: counts[index] ?? 0 }));
  const ready = origin && !counts.includes(null) && counts.some(Boolean);
  const plan = useQuery({
    queryKey: ["finder", site, "incident", origin, counts],
    queryFn: () => origin && planIncident(site, origin, groups),
    enabled: Boolean(ready),
    refetchInterval: REFRESH_MS,
  });

  return (
    <div className="page">
      <div className="row apart">
        <h1>{call ? t("incident.titleOf", { number: call.number }) : t("incident.title")}</h1>
        <BackLink href="#/dispatch">{t("incident.back")}</BackLink>
      </div>
      {callId && <Loading query={asked} />}
      <div className="incident">
        <Panel title={t("incident.left")}>
          <div className="incident-counts">
            {GROUPS.map(({ key }, index) => (
              <NumberField
                key={key}
                label={t(`incident.group.${key}`)}
                value={typed[key] ?? ""}
                error={counts[index] === null ? t("incident.badCount", { most: MOST }) : undefined}
                onChange={(text) => setTyped({ ...typed, [key]: text })}
              />
            ))}
          </div>
          <p className="soft">{t("incident.leftHint")}</p>
          <TextField
            label={t("incident.place")}
            value={place}
            hint={t("incident.placeHint")}
            error={"error" in parsed ? t("incident.badPlace") : undefined}
            onChange={setPlace}
          />
          <div className="incident-map">
            <SiteMap
              label={t("incident.map")}
              markers={origin ? [{ id: "scene", point: origin, label: t("incident.scene"), look: "danger" }] : []}
              focus={origin}
              onPick={(point) => setPlace(writePoint(point))}
            />
          </div>
        </Panel>
        <Panel title={t("incident.plan")}>
          {ready ? <Loading query={plan} /> : <Empty icon={Split}>{t("incident.empty")}</Empty>}
          {ready && plan.data && <Plan plan={plan.data} />}
        </Panel>
      </div>
    </div>
  );
}
