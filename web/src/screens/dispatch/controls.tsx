import { useState } from "react";
import { WallTimeField } from "../../calendar/WallTimeField";
import { UNREADABLE } from "../../calendar/walls";
import { momentIn } from "../../console/log/rules";
import type { Remarks } from "../../design/Field";
import { useSignedIn } from "../../session/signedIn";

interface Bound extends Remarks {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** A time in the site's zone. It counts only once she leaves it: half typed, it is already a valid, wrong time. */
export function MomentField({ value, onChange, ...field }: Bound) {
  const timeZone = useSignedIn().site.timezone ?? "UTC";
  const [typed, setTyped] = useState<string>();
  const stored = value && new Date(value).toLocaleString("sv-SE", { timeZone }).replace(" ", "T");

  function leave() {
    const moment = typed && momentIn(timeZone, typed, "since");
    if (moment) onChange(moment);
    if (typed !== UNREADABLE) setTyped(undefined);
  }

  return (
    <WallTimeField {...field} step={1} unit={timeZone} value={typed ?? stored} onChange={setTyped} onBlur={leave} />
  );
}
