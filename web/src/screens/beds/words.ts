import { ArrowRightLeft, Ban, BedSingle, Hourglass, LogOut, type LucideIcon, Undo2, UserRound } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { BedState, BoardStay, BoardVisit } from "../../api/beds";
import { serverNow } from "../../api/clock";
import { useFormats } from "../../messages/formats";
import { counted, inLine } from "../../messages/inline";
import type { House } from "./house";

export const STATE_ICONS: Record<BedState, LucideIcon> = {
  ready: BedSingle,
  occupied: UserRound,
  waiting: Hourglass,
  transferring: ArrowRightLeft,
  discharging: LogOut,
  returned: Undo2,
  out_of_service: Ban,
};

export const bedLinks = {
  board: "#/beds",
  wall: "#/beds/wall",
  occupancy: "#/beds/occupancy",
  wards: "#/beds/wards",
  feed: "#/beds/feed",
  stays: "#/admissions",
  stay: (id: string) => `#/admissions/${id}`,
  admit: (query: { bed?: string; visit?: string } = {}) => `#/admissions/new?${new URLSearchParams(query)}`,
};

/** As in "2 h 05 min". */
export function useWait() {
  const { t } = useTranslation();
  return (since: string) => {
    const minutes = Math.max(0, Math.floor((serverNow().getTime() - Date.parse(since)) / 60_000));
    if (minutes < 60) return t("beds.minutes", { minutes });
    return t("beds.hours", { hours: Math.floor(minutes / 60), minutes: counted(minutes % 60).padStart(2, counted(0)) });
  };
}

/** Keeps a name that is written from the right from reordering the sentence around it. */
const apart = (text: string) => (/[\u0590-\u08ff]/.test(text) ? `\u2068${text}\u2069` : text);

export function useBoardWords(house: House) {
  const { t } = useTranslation();
  const formats = useFormats();
  return {
    name: (person: BoardStay | BoardVisit) => apart(person.name || person.ticket || t("beds.unnamed")),
    /** What tells two patients of one name apart. */
    about: (stay: BoardStay) =>
      inLine([
        stay.sex && t(`sex.${stay.sex}`),
        stay.birth_date && formats.age(stay.birth_date),
        stay.name && stay.ticket,
      ]),
    place(bedId?: string | null) {
      const bed = house.beds.get(bedId ?? "");
      if (!bed) return t("beds.noBed");
      const [ward, room, number] = [house.wards.get(bed.ward_id)?.name ?? "", bed.room ?? "", bed.number].map(apart);
      return room ? t("beds.placeInRoom", { ward, room, number }) : t("beds.place", { ward, number });
    },
  };
}
