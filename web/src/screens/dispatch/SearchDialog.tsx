import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { searchCalls } from "../../api/calls";
import { RangeFields } from "../../console/log/fields";
import { momentIn } from "../../console/log/rules";
import { Combo } from "../../design/Combo";
import { dot } from "../../design/marks";
import { useSettled } from "../../design/useSettled";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { useSignedIn } from "../../session/signedIn";
import { addressLine } from "./board";
import { useDesk } from "./desk";
import { DeskDialog, PriorityBadge } from "./parts";

const MOST_FOUND = 50;

export function SearchDialog() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const desk = useDesk();
  const formats = useFormats();
  const [typed, setTyped] = useState("");
  const [range, setRange] = useState({ since: "", until: "" });
  const zone = site.timezone ?? "UTC";
  const question = {
    limit: MOST_FOUND,
    text: useSettled(typed, 250),
    since: momentIn(zone, range.since, "since"),
    until: momentIn(zone, range.until, "until"),
  };
  const { data, error } = useQuery({
    queryKey: ["dispatch", site.id, "search", question],
    queryFn: () => searchCalls(site.id, question),
  });
  const found = question.text === typed ? data : undefined;
  const options = (found ?? []).map((call) => ({
    id: call.id,
    content: (
      <>
        <b>{call.number}</b> <PriorityBadge call={call} />{" "}
        <span className="desk-grows cut">
          {inLine([addressLine(call.address), call.complaint?.chief, call.patient?.family_name])}
        </span>{" "}
        <span className="soft">
          {t(`desk.stage.${call.stage}`)}
          {dot()}
          {formats.time(call.received_at)}
        </span>
      </>
    ),
    pick: () => desk.setState({ selected: call.id, dialog: null }),
  }));
  let hint = t("desk.search.hint");
  if (found && !options.length) hint = t("desk.search.none");
  else if (options.length === MOST_FOUND) hint = t("desk.search.more");
  return (
    <DeskDialog title={t("desk.keys.search")} error={error}>
      <div className="pairs">
        <RangeFields range={range} onChange={(change) => setRange({ ...range, ...change })} />
      </div>

      <Combo
        label={t("desk.search.label")}
        value={typed}
        onChange={setTyped}
        options={options}
        hint={hint}
        fixed
        data-first
      />
    </DeskDialog>
  );
}
