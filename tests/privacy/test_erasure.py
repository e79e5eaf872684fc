"""Erasure, legal holds and retention."""

import asyncio
import json
import uuid
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from random import Random

import nats
import nats.js.errors
import pytest

from goldenhour import catalogue
from goldenhour_admin.privacy.standings import expired
from goldenhour_chassis.erasure import erasable
from goldenhour_contracts.erasure import AskEnded, Standing, Standings
from goldenhour_contracts.privacy import RecordRef
from goldenhour_heartbeat.service import beating_every
from goldenhour_triage import erasing as triage_erasing
from tests.exports.watching import settled
from tests.support.adt import message, open_feed
from tests.support.dispatching import ADDRESS, open_centre
from tests.support.install import Site
from tests.support.past_visits import schema_of
from tests.support.region import Region, change_site
from tests.support.replicas import NO_PDF, Replicas
from tests.support.reported_stays import DOCTOR
from tests.support.runs import Runs
from tests.support.syncing import FINDINGS
from tests.support.waiting import eventually
from tests.support.wards import Wards, open_wards

KEEP_KEYS = {"tombstones", "erasure_answers", "erasure_records", "audit", "outbox", "inbox"}
"""The last two carry audit entries, blanked events and the erasure's own."""


def new_marker():
    return "Q" + "".join(Random().choices("bcdfghjklmnpqrstvwxz", k=15))


def refs(**keys):
    return [{"kind": kind.replace("_", "-"), "key": key} for kind, key in keys.items()]


def refusal(answer):
    return answer.status_code, answer.json().get("code")


class Office:
    def __init__(self, site, api=None):
        self.api, self.base = api or site.api, f"/api/admin/sites/{site.id}/privacy"

    async def try_erase(self, records, erasure_id=None):
        body = {"records": records, "reason": "Request 17"}
        return await self.api.put(f"{self.base}/erasures/{erasure_id or uuid.uuid4()}", json=body)

    async def erasures(self):
        return (await self.api.get(f"{self.base}/erasures")).raise_for_status().json()["erasures"]

    async def until(self, erasure_id, **wanted):
        async def so():
            (found,) = [it for it in await self.erasures() if it["id"] == erasure_id]
            assert wanted.items() <= found.items(), found
            return found

        return await eventually(so, 90, every=0.1)

    async def erase(self, records):
        answer = await self.try_erase(records)
        assert answer.is_success, answer.text
        return await self.until(answer.json()["id"], behind=[])

    async def hold(self, kind, key):
        return await self.api.put(f"{self.base}/holds/{kind}/{key}", json={"reason": "Case 4"})


async def tables_with(sql, *texts):
    """Every table of every schema in which any column, bytes too, holds one of the texts."""
    wanted = [f"%{form}%" for text in texts for form in (text, text.encode().hex())]
    tables = await sql.fetch(
        "select schemaname || '.' || tablename from pg_tables where schemaname !~ '^(pg_|information_schema)'"
    )
    looks = (f"select '{name}' where exists (select from {name} t where t::text ilike any($1))" for (name,) in tables)
    return {row[0] for row in await sql.fetch(" union all ".join(looks), wanted)}


async def messages(client, stream, subject):
    found, sequence = [], 1
    with suppress(nats.js.errors.NotFoundError):
        while True:
            each = await client.jetstream(timeout=20).get_msg(stream, sequence, subject, next=True)
            found.append(each.data.decode())
            sequence = each.seq + 1
    return found


async def close_visit(site, card, **change):
    path = f"/api/triage/{site.id}/visits/{card['visit_key']}/changes/{uuid.uuid4()}"
    answer = await site.api.put(path, json=change or {"action": "closed", "reason": "discharged"})
    assert answer.is_success, answer.text


async def ended_visit(site, **body):
    card = await site.save_card(**body)
    await close_visit(site, card)
    return card


async def card_status(site, card):
    return (await site.api.get(f"/api/triage/{site.id}/cards/{card['id']}")).status_code


