import type { ParseKeys } from "i18next";
import type { JourneyRole } from "../api/demo";

export interface Step {
  name: "call" | "scene" | "door" | "bed" | "journey" | "reports";
  role: JourneyRole;
  link: (runKey: string | null) => string;
  /** The labels that its text quotes, so that it names each button as the screen does. */
  labels?: Record<string, ParseKeys>;
}

export const STEPS: Step[] = [
  { name: "call", role: "dispatcher", link: () => "#/dispatch" },
  {
    name: "scene",
    role: "crew",
    link: () => "#/crew",
    labels: {
      acknowledge: "crew.acknowledge",
      onScene: "crew.step.on_scene",
      record: "crew.writeRecord",
      fromCall: "medical.patientOfCall",
      atHospital: "crew.step.at_hospital",
    },
  },
  {
    name: "door",
    role: "nurse",
    link: () => "#/inbound",
    labels: { takeOver: "handover.takeOver", save: "card.save" },
  },
  {
    name: "bed",
    role: "ward",
    link: () => "#/admissions/new",
    labels: { fromTriage: "admission.fromTriage", admit: "admission.admit" },
  },
  {
    name: "journey",
    role: "nurse",
    link: (runKey) => (runKey ? `#/journeys/${runKey}` : "#/journeys"),
    labels: { overview: "journeys.title" },
  },
  { name: "reports", role: "admin", link: () => "#/console/log" },
];
