import { useFormats } from "../../messages/formats";

export const INTERVALS = ["call_to_scene", "scene_to_door", "handover", "door_to_triage", "door_to_bed"] as const;

/** A span that is not known is a dash, never a zero. */
export function useSaySeconds() {
  const formats = useFormats();
  return (seconds: number | null | undefined) => (seconds == null ? "–" : formats.latency(Math.round(seconds)));
}