async def test_nothing_of_an_erased_patient_is_left_and_the_next_patient_is_whole(
    install, site, hospital, central, gateway
):
    her, him, elsewhere = new_marker(), new_marker(), await install.new_site()
    office = Office(site, install.client(install.token("privacy", site.id, "Officer")))
    await hospital.set_mode("queue", "failing")
    await hospital.set_mode("rest", "rejecting")
    await change_site(site, export_unregistered=True)
    for name in ("rest", "queue", "warehouse"):
        await site.add_destination(name, hospital.destination(name))
    await site.add_destination("central", central.destination())
    await site.add_destination("gateway", gateway.destination())
    (await site.api.post(f"/api/admin/sites/{site.id}/subscriptions", json={"name": "HIS"})).raise_for_status()
    region, runs = Region.of(site), Runs(site)
    await region.add_hospital("H1")
    await region.link("H1", site)
    centre, wards, feed = await open_centre(site, ("K1",)), await open_wards(site), await open_feed(site)

    async def treat(name, bed):
        patient = {"family_name": name}
        call = await centre.take(address={**ADDRESS, "street": name}, patient=patient, comment=name)
        job = await centre.assign(call, "K1")
        await centre.tap(job, "set_out", "on_scene")
        path = f"/calls/{call['id']}/records/{uuid.uuid4()}"
        for comment in (name, f"{name} again"):
            content = {"assignment_id": job["id"], "patient": patient, "comment": comment, **FINDINGS}
            record = await centre.send("PUT", path, content)
        run = await runs.choose(await runs.of_job(job, lambda run: run["record_id"]), "H1")
        fix = {"device_id": run["device_id"], "run_id": run["id"], "latitude": 22.6, "longitude": 120.3}
        await region.send("POST", "/positions", {**fix, "at": datetime.now(UTC).isoformat()})
        await centre.tap(job, "transporting", "at_hospital")

        async def take_over():
            answer = await site.api.put(f"/api/triage/{site.id}/ambulances/{run['key']}/visit", json={})
            return answer.is_success and answer.json()

        visit = await eventually(take_over)
        assert refusal(await office.try_erase(refs(call=call["id"]))) == (409, "record-in-use")
        await centre.tap(job, "finished")
        await runs.of_job(job, lambda run: run["reservations"][-1]["end"])
        card = await site.save_card(visit_id=visit["visit_id"], patient=patient, history={"symptoms": name})
        assert await feed.send(message("A04", f"P{name}", name=f"{name}^Anna", visit=card["visit_id"])) == ["AA"]

        async def registered():
            answer = await site.api.get(f"/api/triage/{site.id}/visits/{card['visit_key']}")
            return answer.json()["patient"]["given_names"] == ["Anna"]

        await eventually(registered)
        form = {"patient": patient, "visit_id": card["visit_id"], "attending_doctor": DOCTOR}
        stay = await wards.admit(bed, **form)
        await wards.examine(stay)
        await close_visit(site, card)
        for named in (refs(stay=stay["id"]), refs(visit=card["visit_key"])):
            assert refusal(await office.try_erase(named)) == (409, "record-in-use")
        await wards.step(stay, "discharge", condition="recovered")
        keys = {"call": call["id"], "medical_record": record["id"], "visit": card["visit_key"], "stay": stay["id"]}
        replays = [
            (centre.url(f"/calls/{call['id']}"), {"comment": name}),
            (centre.url(path), content),
            (centre.url(f"/assignments/{job['id']}/taps/{uuid.uuid4()}"), {"step": "finished"}),
            (runs.url(f"/runs/{run['key']}"), {"device_id": "A1", "complaint": name}),
            (f"/api/triage/{site.id}/cards/{card['id']}", {"visit_id": card["visit_id"], "level": 3}),
            (wards.url(f"/admissions/{stay['id']}"), {"bed_id": bed, **form}),
        ]
        return keys, [*keys.values(), run["key"], card["id"]], replays

    hers, her_keys, replays = await treat(her, "I1")
    _, his_keys, _ = await treat(him, "I2")
    twin = await elsewhere.save_card(her_keys[-1])

    client = await nats.connect(install.run_file()["nats_url"])
    async with client, schema_of(install, "public") as sql:

        async def streams():
            events = await messages(client, "GOLDENHOUR", f"goldenhour.v1.{site.id}.>")
            return " ".join(events), " ".join(await messages(client, "EXPORTS", f"goldenhour.export.v1.{site.id}.*"))

        async def everywhere():
            unsent = """select (select count(*) from pdf_render.jobs where site_id = $1)
                             + (select count(*) from warehouse_exporter.deliveries
                                where site = $1 and state <> 'delivered'),
                               array(select distinct state from his_exporter.deliveries where site = $1 and key = $2)"""
            left, states = await sql.fetchrow(unsent, site.id, hers["visit"])
            assert (left, {"waiting", "parked"} <= set(states)) == (0, True), states
            assert all(name in stream for stream in await streams() for name in (her, him))
            return True

        await eventually(everywhere, 90, every=0.3)
        await sql.execute(
            """insert into his_exporter.set_aside (source, type, site, key, envelope, error)
               values ('triage', 'card-saved', $1, $2, $3, 'by the test')""",
            *(site.id, hers["visit"], her.encode()),
        )
        assert await tables_with(sql, her) >= {
            *("dispatch.call_revisions", "dispatch.medical_revisions", "ems_sync.records", "hospital_finder.runs"),
            *("triage.revisions", "triage.ambulances", "triage.hospital_registrations", "triage.visit_terms"),
            *("bed_status.admission_revisions", "bed_status.adt_messages", "bed_status.adt_visits", "bed_status.cards"),
            *("his_exporter.parcels", "warehouse_exporter.parcels", "hislive_sync.records", "admin.export_events"),
        }
        his_tables = {name for name in await tables_with(sql, him, *his_keys) if not name.endswith("box")}
        assert {"pdf_render.documents", "his_exporter.attachments", "hospital_finder.legs"} <= his_tables

        assert refusal(await Office(elsewhere).try_erase(refs(**hers))) == (404, "patient-record-unknown")
        assert refusal(await office.try_erase(refs(call=hers["call"]))) == (409, "call-has-other-records")
        (await office.hold("run", her_keys[-2])).raise_for_status()
        for named in (refs(**hers), refs(medical_record=hers["medical_record"])):
            assert refusal(await office.try_erase(named)) == (409, "record-held")
        (await office.api.delete(f"{office.base}/holds/run/{her_keys[-2]}")).raise_for_status()
        assert await office.erasures() == []

        erasure = await office.erase(refs(**hers))

        assert (erasure["kept"], erasure["requested_by"], bool(erasure["finished_at"])) == ([], "Officer", True)
        for path, body in replays:
            for headers in ({}, {"If-Match": '"1"'}):
                answer = await site.api.put(path, json=body, headers=headers)
                assert refusal(answer) == (410, "record-erased"), path
        assert await tables_with(sql, her) == set()
        with_keys = await tables_with(sql, *her_keys[:-1])
        assert {name for name in with_keys if name.split(".")[1] not in KEEP_KEYS} <= {"ems_sync.parcels"}
        naming_it = "select distinct record from ems_sync.parcels where body ~ $1"
        assert {row[0] for row in await sql.fetch(naming_it, "|".join(her_keys))} <= {"crew:K1"}  # Its status then.
        assert await tables_with(sql, him, *his_keys) >= his_tables
        events, exports = await streams()
        assert (her in events, her in exports, him in exports) == (False, False, True)

        assert (await office.try_erase(refs(**hers), erasure["id"])).status_code == 200
        assert refusal(await office.try_erase(refs(call=his_keys[0]), erasure["id"])) == (409, "erasure-id-taken")
        assert refusal(await office.hold("visit", hers["visit"])) == (410, "record-erased")
        assert await card_status(elsewhere, twin) == 200
        trail = await sql.fetch("select action, visit_keys from admin.audit where site = $1", site.id)
        (tombstone,) = [set(map(str, keys)) for action, keys in trail if action == "records_erased"]
        assert tombstone == set(her_keys[:-1])

        later = await site.save_card()
        await hospital.wait_for_card("warehouse", later["id"], 90)

        async def exported():
            return later["id"] in (await streams())[1]

        await eventually(exported)
    await hospital.set_mode("queue", "on")


