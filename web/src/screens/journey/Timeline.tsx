import {
  Ambulance,
  ArrowRightLeft,
  BedDouble,
  Check,
  ClipboardList,
  ClipboardPlus,
  DoorOpen,
  Handshake,
  Hospital,
  LogOut,
  type LucideIcon,
  MapPin,
  Merge,
  Phone,
  PhoneOff,
  Siren,
  Stethoscope,
  Undo2,
  Users,
  X,
} from "lucide-react";
import { useTranslation } from "react-i18next";
import type { JourneyStep } from "../../api/journeys";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { isMessage } from "../../messages/known";

type Look = [icon: LucideIcon, part: "road" | "hospital" | "back" | "aside"];

const LOOKS: Record<JourneyStep["kind"], Look> = {
  call_taken: [Phone, "road"],
  call_merged: [Merge, "aside"],
  crew_assigned: [Users, "road"],
  set_out: [Siren, "road"],
  on_scene: [MapPin, "road"],
  hospital_chosen: [Hospital, "road"],
  hospital_changed: [ArrowRightLeft, "road"],
  acknowledged: [Check, "hospital"],
  hospital_released: [X, "back"],
  left_scene: [Ambulance, "road"],
  at_door: [DoorOpen, "road"],
  arrived: [DoorOpen, "hospital"],
  taken_over: [Handshake, "hospital"],
  match_undone: [Undo2, "back"],
  triaged: [ClipboardList, "hospital"],
  retriaged: [ClipboardList, "hospital"],
  card_voided: [X, "back"],
  seen: [Stethoscope, "hospital"],
  seen_undone: [Undo2, "back"],
  admitted: [ClipboardPlus, "hospital"],
  in_bed: [BedDouble, "hospital"],
  moved: [ArrowRightLeft, "hospital"],
  visit_closed: [Check, "aside"],
  visit_reopened: [Undo2, "back"],
  discharged: [LogOut, "hospital"],
  discharge_undone: [Undo2, "back"],
  admission_cancelled: [X, "back"],
  left_hospital: [Ambulance, "aside"],
  crew_free: [Check, "aside"],
  run_cancelled: [X, "back"],
  call_closed: [PhoneOff, "aside"],
  call_cancelled: [X, "back"],
  call_reopened: [Undo2, "back"],
};

export function Timeline({ steps }: { steps: JourneyStep[] }) {
  const { t } = useTranslation();
  const formats = useFormats();
  return (
    <ol className="journey-steps">
      {steps.map((step, place) => {
        // A newer server may know a step that this page does not.
        const [Icon, part] = LOOKS[step.kind] ?? [Check, "aside"];
        const name = isMessage("journey.steps", step.kind) ? t(`journey.steps.${step.kind}`) : step.kind;
        const gap = (Date.parse(step.at) - Date.parse(steps[place - 1]?.at ?? step.at)) / 1000;
        return (
          <li key={place} data-kind={step.kind} data-part={step.undone ? "aside" : part}>
            <span className="mark">
              <Icon size={18} />
            </span>
            <div>
              <p className="what">
                {step.undone ? <s>{name}</s> : <b>{name}</b>}
                {step.detail && <bdi>{step.detail}</bdi>}
              </p>
              <p className="soft">
                {inLine([step.by, step.by_radio && t("journey.byRadio"), step.undone && t("journey.undone")])}
              </p>
            </div>
            <div className="when">
              <time dateTime={step.at}>{formats.exactTime(step.at)}</time>
              {gap >= 1 && <p className="soft">{t("journey.later", { time: formats.duration(gap) })}</p>}
            </div>
          </li>
        );
      })}
    </ol>
  );
}
