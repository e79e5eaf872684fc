import { Check } from "lucide-react";
import { useTranslation } from "react-i18next";
import { TakeOver } from "../../ambulances/TakeOver";
import type { Arrival } from "../../api/ambulances";
import { serverNow } from "../../api/clock";
import type { InboundBoard, InboundPatient } from "../../api/inbound";
import { links } from "../../app/route";
import { Button, LinkButton } from "../../design/Button";
import { dot } from "../../design/marks";
import { Notice, Tag } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { sayProblem } from "../../messages/problems";
import { fullName } from "../../patients/names";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { useAcknowledge } from "./useInbound";
import { etaWords, needWords, whoWords } from "./words";

/** Eight missed fixes, at one every 15 s. */
const OLD_FIX_SECONDS = 120;
const SINGLE_VITALS = ["mean", "heart_rate", "pulse_rate", "spo2", "respiratory_rate", "temperature"] as const;

const secondsSince = (moment: string) => (serverNow().getTime() - Date.parse(moment)) / 1000;

interface Props {
  patient: InboundPatient;
  needNames: InboundBoard["need_names"];
  own: boolean;
  /** What triage has of her, which only a nurse is given. */
  arrival?: Arrival;
}

export function PatientCard({ patient, needNames, own, arrival }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const triages = actsAs(useSignedIn().user, "nurse") && own;
  const name = fullName(arrival?.report?.patient);
  const acknowledge = useAcknowledge(patient);
  const { casualty, stage, acknowledged_at, acknowledged_by } = patient;
  return (
    <li className="inbound-card" data-critical={casualty.critical === true} data-new={!acknowledged_at}>
      <Eta patient={patient} />
      <div className="stack">
        <div className="row">
          {casualty.critical && <Tag tone="danger">{t("inbound.critical")}</Tag>}
          <h3 dir="auto">{inLine([...needWords(t, patient, needNames), whoWords(t, patient)])}</h3>
        </div>
        {name && <b dir="auto">{name}</b>}
        {patient.complaint && <p dir="auto">{patient.complaint}</p>}
        <Vitals patient={patient} />
        <p className="soft">
          <bdi>{patient.call_sign}</bdi>
          {(stage === "set_out" || stage === "on_scene" || stage === "left_scene") &&
            `${dot()}${t(`inbound.stage.${stage}`)}`}
          {`${dot()}${t("inbound.announced", { time: formats.time(patient.made_at) })}`}
        </p>
      </div>
      <div className="stack inbound-answer">
        {acknowledged_at ? (
          <>
            <Tag tone="good">{t("inbound.acknowledged", { time: formats.time(acknowledged_at) })}</Tag>
            {acknowledged_by && <span className="soft">{fullName(acknowledged_by)}</span>}
          </>
        ) : (
          <Button
            tone={own ? "primary" : "plain"}
            large={own}
            icon={Check}
            onClick={({ detail }) => detail > 1 || acknowledge.mutate()}
          >
            {own ? t("inbound.acknowledge") : t("inbound.byPhone")}
          </Button>
        )}
        {acknowledge.isError && !acknowledged_at && <Notice tone="danger">{sayProblem(t, acknowledge.error)}</Notice>}
        {arrival?.visit_key ? (
          <LinkButton href={links.visit(arrival.visit_key)}>{t("handover.takenOver")}</LinkButton>
        ) : (
          triages && <TakeOver runKey={patient.run_key} crew={patient.call_sign} urgent={false} />
        )}
      </div>
    </li>
  );
}

function Eta({ patient }: { patient: InboundPatient }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { eta } = patient;
  const seconds = eta?.fix_at ? secondsSince(eta.fix_at) : undefined;
  const source =
    seconds === undefined ? t("inbound.eta.fromScene") : t("inbound.eta.fix", { age: formats.duration(seconds) });
  return (
    <div className="inbound-eta">
      <b data-known={eta !== null}>{etaWords(t, patient)}</b>
      {eta && <span className="soft">{eta.estimated ? t("inbound.eta.estimate") : t("inbound.eta.byRoad")}</span>}
      {eta &&
        (seconds !== undefined && seconds < OLD_FIX_SECONDS ? (
          <span className="soft">{source}</span>
        ) : (
          <Tag tone="warning">{source}</Tag>
        ))}
    </div>
  );
}

function Vitals({ patient: { vitals, vitals_at } }: { patient: InboundPatient }) {
  const { t } = useTranslation();
  const formats = useFormats();
  if (!vitals_at) return <p className="soft">{t("inbound.noVitals")}</p>;
  const readings: [label: string, value: string, unit: string][] = [];
  const said = (value?: number | null) => (value == null ? "–" : formats.number(value));
  if (vitals.systolic != null || vitals.diastolic != null)
    readings.push([t("inbound.pressure"), `${said(vitals.systolic)}/${said(vitals.diastolic)}`, t("unit.systolic")]);
  for (const name of SINGLE_VITALS) {
    const value = vitals[name];
    if (value != null) readings.push([t(`field.${name}`), formats.number(value), t(`unit.${name}`)]);
  }
  return (
    <div className="row inbound-vitals">
      <dl className="row">
        {readings.map(([label, value, unit]) => (
          <div key={label}>
            <dt className="soft">{label}</dt>
            <dd>
              <b>{value}</b> <span className="soft">{unit}</span>
            </dd>
          </div>
        ))}
      </dl>
      <span className="soft">{t("inbound.vitalsAge", { age: formats.duration(secondsSince(vitals_at)) })}</span>
    </div>
  );
}