async def test_one_patient_of_a_call_goes_alone_and_an_attempt_under_way_stalls_nothing(install, site, hospital):
    her, him, office, runs = new_marker(), new_marker(), Office(site), Runs(site)
    await hospital.set_mode("queue", "hanging")
    await site.add_destination("queue", hospital.destination("queue"))
    card, centre = await ended_visit(site, ticket=her[:8]), await open_centre(site, ("K1",))
    call = await centre.take(casualties=2)
    job = await centre.assign(call, "K1")
    await centre.tap(job, "set_out", "on_scene")
    paths = {name: f"/calls/{call['id']}/records/{uuid.uuid4()}" for name in (her, him)}
    records = [
        await centre.send("PUT", path, {"assignment_id": job["id"], "patient": {"family_name": name}, **FINDINGS})
        for name, path in paths.items()
    ]
    await centre.tap(job, "finished")
    await runs.of_job(job, lambda run: "back" in run["times"])
    await settled(site, "queue", "sending")

    await office.erase(refs(visit=card["visit_key"], medical_record=records[0]["id"]))

    await hospital.set_mode("queue", "on")
    await centre.act(call, "reopen")
    await runs.of_job(await centre.assign(call, "K1"))
    await site.save_card()
    await settled(site, "queue", "delivered")
    assert refusal(await runs.request("GET", f"/runs/{job['id']}")) == (410, "record-erased")
    assert [(await centre.request("GET", path)).status_code for path in paths.values()] == [410, 200]
    async with schema_of(install, "public") as sql:
        assert await tables_with(sql, her[:8]) == set()
        assert await tables_with(sql, him) >= {"dispatch.medical_revisions", "ems_sync.records", "hospital_finder.runs"}
        assert await sql.fetch("select error from hospital_finder.set_aside where site = $1", site.id) == []


