/** Choosing a bed or a ward. */

import { useQuery } from "@tanstack/react-query";
import type { TFunction } from "i18next";
import type { ComponentProps } from "react";
import { useTranslation } from "react-i18next";
import { type Bed, listBeds, listWards } from "../api/wards";
import { SelectField } from "../design/SelectField";
import { inLine } from "../messages/inline";
import { sayProblem } from "../messages/problems";
import { useSignedIn } from "../session/signedIn";

type Props = Omit<ComponentProps<typeof SelectField>, "options">;
type Place = Pick<Bed, "ward" | "room" | "number">;

const { compare } = new Intl.Collator(undefined, { numeric: true });

export const byPlace = (a: Place, b: Place) =>
  compare(a.ward, b.ward) || compare(a.room ?? "", b.room ?? "") || compare(a.number, b.number);

/** Each part is isolated, so that a Persian name does not pull the numbers beside it out of order. */
export const bedName = (t: TFunction, { ward, room, number }: Place) =>
  inLine(
    [ward, room && t("form.room", { room }), t("form.bed", { number })]
      .filter(Boolean)
      .map((part) => (/[\u0590-\u08ff]/.test(part ?? "") ? `\u2068${part}\u2069` : part)),
  );

export function useBeds() {
  const { site } = useSignedIn();
  return useQuery({ queryKey: ["wards", site.id, "beds"], queryFn: () => listBeds(site.id) });
}

export function useWards() {
  const { site } = useSignedIn();
  return useQuery({ queryKey: ["wards", site.id, "wards"], queryFn: () => listWards(site.id) });
}

/** The beds that are free or held; with `any`, all, as a correction of the past needs. */
export function BedSelect({ any, ...field }: Props & { any?: boolean }) {
  const { t } = useTranslation();
  const { data = [], error } = useBeds();
  const free = (bed: Bed) => !bed.retired && (bed.state === "ready" || bed.state === "waiting");
  const options = data
    .filter((bed) => any || free(bed) || bed.id === field.value)
    .sort(byPlace)
    .map((bed) => ({
      value: bed.id,
      label: inLine([
        bedName(t, bed),
        bed.isolation && t("formField.isolation"),
        !any && bed.state === "waiting" && t("form.held"),
      ]),
    }));
  return <SelectField {...field} options={options} warning={error ? sayProblem(t, error) : field.warning} />;
}

export function WardSelect(field: Props) {
  const names = (useWards().data ?? []).map(({ name }) => name).sort(compare);
  return <SelectField {...field} options={names.map((value) => ({ value, label: value }))} />;
}
