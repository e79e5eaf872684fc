import { CopyPlus, LogOut } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type FieldProblem, Problem } from "../../api/problem";
import { type ListedCrew, saveCrew } from "../../api/registers";
import { goInstead } from "../../app/navigation";
import { WallTimeField } from "../../calendar/WallTimeField";
import { CentralReport } from "../../central/CentralReport";
import { Button, LinkButton } from "../../design/Button";
import { Confirm } from "../../design/Confirm";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice, Tag } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { SelectField } from "../../design/SelectField";
import { useSignedIn } from "../../session/signedIn";
import { idFaults } from "./draft";
import { to } from "./kinds";
import { Members } from "./Members";
import { SaveBar } from "./SaveBar";
import { fromWall, nextShift, suggestedId, toWall } from "./shifts";
import { useEditing } from "./useEditing";
import { useCrews, useLabel, useNames } from "./useRegisters";

export function CrewPage({ id, next }: { id: string | null; next: boolean }) {
  const { t } = useTranslation();
  const query = useCrews();
  const crew = query.data?.find((each) => each.id === id);
  if (id === null || crew) return next ? <CrewForm previous={crew} /> : <CrewForm crew={crew} />;
  return query.isSuccess && !query.isFetching ? (
    <Notice tone="danger">{t("problem.not-found")}</Notice>
  ) : (
    <Loading query={query} />
  );
}

function crewDraft(zone: string, crew?: ListedCrew, previous?: ListedCrew) {
  const from = crew ?? previous;
  const [start = "", end = ""] = [from?.shift_start, from?.shift_end].map((moment) =>
    moment ? toWall(moment, zone) : "",
  );
  const [shift_start = "", shift_end = ""] = previous ? nextShift(start, end) : [start, end];
  return {
    id: crew?.id ?? "",
    call_sign: from?.call_sign ?? "",
    facility_id: from?.facility_id ?? "",
    vehicle_id: from?.vehicle_id ?? "",
    shift_start,
    shift_end,
    members: from?.members ?? [],
    comment: from?.comment ?? "",
    active: crew?.active ?? true,
  };
}

function CrewForm({ crew, previous }: { crew?: ListedCrew; previous?: ListedCrew }) {
  const { t } = useTranslation();
  const { site } = useSignedIn();
  const zone = site.timezone ?? "UTC";
  const [label, facilities, vehicles] = [useLabel("crews"), useNames("facilities"), useNames("vehicles")];
  const [ending, setEnding] = useState(false);
  const newest = crewDraft(zone, crew, previous);
  const form = useEditing({
    kind: "crew",
    newest,
    saved: crew && { id: crew.id, revision: crew.content_revision ?? 1 },
    async save({ id: typedId, ...draft }, revision) {
      const id = typedId.trim() || suggestedId(draft.call_sign, draft.shift_start);
      const faults: FieldProblem[] = idFaults(id);
      const moment = (field: "shift_start" | "shift_end") => {
        if (crew && draft[field] === newest[field]) return crew[field];
        const found = fromWall(draft[field], zone);
        if (draft[field] && !found) faults.push({ field, code: "time-skipped" });
        return found;
      };
      const body = {
        ...draft,
        facility_id: draft.facility_id || null,
        vehicle_id: draft.vehicle_id || null,
        shift_start: moment("shift_start"),
        shift_end: moment("shift_end"),
      };
      if (faults.length) throw new Problem("invalid", 422, faults);
      await saveCrew(site.id, id, body, revision);
      if (!crew) goInstead(to.edit("crews", id));
    },
  });
  const { draft } = form;
  const field = (name: Exclude<keyof typeof draft, "members" | "active">) => ({
    label: label(name),
    value: draft[name],
    error: form.errorAt(name),
    onChange: (value: string) => form.change({ [name]: value }),
  });

  return (
    <form onSubmit={form.submit} noValidate>
      <Panel
        title={crew ? t("registers.crew.title", { sign: crew.call_sign }) : t("registers.crew.new")}
        aside={crew?.active === false && <Tag tone="info">{t("registers.crew.ended")}</Tag>}
      >
        <CentralReport kind="crew" id={crew?.id} labelOf={label} />
        {previous?.active && <Notice tone="info">{t("registers.crew.previousOn", { id: previous.id })}</Notice>}
        <div className="register-fields">
          <TextField {...field("call_sign")} />
          <SelectField {...field("facility_id")} options={facilities.options(draft.facility_id)} />
          <SelectField
            {...field("vehicle_id")}
            options={vehicles.options(draft.vehicle_id)}
            hint={t("registers.hint.vehicle")}
          />
          <WallTimeField {...field("shift_start")} hint={zone} />
          <WallTimeField {...field("shift_end")} hint={zone} />
          <TextField
            {...field("id")}
            disabled={Boolean(crew)}
            placeholder={suggestedId(draft.call_sign, draft.shift_start)}
          />
          <TextField {...field("comment")} />
        </div>
        <Members members={draft.members} errorAt={form.errorAt} onChange={(members) => form.change({ members })} />
        <SaveBar register="crews" form={form} revision={crew?.content_revision}>
          {crew && (
            <LinkButton icon={CopyPlus} href={to.nextShift(crew.id)}>
              {t("registers.crew.next")}
            </LinkButton>
          )}
          {crew?.active && (
            <Button icon={LogOut} onClick={() => setEnding(true)}>
              {t("registers.crew.end")}
            </Button>
          )}
        </SaveBar>
      </Panel>
      {ending && (
        <Confirm
          title={t("registers.crew.endTitle", { sign: draft.call_sign })}
          text={t("registers.crew.endText")}
          action={t("registers.crew.end")}
          onCancel={() => setEnding(false)}
          onConfirm={() => {
            setEnding(false);
            form.saving.mutate({ ...draft, active: false });
          }}
        />
      )}
    </form>
  );
}