async def test_without_visit_numbers_an_old_stay_does_not_take_the_registration_of_today(install, site):
    then, today, wards, feed = new_marker(), new_marker(), Wards(site, site.api), await open_feed(site)
    await wards.add_bed("I1")
    await feed.send(message("A01", at="ICU^^I1", more=f"ZZZ|{then}"), message("A03", more=f"ZZZ|{then}"))
    await feed.send(message("A04", more=f"ZZZ|{today}"))

    async with schema_of(install, "bed_status") as sql:
        registrations = "select key from adt_visits where site = $1 order by (event ->> 'at')::timestamptz"
        _, todays = await sql.fetch(registrations, site.id)
        stay = await sql.fetchval("select id from admissions where site = $1", site.id)

        await Office(site).erase(refs(stay=str(stay)))

        assert await sql.fetch(registrations, site.id) == [todays]
        assert await tables_with(sql, then) == set()
        assert await tables_with(sql, today) == {"bed_status.adt_messages"}

        # Nor does a visit take the registration that came after its own.
        card = await site.save_card(visit_id="V7", patient={"family_name": "Nowak"})
        await close_visit(site, card)
        await feed.send(message("A03"), message("A04", more=f"ZZZ|{then}"))
        link = """update triage.hospital_registrations set visit_key = $2, state = 'given'
                  where site = $1 and key = $3 and ended returning true"""
        await eventually(lambda: sql.fetchval(link, site.id, card["visit_key"], todays["key"]))
        _, newest = await sql.fetch(registrations, site.id)

        await Office(site).erase(refs(visit=card["visit_key"]))

        assert await sql.fetch(registrations, site.id) == [newest]
        assert (await tables_with(sql, today), await tables_with(sql, then)) == (set(), {"bed_status.adt_messages"})


async def test_of_a_hold_and_an_erasure_at_once_exactly_one_succeeds(site):
    office, cards = Office(site), [await ended_visit(site) for _ in range(4)]

    async def race(card, delay):
        async def hold():
            await asyncio.sleep(delay)
            return await office.hold("visit", card["visit_key"])

        held, erased = await asyncio.gather(hold(), office.try_erase(refs(visit=card["visit_key"])))
        if erased.is_success:
            await office.until(erased.json()["id"], behind=[])
        outcome = (held.status_code, erased.is_success, await card_status(site, card))
        assert outcome in ((200, False, 200), (410, True, 404)), erased.text

    await asyncio.gather(*map(race, cards, (0, 0.01, 0.03, 0.3)))


async def test_ended_visits_are_paged_alike_whether_they_are_few_or_many(install, site, monkeypatch):
    keys = sorted([(await ended_visit(site))["visit_key"] for _ in range(3)])
    async with schema_of(install, "triage") as sql:
        asked = AskEnded(site=site.id, before=await sql.fetchval("select clock_timestamp()"), limit=2)
        await ended_visit(site)
        for few in (3, 2, 1):
            monkeypatch.setattr(triage_erasing, "FEW_ENDED", few)
            ended = triage_erasing.VisitEraser().ended
            first = await ended(sql, asked)
            rest = await ended(sql, asked.model_copy(update={"after_key": first[-1].key}))
            assert [[str(it.key) for it in page] for page in (first, rest)] == [keys[:2], keys[2:]]


