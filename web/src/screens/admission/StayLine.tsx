import { useTranslation } from "react-i18next";
import type { Admission } from "../../api/admissions";
import { useCalendar } from "../../calendar/useCalendar";
import { Tag } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { nameOf } from "./content";
import "../../patients/PatientLine.css";
import "./admission.css";

const TONES = { waiting: "warning", in_bed: "good", discharged: "info", cancelled: "danger" } as const;

export function StayStatus({ stay }: { stay: Admission }) {
  const { t } = useTranslation();
  return <Tag tone={TONES[stay.status]}>{t(`formOption.status.${stay.status}`)}</Tag>;
}

/** Who this is, with the birth date in the site's calendar. */
export function StayLine({
  stay: { patient, card },
  heading,
  note,
}: {
  stay: Admission;
  heading?: boolean;
  note?: string;
}) {
  const { t } = useTranslation();
  const formats = useFormats();
  const calendar = useCalendar();
  const Name = heading ? "h1" : "b";
  const { sex, birth_date: born, national_id: id, national_id_unverified: unverified } = patient ?? {};
  const facts = [
    sex && t(`sex.${sex}`),
    born && calendar.date(born),
    born && formats.age(born),
    id && (unverified ? t("identity.unverified", { id }) : id),
  ];
  return (
    <div className="patient-line">
      <div>
        <Name className="name">
          <bdi>{nameOf(patient) || card?.alias || t("identity.unknown")}</bdi>
        </Name>
        <p className="soft">{inLine(facts)}</p>
        {note && <p className="soft">{note}</p>}
      </div>
    </div>
  );
}
