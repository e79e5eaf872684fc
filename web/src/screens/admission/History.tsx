import { useTranslation } from "react-i18next";
import { type Admission, listRevisions } from "../../api/admissions";
import { useCalendar } from "../../calendar/useCalendar";
import { Loading } from "../../design/Loading";
import { dot } from "../../design/marks";
import { placeOf } from "../../forms/labels";
import { differences } from "../../forms/values";
import { fullName } from "../../patients/names";
import { storedStay } from "./content";
import { useStayPart } from "./useStay";

/** Who changed what and when, newest first. */
export function History({ stayId }: { stayId: string }) {
  const { t } = useTranslation();
  const calendar = useCalendar();
  const query = useStayPart("revisions", stayId, listRevisions);
  const entries = query.data?.toSorted((a, b) => b.admission.revision - a.admission.revision) ?? [];
  const visible = (stay: Admission) => ({
    ...storedStay(stay).doc,
    discharge: { at: stay.discharge?.at, condition: stay.discharge?.condition },
    placements: stay.placements,
  });

  return (
    <>
      <Loading query={query} />
      <ul className="stay-entries">
        {entries.map(({ admission, action }, at) => {
          const before = entries[at + 1]?.admission;
          const paths = before && action === "corrected" ? differences(visible(before), visible(admission)) : [];
          return (
            <li key={admission.revision}>
              <p>
                <b>{t(`admission.action.${action}`)}</b>{" "}
                <span className="soft">
                  {calendar.time(admission.saved_at)}
                  {dot()}
                  <bdi>{fullName(admission.saved_by)}</bdi>
                </span>
              </p>
              {paths.length > 0 && <p className="soft">{paths.map((path) => placeOf(t, path)).join(", ")}</p>}
            </li>
          );
        })}
      </ul>
    </>
  );
}
