import { Megaphone, Printer, Ticket, Tv, UserPlus } from "lucide-react";
import { useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { useTranslation } from "react-i18next";
import { Arrivals } from "../../ambulances/Arrivals";
import { useAmbulances } from "../../ambulances/useAmbulances";
import { CrewWatch } from "../../ambulances/useCrewOnDraft";
import { serverNow } from "../../api/clock";
import { callNext, type Purpose, type RoomVisit } from "../../api/room";
import { go } from "../../app/navigation";
import { links } from "../../app/route";
import { triageDraft } from "../../cards/draft";
import { useDrafts } from "../../cards/drafts";
import { newUuid } from "../../cards/uuid";
import { Button, LinkButton } from "../../design/Button";
import { TextField } from "../../design/Field";
import { Loading } from "../../design/Loading";
import { Notice } from "../../design/Notice";
import { useTick } from "../../design/useTick";
import { sayProblem } from "../../messages/problems";
import { UnsentCards } from "../../offline/UnsentCards";
import { FindPatient } from "../../patients/FindPatient";
import { IncidentCounts } from "../../room/IncidentCounts";
import { useRequest } from "../../room/useRequest";
import { useRoom } from "../../room/useRoom";
import { actsAs } from "../../session/roles";
import { useSignedIn } from "../../session/signedIn";
import { Calls } from "./Calls";
import { OwnDrafts } from "./OwnDrafts";
import { QueuePaper, TicketPaper } from "./Paper";
import { Queue } from "./Queue";
import { TicketSheet } from "./TicketSheet";
import { VisitSheet } from "./VisitSheet";
import "./RoomScreen.css";

const CALL_TO = "goldenhour.call-to";

export function RoomScreen() {
  const { t } = useTranslation();
  const { user } = useSignedIn();
  const triages = actsAs(user, "nurse");
  const { open, drafts } = useDrafts();
  const ambulances = useAmbulances();
  const room = useRoom();
  const requests = useRequest();
  const [to, setTo] = useState(() => localStorage.getItem(CALL_TO) ?? "");
  const [own, setOwn] = useState<string | null>(null);
  const [sheet, setSheet] = useState<RoomVisit | "ticket" | null>(null);
  const [paper, setPaper] = useState<RoomVisit | "queue" | null>(null);
  useTick(5000);

  // Surge mode must be there when the network goes, also over plain HTTP, where no service worker keeps it.
  const live = room.isFetchedAfterMount && room.isSuccess;
  useEffect(() => {
    if (triages && live) import("../surge/SurgeScreen").catch(() => {});
  }, [triages, live]);

  const now = serverNow().getTime();
  const { visits = [], closed = [], incidents = [] } = room.data ?? {};
  const latest = (visit: RoomVisit) => [...visits, ...closed].find((one) => one.visit_key === visit.visit_key) ?? visit;

  function pick({ visit_key, visit_id, level, ticket, patient }: RoomVisit) {
    if (triages && level === null) open(triageDraft(visit_id, { visit_key, ticket, patient: patient ?? undefined }));
    else go((triages ? links.visit : links.register)(visit_key));
  }

  function printOut(what: RoomVisit | "queue") {
    flushSync(() => setPaper(what));
    print();
  }

  function closeSheet() {
    setSheet(null);
    setPaper(null);
  }

  function callTo(text: string) {
    setTo(text);
    localStorage.setItem(CALL_TO, text);
  }

  const callButton = (purpose: Purpose) => (
    <Button
      icon={Megaphone}
      disabled={requests.busy}
      onClick={async () => setOwn((await requests.run(callNext, purpose, to))?.visit_key ?? null)}
    >
      {t(`room.next.${purpose}`)}
    </Button>
  );

  const tools = (
    <>
      <TextField label={t("room.callTo")} maxLength={40} value={to} onChange={callTo} />
      <Button icon={Printer} onClick={() => printOut("queue")}>
        {t("room.printQueue")}
      </Button>
      <LinkButton icon={Tv} href={links.board}>
        {t("board.title")}
      </LinkButton>
    </>
  );

  return (
    <div className="page room">
      <div className="row room-head">
        <h1>{t("room.title")}</h1>
        <FindPatient />
        <Button icon={Ticket} onClick={() => setSheet("ticket")}>
          {t("room.newTicket")}
        </Button>
        {triages && (
          <Button tone="primary" large icon={UserPlus} onClick={() => open(triageDraft(newUuid()))}>
            {t("patients.new")}
          </Button>
        )}
      </div>
      <Loading query={room} />
      <UnsentCards />
      <OwnDrafts />
      {drafts.map((draft) => draft.crew && <CrewWatch key={draft.cardId} draft={draft} />)}
      <Arrivals title={t("handover.arriving")} arrivals={ambulances.waiting} stale={ambulances.stale} />
      {incidents.map(({ name, by_level }) => (
        <div key={name} className="row apart room-incident">
          <b>{t("room.incident", { name })}</b>
          <IncidentCounts byLevel={by_level} />
        </div>
      ))}
      {Boolean(requests.error) && <Notice tone="warning">{sayProblem(t, requests.error)}</Notice>}
      <Calls visits={visits} now={now} requests={requests} own={own} onTriage={triages ? pick : undefined} />
      {room.data && <Queue {...{ visits, closed, now, triages, callButton, tools }} onPick={pick} onMore={setSheet} />}
      {sheet === "ticket" && <TicketSheet onPrint={printOut} onClose={closeSheet} />}
      {sheet && sheet !== "ticket" && (
        <VisitSheet visit={latest(sheet)} to={to} onPrint={() => printOut(sheet)} onClose={closeSheet} />
      )}
      {paper === "queue" && room.data && <QueuePaper visits={visits} asOf={room.data.now} />}
      {paper && paper !== "queue" && <TicketPaper visit={paper} />}
    </div>
  );
}