async def test_retention_takes_only_what_has_ended_is_old_is_sent_and_is_not_held(install, site, hospital):
    office, centre, wards = Office(site), await open_centre(site, ()), Wards(site, site.api)
    retention = f"{office.base}/retention"
    assert (await site.api.get(retention)).json() == {"days": None}
    assert (await site.api.put(retention, json={"days": 29})).status_code == 422
    cards = {name: await ended_visit(site) for name in ("old", "held", "recent")} | {"open": await site.save_card()}
    await hospital.set_mode("queue", "rejecting")
    await site.add_destination("queue", hospital.destination("queue"))
    cards["parked"] = await ended_visit(site)
    await settled(site, "queue", "parked")
    (await office.hold("visit", cards["held"]["visit_key"])).raise_for_status()
    calls = {"old": await centre.act(await centre.take(), "cancel"), "open": await centre.take()}
    await wards.add_bed("I1")
    stays = {"old": await wards.admit("I1"), "open": await wards.admit(patient={"family_name": "Waiting"})}
    await wards.step(stays["old"], "discharge", condition="recovered")
    (await site.api.put(retention, json={"days": 30})).raise_for_status()

    async with schema_of(install, "public") as sql:
        long_ago = datetime.now(UTC) - timedelta(days=31)
        aged = "jsonb_set(body::jsonb, '{saved_at}', to_jsonb($2::timestamptz))"
        await sql.execute(
            f"update dispatch.calls set received_at = $2, body = {aged} where site = $1", site.id, long_ago
        )
        await sql.execute(
            f"update bed_status.admissions set admitted_at = $2, body = {aged} where site = $1", site.id, long_ago
        )
        await sql.execute(
            """update triage.visits set closed_at = closed_at - interval '31 days',
                                        touched_at = case when key = $3 then now() else $2 end where site = $1""",
            *(site.id, long_ago, cards["recent"]["visit_key"]),
        )

        async def applied_everywhere():
            tables = ("triage", "dispatch", "bed_status", "pdf_render", "his_exporter")
            left = [await sql.fetchval(f"select count(*) from {it}.outbox where site = $1", site.id) for it in tables]
            return not any(left) and not await sql.fetch("select from pdf_render.jobs where site_id = $1", site.id)

        await eventually(applied_everywhere, 90, every=0.2)
        assert await office.erasures() == []
        await sql.execute("update admin.retention set due_at = now() where site = $1", site.id)

    async def passed():
        found = await office.erasures()
        return len(found) == 3 and all(it["finished_at"] and it["by_retention"] for it in found) and found

    erased = [record for it in await eventually(passed, 90, every=0.2) for record in it["records"]]
    assert erased == refs(visit=cards["old"]["visit_key"], call=calls["old"]["id"], stay=stays["old"]["id"])
    assert [name for name, card in cards.items() if await card_status(site, card) != 200] == ["old"]
    assert [(await centre.request("GET", f"/calls/{it['id']}")).status_code for it in calls.values()] == [410, 200]
    assert [(await wards.request("GET", f"/admissions/{it['id']}")).status_code for it in stays.values()] == [410, 200]
    await hospital.set_mode("queue", "on")


