import { useQuery } from "@tanstack/react-query";
import { ClipboardPen, Megaphone, Printer, Stethoscope, Undo2 } from "lucide-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Change, changeVisit, listChanges, type RoomVisit } from "../../api/room";
import { links } from "../../app/route";
import { Button, LinkButton } from "../../design/Button";
import { Choice } from "../../design/Choice";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { useFormats } from "../../messages/formats";
import { inLine } from "../../messages/inline";
import { fullName } from "../../patients/names";
import { Sheet } from "../../room/Sheet";
import { useRequest } from "../../room/useRequest";
import { useSignedIn } from "../../session/signedIn";
import { CallButtons } from "./Calls";
import { nameOf, placeOf } from "./words";

const AREAS = ["waiting_room", "bay", "corridor"] as const;
const REASONS = ["discharged", "admitted", "transferred", "primary_care", "left", "died", "mistake"] as const;

interface Props {
  visit: RoomVisit;
  /** Where this tablet calls patients to. */
  to: string;
  onPrint: () => void;
  onClose: () => void;
}

export function VisitSheet({ visit, to, onPrint, onClose }: Props) {
  const { t } = useTranslation();
  const requests = useRequest();
  const { area, area_name = "", call, seen_at, close_reason } = visit.whereabouts;
  const [name, setName] = useState<string | null>(null);
  const [history, setHistory] = useState(false);
  const change = (change: Change) => requests.run(changeVisit, visit.visit_key, change);

  async function move(chosen: string | undefined) {
    // A bay's name must not follow the patient into the corridor.
    const named = name ?? (chosen === area ? area_name : "");
    const target = AREAS.find((one) => one === chosen) ?? "waiting_room";
    if (await change({ action: "moved", area: target, area_name: named })) setName(null);
  }

  return (
    <Sheet title={inLine([visit.ticket, nameOf(t, visit)])} error={requests.error} onClose={onClose}>
      <fieldset className="room-bare stack" disabled={requests.busy}>
        {close_reason ? (
          <Notice
            tone="good"
            title={t("room.closedAs", { reason: t(`room.reason.${close_reason}`) })}
            action={
              <Button icon={Undo2} onClick={() => change({ action: "reopened" })}>
                {t("room.reopen")}
              </Button>
            }
          />
        ) : (
          <>
            <div className="row">
              {call ? (
                <CallButtons visit={visit} requests={requests} />
              ) : (
                (["triage", "doctor"] as const).map((purpose) => (
                  <Button key={purpose} icon={Megaphone} onClick={() => change({ action: "called", purpose, to })}>
                    {t(`room.call.${purpose}`)}
                  </Button>
                ))
              )}
              <Button
                icon={seen_at ? Undo2 : Stethoscope}
                onClick={() => change({ action: seen_at ? "unseen" : "seen" })}
              >
                {t(seen_at ? "room.unsee" : "room.see")}
              </Button>
            </div>
            <Choice
              required
              label={t("room.where")}
              value={area ?? ""}
              options={AREAS.map((value) => ({ value, label: t(`room.area.${value}`) }))}
              onChange={move}
            />
            <form className="room-form" action={() => move(area)}>
              <TextField label={t("room.areaName")} maxLength={40} value={name ?? area_name} onChange={setName} />
              <Button type="submit" disabled={name === null}>
                {t("room.saveName")}
              </Button>
            </form>
            <Choice
              label={t("room.close")}
              value=""
              options={REASONS.map((value) => ({ value, label: t(`room.reason.${value}`) }))}
              onChange={(value) => change({ action: "closed", reason: value as (typeof REASONS)[number] })}
            />
          </>
        )}
      </fieldset>
      <div className="row">
        <LinkButton tone="quiet" icon={ClipboardPen} href={links.register(visit.visit_key)}>
          {t("room.register")}
        </LinkButton>
        {visit.ticket && (
          <Button tone="quiet" icon={Printer} onClick={onPrint}>
            {t("room.printTicket")}
          </Button>
        )}
        <Button tone="quiet" aria-expanded={history} onClick={() => setHistory(!history)}>
          {t("room.history")}
        </Button>
      </div>
      {history && <History visitKey={visit.visit_key} />}
    </Sheet>
  );
}

function History({ visitKey }: { visitKey: string }) {
  const { t } = useTranslation();
  const formats = useFormats();
  const { site } = useSignedIn();
  const changes = useQuery({ queryKey: ["room", site.id, visitKey], queryFn: () => listChanges(site.id, visitKey) });
  return (
    <>
      <Loading query={changes} />
      {changes.data?.length === 0 && <p className="soft">{t("room.noHistory")}</p>}
      <ul className="soft">
        {changes.data?.map(({ revision, at, action, by, whereabouts }) => {
          const reason = whereabouts.close_reason ? t(`room.reason.${whereabouts.close_reason}`) : "";
          const what = t(`room.action.${action}`, { place: placeOf(t, whereabouts), reason });
          return <li key={revision}>{inLine([formats.time(at), what, fullName(by)])}</li>;
        })}
      </ul>
    </>
  );
}
