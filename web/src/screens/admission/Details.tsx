import { useTranslation } from "react-i18next";
import type { Admission, CardSummary } from "../../api/admissions";
import { useCalendar } from "../../calendar/useCalendar";
import { HISTORY } from "../../cards/fields";
import { useValueWords } from "../../cards/useValueWords";
import { useCodes } from "../../codes/useCodes";
import { Facts } from "../../design/Facts";
import { LevelBadge } from "../../design/Level";
import { dot } from "../../design/marks";
import { Panel } from "../../design/Panel";
import { inLine } from "../../messages/inline";
import { fullName } from "../../patients/names";
import { VitalFacts } from "./Examinations";

const words = (...parts: (string | null | undefined)[]) => parts.filter(Boolean).join(" ");

export function StayFacts({ stay }: { stay: Admission }) {
  const { t } = useTranslation();
  const calendar = useCalendar();
  const { insurances = [], diagnoses = [], patient, triage_details } = stay;
  const findings = triage_details?.findings?.filter(({ present }) => present !== false) ?? [];
  const insurers = useCodes(insurances.length ? "insurer" : undefined);
  const known = useCodes(findings.length ? "finding" : undefined);
  const doctors = (["attending_doctor", "admitting_doctor", "referring_doctor"] as const).map(
    (name): [string, string] => {
      const doctor = stay[name];
      return [
        t(`formField.${name}`),
        words(doctor?.given_name, doctor?.family_name) || words(doctor?.full_name || doctor?.number),
      ];
    },
  );
  const found = findings.map(({ finding, description }) =>
    words(
      finding && (known.find(finding.code) ? known.labelOf(finding.code) : finding.label || finding.code),
      description,
    ),
  );
  return (
    <Facts
      facts={[
        [t("formField.type"), t(`formOption.admission.${stay.type}`)],
        [t("formField.admitted_at"), calendar.writeMoment(stay.admitted_at)],
        [t("formField.visit_number"), words(stay.visit_number)],
        [t("formField.hospital_id"), words(patient?.hospital_id)],
        [t("formField.wanted_ward"), stay.status === "waiting" ? words(stay.wanted_ward) : ""],
        ...doctors,
        [t("formField.reason"), words(stay.reason?.code, stay.reason?.label)],
        [t("formField.diagnoses"), diagnoses.map(({ diagnosis }) => words(diagnosis.code, diagnosis.label)).join("; ")],
        [t("formField.findings"), found.join("; ")],
        [t("formField.insurances"), insurances.map(({ insurer }) => insurers.labelOf(insurer)).join("; ")],
        [t("formField.precaution_note"), words(stay.precaution_note)],
        [t("formField.mobile_phone"), words(patient?.mobile_phone)],
      ]}
    />
  );
}

export function CardPanel({ card }: { card: CardSummary }) {
  const { t } = useTranslation();
  const calendar = useCalendar();
  const say = useValueWords();
  const more = (["avpu", "pain"] as const).map((name): [string, string] => [
    t(`field.${name}`),
    say(name, String(card[name] ?? "")),
  ]);
  return (
    <Panel
      title={`${t("card.triage")}${dot()}${calendar.time(card.triaged_at)}`}
      aside={<LevelBadge level={card.level} />}
    >
      <VitalFacts vitals={card.vitals} more={[...more, [t("field.pregnant"), card.pregnant ? "✓" : ""]]} />
      <Facts facts={HISTORY.map((name) => [t(`field.${name}`), card.history?.[name] ?? ""])} />
      <p className="soft">{inLine([card.ticket, fullName(card.clinician)])}</p>
    </Panel>
  );
}
