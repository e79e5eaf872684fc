import { useTranslation } from "react-i18next";
import type { Patient } from "../api/types";
import { useFormats } from "../messages/formats";
import { inLine } from "../messages/inline";
import { fullName } from "./names";
import "./PatientLine.css";

interface Props {
  patient: Patient | null | undefined;
  ticket: string | null | undefined;
  /** Stands for an unknown patient's name, and stays beside it once she has one. */
  alias?: string | null;
  /** Adds the birth date, which tells namesakes apart. */
  born?: boolean;
  /** Stands for the name of a patient who has none yet. */
  unnamed?: string;
  note?: string;
  heading?: boolean;
}

/** Who this is, the same way on every screen. */
export function PatientLine({ patient, ticket, alias, born, unnamed, note, heading }: Props) {
  const { t } = useTranslation();
  const formats = useFormats();
  const Name = heading ? "h1" : "b";
  const id = patient?.national_id;
  const facts = [
    note,
    alias && (fullName(patient) ? t("record.alias", { alias }) : t("identity.unknown")),
    patient?.sex && t(`sex.${patient.sex}`),
    born && patient?.birth_date && formats.date(patient.birth_date),
    patient?.birth_date && formats.age(patient.birth_date),
    id && (patient.national_id_unverified ? t("identity.unverified", { id }) : id),
  ];
  return (
    <div className="patient-line">
      {ticket && (
        <span className="ticket" dir="auto">
          {ticket}
        </span>
      )}
      <div>
        <Name className="name">
          <bdi>{fullName(patient) || alias || unnamed || t("identity.unknown")}</bdi>
        </Name>
        <p className="soft">{inLine(facts)}</p>
      </div>
    </div>
  );
}
