import { Ellipsis, FileText, Undo2, X } from "lucide-react";
import { useTranslation } from "react-i18next";
import type { BoardStay } from "../../api/beds";
import { asProblem } from "../../api/problem";
import { Button, LinkButton } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { Notice } from "../../design/Notice";
import { inLine } from "../../messages/inline";
import { sayProblem } from "../../messages/problems";
import type { House } from "./house";
import type { Way } from "./useTasks";
import type { Work } from "./useWork";
import { bedLinks, useBoardWords } from "./words";

interface Props {
  house: House;
  stay: BoardStay;
  way: Way;
  onWay: (way: Way) => void;
  onMore: () => void;
  onCancel: () => void;
}

function waysOf(stay: BoardStay): Way[] {
  if (stay.status === "discharged") return [];
  if (stay.status === "waiting") return ["move", "hold"];
  return stay.emergency ? ["move", "start_transfer", "hold", "to_inpatient"] : ["move", "start_transfer", "hold"];
}

/** Says whom the next tap on a free bed will move. */
export function MoveBar({ house, stay, way, onWay, onMore, onCancel }: Props) {
  const { t } = useTranslation();
  const words = useBoardWords(house);
  const ways = waysOf(stay);
  const where = stay.status === "discharged" ? t("beds.discharged") : words.place(stay.bed_id);
  return (
    <section className="bed-bar moving" aria-label={t("beds.chosen")}>
      <div className="who" role="status">
        <strong>{t("beds.moving", { name: words.name(stay) })}</strong>
        <span>{inLine([words.about(stay), where])}</span>
        <span>{t(`beds.prompt.${way}`)}</span>
      </div>
      {ways.length > 0 && (
        <Choice
          label={t("beds.way.title")}
          required
          options={ways.map((value) => ({ value, label: t(`beds.way.${value}`) }))}
          value={way}
          onChange={(value) => onWay(value as Way)}
        />
      )}
      <div className="row">
        <LinkButton icon={FileText} href={bedLinks.stay(stay.id)}>
          {t("beds.record")}
        </LinkButton>
        {stay.status !== "discharged" && (
          <Button icon={Ellipsis} onClick={onMore}>
            {t("beds.more")}
          </Button>
        )}
        <Button icon={X} onClick={onCancel}>
          {t("common.cancel")}
        </Button>
      </div>
    </section>
  );
}

/** What became of the last tap. */
export function OutcomeBar({ work }: { work: Work }) {
  const { t } = useTranslation();
  if (work.busy) {
    return (
      <div className="bed-bar">
        <Notice tone="info">{t("beds.saving")}</Notice>
      </div>
    );
  }
  if (!work.outcome) return null;
  const { task, error } = work.outcome;
  const unknown = Boolean(error) && asProblem(error).outcomeUnknown;
  const next = error ? unknown && task : task.undo;
  const action = (
    <div className="row">
      {next && (
        <Button icon={error ? undefined : Undo2} onClick={() => work.run(next)}>
          {t(error ? "common.tryAgain" : "beds.undo")}
        </Button>
      )}
      <Button tone="quiet" icon={X} aria-label={t("beds.close")} onClick={work.dismiss} />
    </div>
  );
  return (
    <div className="bed-bar">
      {error ? (
        <Notice
          tone="danger"
          title={t(unknown ? "beds.unknown" : "beds.refused", { about: task.about })}
          action={action}
        >
          {unknown ? t("beds.unknownText") : sayProblem(t, error)}
        </Notice>
      ) : (
        <Notice tone="good" title={task.done} action={action} />
      )}
    </div>
  );
}
