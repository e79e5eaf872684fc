"""Fictional records of every kind, saved through a release's API. A new kind of record is added here."""

import json
import uuid
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any
from urllib.parse import urlencode

import asyncpg
import nats

from goldenhour_sandbox.hospital import CHANNELS
from goldenhour_sandbox.monitor import SimulatedMonitor
from tests.support.dispatching import ADDRESS, open_centre
from tests.support.install import Install, Site
from tests.support.reported_stays import DOCTOR, admit_by_feed
from tests.support.syncing import FINDINGS
from tests.support.tablet import PASSWORD, add_user
from tests.support.waiting import eventually
from tests.support.wards import Wards
from tests.upgrades.fixture import SECRET, Outside, ask

COURIERS = {"his-exporter": "city", "warehouse-exporter": "city", "hislive-sync": "city", "ems-sync": "region"}
PIN = "480213"
VITALS = {"systolic": 128, "diastolic": 84, "mean": 99, "spo2": 96, "heart_rate": 91, "temperature": 37.4}
CARD = {
    "ticket": "R007",
    "level": 2,
    "pain": 7,
    "avpu": "A",
    "patient": {
        "given_names": ["Zażółć", "Jan"],
        "family_name": "O'Przykład",
        "sex": "male",
        "birth_date": "1961-03-09",
    },
    "history": {"symptoms": 'Ból "w klatce"\nod rana', "allergies": "پنی‌سیلین", "events": "跌倒"},
    "vitals": VITALS,
}
PLACE = {"latitude": 50.45, "longitude": 30.52}


def new() -> str:
    return str(uuid.uuid4())


def now(**later: float) -> str:
    return (datetime.now(UTC) + timedelta(**later)).isoformat()


