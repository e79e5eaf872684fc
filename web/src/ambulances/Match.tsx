import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Unlink } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTranslation } from "react-i18next";
import { type Arrival, type CrewReport, undoMatch } from "../api/ambulances";
import type { Card } from "../api/types";
import { crewNews, withCrewNews } from "../cards/crew";
import type { Draft } from "../cards/draft";
import { useDrafts } from "../cards/drafts";
import { type Field, valuesOf } from "../cards/fields";
import { useValueWords } from "../cards/useValueWords";
import { Button } from "../design/Button";
import { Confirm } from "../design/Confirm";
import { Facts } from "../design/Facts";
import { Notice } from "../design/Notice";
import { useFormats } from "../messages/formats";
import { sayProblem } from "../messages/problems";
import { fullName } from "../patients/names";
import { useSignedIn } from "../session/signedIn";
import { useCrewOnDraft } from "./useCrewOnDraft";
import "./ambulances.css";

/** Which crew brought the patient, and the way to undo a wrong match. */
function Match({ ambulance }: { ambulance: Arrival }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const queries = useQueryClient();
  const [asking, setAsking] = useState(false);
  const { run_key, visit_key, call_sign: crew, state, matched_at, matched_by } = ambulance;
  const undoing = useMutation({
    mutationFn: () => undoMatch(site.id, run_key, visit_key ?? ""),
    onSuccess() {
      queries.setQueryData<object>(["visit", site.id, visit_key], (visit) => visit && { ...visit, ambulance: null });
      for (const name of ["card", "visit"]) queries.invalidateQueries({ queryKey: [name] });
    },
  });
  function undo() {
    setAsking(false);
    undoing.mutate();
  }
  const withdrawn = state === "withdrawn";
  return (
    <div className="stack ambulance-match">
      <Notice
        tone={withdrawn ? "danger" : "info"}
        title={t(withdrawn ? "handover.withdrawn" : "handover.broughtBy", { crew })}
        action={
          <Button icon={Unlink} disabled={undoing.isPending} onClick={() => setAsking(true)}>
            {t("handover.undo")}
          </Button>
        }
      >
        {t("handover.takenBy", { name: fullName(matched_by), time: matched_at && formats.time(matched_at) })}
      </Notice>
      {undoing.error && <Notice tone="danger">{sayProblem(t, undoing.error)}</Notice>}
      {asking && (
        <Confirm
          title={t("handover.undoTitle", { crew })}
          text={t("handover.undoText")}
          action={t("handover.undo")}
          onConfirm={undo}
          onCancel={() => setAsking(false)}
        />
      )}
    </div>
  );
}

function News({ report, fields, action }: { report: CrewReport; fields: Field[]; action?: ReactNode }) {
  const { t } = useTranslation();
  const words = useValueWords();
  const said = valuesOf(report);
  if (!fields.length) return null;
  return (
    <div className="ambulance-match">
      <Notice tone="warning" title={t("handover.news", { crew: report.from_crew.call_sign })} action={action}>
        <Facts facts={fields.map((name) => [t(`field.${name}`), words(name, said[name]) || "–"])} />
      </Notice>
    </div>
  );
}

export function MatchOfDraft({ draft }: { draft: Draft }) {
  const { t } = useTranslation();
  const { change } = useDrafts();
  const ambulance = useCrewOnDraft(draft);
  const report = draft.crew && ambulance?.report;
  return (
    <>
      {ambulance && <Match ambulance={ambulance} />}
      {draft.crewGone && <Notice tone="warning">{t(`handover.gone.${draft.crewGone}`)}</Notice>}
      {report && (
        <News
          report={report}
          fields={crewNews(draft.values, draft.crew, report, draft.crewSeen)}
          action={
            <Button onClick={() => change(draft.cardId, (now) => withCrewNews(now, report))}>
              {t("handover.takeNews")}
            </Button>
          }
        />
      )}
    </>
  );
}

/** `card` is the visit's current one. */
export function MatchOfVisit({ ambulance, card }: { ambulance: Arrival | null | undefined; card: Card | undefined }) {
  if (!ambulance) return null;
  const { report } = ambulance;
  return (
    <>
      <Match ambulance={ambulance} />
      {report && card && <News report={report} fields={crewNews(valuesOf(card), card.from_crew, report)} />}
    </>
  );
}