async def test_services_that_were_down_neither_keep_nor_send_her(servers, hospital, central):
    her, late = new_marker(), ("warehouse-exporter", "hislive-sync", "ems-sync", "pdf-render")
    async with Replicas(await servers.new_config()) as replicas:
        others = [name for name in catalogue.WITH_DATABASE if name not in (*late, "heartbeat")]
        front = await replicas.start(*catalogue.load(others), beating_every(0.5))
        site = Site("city", replicas.client(front))
        office, sql = Office(site), await replicas.sql("public")
        hospital.expect("warehouse", NO_PDF)

        async def put(path, body):
            (await site.api.put(f"/api/admin/sites/city{path}", json=body)).raise_for_status()

        # Each waits a few seconds for the services that are down.
        making = asyncio.create_task(put("", {"name": "City Hospital"}))
        await eventually(lambda: sql.fetchval("select count(*) from admin.settings where site = 'city'"))
        await asyncio.gather(
            making,
            put("/destinations/warehouse", hospital.destination("warehouse")),
            put("/destinations/central", central.destination()),
        )
        central.hand_over({"caller_number": her})
        centre, wards = await open_centre(site, ()), Wards(site, site.api)
        card, other = await ended_visit(site, patient={"family_name": her}), await site.save_card()
        await wards.add_bed("I1")
        stay = await wards.admit("I1", patient={"family_name": her})
        await wards.step(stay, "discharge", condition="recovered")
        call = str(await eventually(lambda: sql.fetchval("select id from dispatch.calls")))
        await centre.act(call, "cancel")
        assert {"heartbeat.handovers", "triage.outbox", "dispatch.outbox"} <= await tables_with(sql, her)
        # As an event that waits behind a gap.
        (envelope,) = [
            it
            for it in map(json.loads, await messages(await replicas.nats(), "GOLDENHOUR", "*.*.*.triage.card-saved"))
            if her in str(it)
        ]
        stuck = json.dumps({**envelope, "number": 1000}).encode()
        await sql.execute("insert into his_exporter.inbox values ('triage', 1000, $1, $2)", envelope["key"], stuck)

        answer = await office.try_erase(refs(visit=card["visit_key"], stay=stay["id"], call=call))

        async def only_late_ones_left():
            await office.until(answer.json()["id"], behind=sorted(late), finished_at=None)
            assert await tables_with(sql, her) == set()
            return True

        await eventually(only_late_ones_left, every=0.3)
        metrics = (await site.api.get("/metrics")).text
        assert float(metrics.split('goldenhour_erasure_oldest_seconds{service="admin"} ')[1].split()[0]) > 0
        numbers = [row[0] for row in await sql.fetch("select number from triage.outbox where number > 0 order by 1")]
        assert numbers == list(range(1, len(numbers) + 1))

        # As if NATS had held her events for them: whole, though the outbox's are blank.
        await sql.execute(
            "update triage.outbox set type = 'card-saved', data = $2 where number = $1",
            *(envelope["number"], json.dumps(envelope["data"])),
        )
        await replicas.start(*catalogue.load(late))
        await office.until(answer.json()["id"], behind=[])
        await hospital.wait_for_card("warehouse", other["id"])

        async def all_applied():
            return not await sql.fetchval(
                """select exists (select from triage.outbox where key = $1)
                          or not exists (select from hislive_sync.records where kind = 'bed')""",
                card["visit_key"],
            )

        await eventually(all_applied)
        assert await tables_with(sql, her) == set()
        assert hospital.count("warehouse") == 1
        for name in catalogue.WITH_DATABASE:
            assert await sql.fetch(f"select error from {name.replace('-', '_')}.set_aside") == []


def standing(kind, *part_of, days=40, in_use=False):
    record, at = RecordRef(kind=kind, key=uuid.uuid4()), datetime.now(UTC) - timedelta(days=days)
    return Standing(record=record, part_of=[it.record for it in part_of], in_use=in_use, changed_at=at)


@pytest.mark.parametrize("obstacle", [None, "held", "recent", "in use", "unsent"])
def test_a_call_expires_with_all_of_its_parts_or_not_at_all(obstacle):
    call = standing("call")
    parts = [
        standing("medical-record", call),
        standing("medical-record", call, days=1 if obstacle == "recent" else 40, in_use=obstacle == "in use"),
    ]
    found = Standings(records=[call, *parts], unsent=[parts[1].record.key] * (obstacle == "unsent"))
    held = {parts[1].record} if obstacle == "held" else set()

    going = expired([call.record], found, held, datetime.now(UTC) - timedelta(days=30))

    assert going == ([] if obstacle else [it.record for it in found.records])


def test_an_owner_keeps_what_has_changed_since_the_erasure_was_accepted():
    call, reopened, touched = standing("call"), standing("call", in_use=True), standing("call", days=0)
    named, added = standing("medical-record", call), standing("medical-record", call)
    records, cutoff = [it.record for it in (call, reopened, touched, named)], datetime.now(UTC) - timedelta(days=30)

    assert erasable(records, [call, reopened, touched, named, added], cutoff) == [named]
    assert erasable(records, [call, reopened, touched, named], None) == [call, touched, named]