@dataclass
class Records:
    install: Install
    outside: Outside
    database: asyncpg.Connection
    requests: list[str] = field(default_factory=list)
    """What reads them back. Their answers must not depend on the time of asking."""
    credentials: dict[str, str] = field(default_factory=dict)

    async def send(self, method: str, path: str, body: Any = None, **options: Any) -> Any:
        for _ in range(5):
            answer = await self.install.owner.request(method, path, json=body, **options)
            if answer.status_code != 503:
                break
        assert answer.is_success, f"{method} {path}: {answer.status_code} {answer.text}"
        return answer.json() if answer.content else None

    def read(self, prefix: str, *paths: str, body: Any = None) -> None:
        self.requests += [prefix + path + ("" if body is None else f" {json.dumps(body)}") for path in paths]

    async def until(self, query: str) -> Any:
        async def found() -> Any:
            value = await self.database.fetchval(query)
            assert value, query
            return value

        return await eventually(found, 120, every=0.2)

    async def deliveries(self) -> dict[str, str]:
        """The state of each, by its path."""
        return {
            f"/api/deliveries/{service}/{site}/{row['id']}": row["state"]
            for service, site in COURIERS.items()
            for row in await self.database.fetch(f"select * from {service.replace('-', '_')}.deliveries order by place")
        }

    async def settled(self) -> None:
        async def quiet() -> bool:
            schemas = await self.database.fetch("select schemaname from pg_tables where tablename = 'inbox'")
            busy = [f"select from {name}.inbox" for (name,) in schemas] + ["select from pdf_render.jobs"]
            busy += [f"select from {name}.outbox" for name in ("triage", "dispatch", "bed_status")]
            assert not await self.database.fetchval(f"select exists ({' union all '.join(busy)})")
            return not {"waiting", "sending"} & set((await self.deliveries()).values())

        await eventually(quiet, 180, every=0.3)

    async def save_all(self) -> None:
        for part in (self.settings, self.triage, self.dispatch, self.finder, self.beds, self.troubles):
            await part()
        await self.settled()

    async def settings(self) -> None:
        api, outside = self.install.owner, self.outside
        self.city, self.region = city, region = Site("city", api), Site("region", api)
        await region.put_setting("", {"name": "Обласний центр", "timezone": "Europe/Kyiv", "language": "uk"})
        hospital = {"name": "Szpital Miejski", "timezone": "Europe/Warsaw", "language": "pl", "regions": ["region"]}
        await city.put_setting("", hospital | {"adt_feed": {"port": outside.feed_port}})
        await city.put_setting("/monitors/bay-1", {"label": "Bay 1", "port": outside.monitor_port, "simulator": True})
        for channel in CHANNELS:
            pseudonyms = {"pseudonymise": True} if channel == "warehouse" else {}
            await city.add_destination(channel, outside.hospital.destination(channel) | pseudonyms)
        await city.add_destination("gateway", outside.gateway.destination())
        await region.add_destination("central", outside.central.destination())
        self.nurse, self.crew = await add_user(city, "nurse"), await add_user(region, "crew", "Olena", "Koval")
        await add_user(city, "nurse", "Piotr", "Sowa")

        admin = "/api/admin/sites/city"
        await self.send("PUT", f"{admin}/alert-settings", {"waiting_seconds": 900, "smtp_password": SECRET})
        await self.send("POST", f"{admin}/subscriptions", {"name": "Research"})
        for name in ("api", "revoked"):
            token = await self.send("POST", f"{admin}/tokens", {"name": name, "role": "nurse"})
            self.credentials[name] = token["token"]
        await self.send("DELETE", f"{admin}/tokens/{token['id']}")
        stranger = self.install.client()
        await stranger.post("/api/admin/session", json={"username": "nobody", "password": "a wrong password"})
        session = await stranger.post("/api/admin/session", json={"username": self.nurse, "password": PASSWORD})
        pin = {"pin": PIN, "password": PASSWORD}
        answer = await self.install.client(session.json()["token"]).post("/api/admin/session/pin", json=pin)
        self.credentials["pin"] = answer.json()["token"]

        for site in ("city", "region"):
            self.read(f"/api/admin/sites/{site}", "", "/destinations", "/monitors", "/users", "/tokens", "/history")
        self.read(admin, "/alert-settings", "/subscriptions", "/destinations/csv/stored")

    async def card(self, card_id: str | None = None, **body: Any) -> dict[str, Any]:
        card = await self.send("PUT", f"/api/triage/city/cards/{card_id or new()}", CARD | body)
        self.read("/api/triage/city", f"/cards/{card['id']}/revisions/{card['revision']}", f"/cards/{card['id']}")
        return card

    async def triage(self) -> None:
        triage, card_id = "/api/triage/city", new()
        async with SimulatedMonitor("127.0.0.1", self.outside.monitor_port):
            await self.send("PUT", f"{triage}/monitors/bay-1/stays/{card_id}", {"visit_id": "V1"})
        first = await self.card(card_id, visit_id="V1")
        await self.card(card_id, visit_id="V1", pain=8)
        await self.card(visit_id="V1", level=1)
        visit = f"/visits/{first['visit_key']}"
        await self.send("PUT", f"{triage}{visit}/registration", {"main_book_no": 12345, "ward_book_no": 123456})
        wrong = await self.card(visit_id="V2", ticket="R008", patient={}, level=4)
        await self.settled()
        await self.send("PUT", f"{triage}/cards/{wrong['id']}/void", {"reason": "Wrong patient"})
        await self.send("PUT", f"{triage}/tickets/{new()}", {})
        await self.send("PUT", f"{triage}/tablets/{new()}")
        await self.send("PUT", f"{triage}{visit}/changes/{new()}", {"action": "called", "purpose": "doctor"})
        for ended in (False, True):
            await self.send("POST", f"{triage}/incidents", {"name": "Bus crash", "ended": ended})
        await self.send("PUT", f"{triage}/monitors/bay-1/stays/{new()}", {"visit_id": "V3", "claim": "confirmed"})
        self.read(triage, visit, f"{visit}/changes", f"/visits/{wrong['visit_key']}", "/void-notices")
        self.read(triage, "/search", body={"text": "Przykład"})
        self.read("/api/documents/city", *(f"/cards/{card_id}/revisions/{number}/card.pdf" for number in (1, 2)))
        self.read("/api/admin/sites/city", "/audit/search", body={"record": card_id, "kind": "change"})

    async def call(self, **content: Any) -> dict[str, Any]:
        call = await self.centre.take(priority="emergency", address=ADDRESS, caller_number="+380440000000", **content)
        self.read(f"/api/dispatch/region/calls/{call['id']}", "", "/timeline", "/records", "/hospitals")
        return call

    async def dispatch(self) -> None:
        self.centre = centre = await open_centre(self.region, ("K2",))
        await centre.add_crew("K1", username=self.crew)
        await centre.send("PUT", "/staffing/F1", {"total": 12, "doctors": 3})
        equipment = [{"key": "splint", "label": "Шина"}]
        await centre.send("PUT", "/dictionaries/equipment_type", {"entries": equipment})
        await centre.send("PUT", "/equipment/splint", {"in_use": 2, "in_stock": 1})
        await self.send("POST", centre.url("/imports/icd10"), content="code,name\nI21.9,Інфаркт\n")
        streets = "city,street,building,latitude,longitude\nКиїв,вул. Прикладна,12,50.45,30.52\n"
        await self.send("POST", centre.url("/imports/gazetteer"), content=streets)
        hospital = {"name": "Szpital Miejski", "point": PLACE, "grade": "advanced", "linked_site": "city"}
        await self.send("PUT", "/api/finder/region/hospitals/H1", hospital)

        call = await self.call(comment="Падіння", patient={"family_name": "Шевченко", "age_years": 61})
        job = await centre.assign(call, "K2")
        await centre.tap(job, "set_out", "on_scene")
        run = await self.until("select key from hospital_finder.runs")
        await self.send("PUT", f"/api/finder/region/runs/{run}/hospital", {"hospital_id": "H1"})
        record = f"/calls/{call['id']}/records/{new()}"
        for pulse in (80, 90):
            await centre.send("PUT", record, {"assignment_id": job["id"], **FINDINGS, "vitals": {"pulse_rate": pulse}})
        await centre.send("PUT", f"/crews/K2/emergencies/{new()}", {})
        await centre.tap(job, "transporting", "at_hospital")
        self.outside.central.hand_over()
        handed = await self.until("select call_id from dispatch.handovers")

        registers = ("/facilities", "/staff", "/vehicles", "/equipment", "/staffing", "/staff/K1-1/revisions")
        self.read("/api/dispatch/region", record, f"{record}/revisions/1", f"/calls/{handed}", *registers)
        self.read("/api/dispatch/region", "/dictionaries", "/list-sizes", "/crews/K2")
        self.read("/api/dispatch/region", "/icd10/search", body={"text": "I21"})
        self.read("/api/dispatch/region", "/gazetteer/search", body={"text": "Прикладна"})
        self.read("/api/ems/region", f"/reports/call/{call['id']}", "/reports/crew/K2")
        self.read("/api/finder/region", f"/runs/{run}")

    async def finder(self) -> None:
        finder = "/api/finder/region"
        await self.send("PUT", f"{finder}/capabilities", {"capabilities": [{"key": "dialysis", "name": "Dialysis"}]})
        await self.send("POST", f"{finder}/hospitals/H1/capacity", {"full": False, "waiting_to_be_seen": 2})
        await self.send(
            "PUT", f"{finder}/hospitals/H1/diversions/{new()}", {"reason": "No CT", "ends_at": now(hours=1)}
        )
        await self.send("PUT", f"{finder}/devices/T1", {"name": "Tracker", "vehicle_id": "V-K2"})
        emoc = self.install.client(self.install.token("owner", "region"))
        place = {"hospital_name": "範例醫院", "hospital_id": "H2", "position": "50.4,30.5"}
        (await emoc.post("/emoc/hospitals/", json=place)).raise_for_status()
        run = new()
        await self.send(
            "PUT", f"{finder}/runs/{run}", {"device_id": "T1", "id": "R1", "vitals": VITALS, "scene": PLACE}
        )
        await self.send("POST", f"{finder}/positions", PLACE | {"device_id": "T1", "run_id": "R1", "at": now()})
        self.read(finder, "/capabilities", "/hospitals/H1", "/hospitals/H2", "/devices/T1")
        self.read(finder, f"/hospitals/H1/capacity?{urlencode({'start': now(hours=-1), 'end': now()})}")
        self.read(finder, f"/runs/{run}")

    async def stay(self, bed: str, **body: Any) -> dict[str, Any]:
        patient = {"given_names": ["مریم"], "family_name": "رحیمی", "national_id": "1234567891"}
        stay = await self.wards.admit(bed, **{"patient": patient, "attending_doctor": DOCTOR} | body)
        self.read(f"/api/beds/city/admissions/{stay['id']}", "", "/revisions", "/examinations")
        return stay

    async def beds(self) -> None:
        self.wards = wards = Wards(self.city, self.city.api)
        await wards.add_ward("ICU", type="020")
        for bed in "12345":
            await wards.add_bed(bed, type="1")
        await self.send("POST", "/api/hislive/city/codes/marital_status/import", content="code,label_fa\n9,دیگر\n")
        stay = await self.stay("1", visit_id="V1")
        await wards.examine(stay)
        await wards.step(stay, "move", bed_id="2")
        await wards.step(stay, "discharge", condition="recovered")
        await self.stay("5", patient={"family_name": "Refused", "given_names": ["For lack of a code"]})
        await admit_by_feed(self.outside.feed_port, "North^7^B")
        number = await self.until("select number from bed_status.adt_messages where state = 'held'")
        await self.send("POST", wards.url(f"/adt/messages/{number}/bed"), {"bed_id": "3"})
        fed = await self.until("select id from bed_status.admissions order by admitted_at desc")
        self.read("/api/beds/city", "/wards", "/beds", f"/admissions/{fed}")
        self.read("/api/hislive/city", f"/admissions/{stay['id']}/reports", "/codes/marital_status")

    async def troubles(self) -> None:
        """Parked and dismissed deliveries, a resend, and events that could not be read."""
        await self.settled()
        resend = {"destination": "hl7v2", "since": now(hours=-1), "until": now()}
        await self.send("PUT", f"/api/deliveries/his-exporter/city/resends/{new()}", resend)
        await self.until("select not exists (select from his_exporter.resend_backlog)")
        await self.settled()
        for channel in ("rest", "soap", "warehouse"):
            await self.outside.hospital.set_mode(channel, "rejecting")
        await self.card(visit_id="V4", ticket="R009")
        await self.settled()
        parked = await self.until("select id from his_exporter.deliveries where state = 'parked'")
        await self.send("POST", f"/api/deliveries/his-exporter/city/{parked}/dismiss")

        async with await nats.connect(self.install.run_file()["nats_url"]) as bus:
            for _ in range(2):
                await bus.jetstream().publish("goldenhour.v1.city.triage.card-saved", b"damaged")
        await self.until("select count(*) = 2 from pdf_render.set_aside")
        aside = (await ask(self.install.owner, "/api/events/pdf-render/_/set-aside"))["events"][0]
        await self.send("POST", f"/api/events/pdf-render/_/set-aside/{aside['id']}/discard")
        self.read("/api/events/pdf-render/_", "/set-aside")
        self.read("/api/deliveries/his-exporter/city", "/resends")

    async def leave_unfinished(self, locker: asyncpg.Connection) -> list[str]:
        """Leaves a record at each stage of its way, and gives the cards' ids. `locker` holds the later ones up."""
        for channel in CHANNELS:
            await self.outside.hospital.set_mode(channel, "off")
        await self.outside.central.switch("off")
        await self.outside.gateway.switch("off")
        cards = [await self.card(visit_id="in the ledger")]
        await self.call(comment="In the ledger")
        await self.stay("4")
        for service in COURIERS:
            await self.until(f"select true from {service.replace('-', '_')}.deliveries where state = 'waiting'")
        await self.until("select not exists (select from pdf_render.jobs)")

        await locker.execute("begin; lock table pdf_render.documents in share mode")
        await locker.execute("select from his_exporter.inbox_cursors for update")
        cards.append(await self.card(visit_id="in the inbox"))
        await self.until("select true from his_exporter.inbox where source = 'triage'")
        await self.until("select true from pdf_render.jobs")

        await locker.execute("select from triage.outbox_head for update")
        cards.append(await self.card(visit_id="in the outbox"))
        await self.until("select true from triage.outbox where number is null")
        return [card["id"] for card in cards]
