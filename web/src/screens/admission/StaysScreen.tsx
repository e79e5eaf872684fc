import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Plus, SearchX } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Admission, searchAdmissions } from "../../api/admissions";
import { useCalendar } from "../../calendar/useCalendar";
import { LinkButton } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { Empty } from "../../design/Panel";
import { useSettled } from "../../design/useSettled";
import { bedName } from "../../forms/places";
import { useSignedIn } from "../../session/signedIn";
import { stayLinks } from "./links";
import { StayLine, StayStatus } from "./StayLine";

const STATUSES = ["waiting", "in_bed", "discharged", "cancelled"] as const;

export default function StaysScreen() {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const calendar = useCalendar();
  const [text, setText] = useState("");
  const [status, setStatus] = useState("");
  const settled = useSettled(text);
  const found = useQuery({
    queryKey: ["stays", site.id, settled, status],
    queryFn: () =>
      searchAdmissions(
        site.id,
        settled,
        STATUSES.find((each) => each === status),
      ),
    placeholderData: keepPreviousData,
  });
  function note({ admitted_at, discharge, placements }: Admission) {
    const last = placements?.at(-1);
    const span = [admitted_at, discharge?.at].flatMap((at) => (at ? [calendar.time(at)] : [])).join(" – ");
    return last ? `${span}${dot()}${bedName(t, last)}` : span;
  }

  return (
    <div className="page narrow">
      <div className="row apart">
        <h1>{t("admission.search")}</h1>
        <LinkButton icon={Plus} href={stayLinks.admit}>
          {t("admission.new")}
        </LinkButton>
      </div>
      <TextField label={t("admission.searchBy")} value={text} onChange={setText} maxLength={255} autoCorrect="off" />
      <Choice
        label={t("admission.only")}
        options={STATUSES.map((value) => ({ value, label: t(`formOption.status.${value}`) }))}
        value={status}
        onChange={setStatus}
      />
      <Loading query={found} />
      {found.data?.length === 0 && <Empty icon={SearchX}>{t("admission.noneFound")}</Empty>}
      <ul className="stay-rows">
        {found.data?.map((stay) => (
          <li key={stay.id}>
            <a href={stayLinks.stay(stay.id)}>
              <StayLine stay={stay} note={note(stay)} />
              <StayStatus stay={stay} />
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}
