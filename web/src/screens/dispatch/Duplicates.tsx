import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Call, getDuplicates, mergeCall } from "../../api/calls";
import { Button } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { Notice } from "../../design/Notice";
import { inLine } from "../../messages/inline";
import { isMessage } from "../../messages/known";
import { sayProblem } from "../../messages/problems";
import { useSignedIn } from "../../session/signedIn";
import { addressLine, workingJobs } from "./board";
import { useDesk, useDeskPart } from "./desk";
import { useActions } from "./useActions";

/** Beneath the form, so that nothing moves while she types. */
export function Duplicates({ call }: { call: Call }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const desk = useDesk();
  const { error, onCall } = useActions();
  const [merging, setMerging] = useState<[from: Call, into: Call]>();
  const flagged = useDeskPart((state) => state.open.get(call.id)?.duplicates.join());
  const { data } = useQuery({
    queryKey: ["dispatch", site.id, "duplicates", call.id, flagged, call.revision],
    queryFn: () => getDuplicates(site.id, call.id),
    enabled: Boolean(flagged),
    placeholderData: keepPreviousData,
  });
  if (!flagged || !data?.length) return null;

  /** The call that has a crew stays, else the earlier one. */
  function propose(other: Call) {
    const staffed = Number(workingJobs(other).length > 0) - Number(workingJobs(call).length > 0);
    setMerging((staffed || call.number - other.number) > 0 ? [call, other] : [other, call]);
  }

  async function merge([from, into]: [Call, Call]) {
    setMerging(undefined);
    const merged = await onCall(from.id, into.id, (site) => mergeCall(site, from.id, into.id));
    // She may be taking the next call by now.
    if (merged && desk.getState().selected === from.id) desk.setState({ selected: into.id });
  }

  return (
    <div className="desk-duplicates">
      {data.map(({ call: other, reasons }) => (
        <Notice
          key={other.id}
          tone="warning"
          action={
            <div className="row">
              <Button onClick={() => desk.setState({ selected: other.id })}>{t("desk.open")}</Button>
              <Button onClick={() => propose(other)}>{t("desk.duplicates.merge")}</Button>
            </div>
          }
        >
          <b>
            {t("desk.duplicates.title", { number: other.number })}:{" "}
            {reasons
              .map((reason: string) =>
                isMessage("desk.duplicates.reason", reason) ? t(`desk.duplicates.reason.${reason}`) : reason,
              )
              .join(", ")}
          </b>
          <span dir="auto">
            {inLine([other.complaint?.chief, addressLine(other.address), t(`desk.stage.${other.stage}`)])}
          </span>
        </Notice>
      ))}
      {Boolean(error) && <Notice tone="danger">{sayProblem(t, error)}</Notice>}
      {merging && (
        <Confirm
          title={t("desk.duplicates.ask", { from: merging[0].number, into: merging[1].number })}
          text={t("desk.duplicates.effect", { from: merging[0].number, into: merging[1].number })}
          action={t("desk.duplicates.merge")}
          onConfirm={() => merge(merging)}
          onCancel={() => setMerging(undefined)}
        />
      )}
    </div>
  );
}
