"""Working off much at once: leasing ahead, stepping aside, and the planner's statistics."""

import asyncio
import itertools
import json
import uuid
from types import SimpleNamespace

from goldenhour_chassis import foreground, tombstones
from goldenhour_chassis.courier import lane
from goldenhour_chassis.database import BUSY_COMMITS
from goldenhour_contracts.erasure import Tombstone
from goldenhour_contracts.flow import Announce
from tests.chassis.test_event_flow import applied, envelope, level_changed, recorder
from tests.support.replicas import TRIAGE, seen
from tests.support.waiting import eventually

CARDS = 60


async def test_what_was_leased_ahead_goes_back_untried_when_the_remote_asks_for_a_rest(
    replicas, site, hospital, monkeypatch
):
    monkeypatch.setattr(lane, "BRISK_SECONDS", 3600)
    settings, sql = hospital.destination("warehouse"), await replicas.sql("warehouse_exporter")
    await site.add_destination("warehouse", {**settings, "paused": True})
    cards = [(await site.save_card())["id"] for _ in range(CARDS)]
    await eventually(lambda: sql.fetchval("select count(*) = $1 from deliveries", CARDS))
    heard, let_go = [], asyncio.Event()

    async def take_one_then_rest(arrival):
        heard.append(arrival.values["ksm_uuid"])
        if len(heard) > 1:
            await let_go.wait()
            return 429, {"Retry-After": "3000"}, b""
        return None

    hospital.script("warehouse", take_one_then_rest)
    await site.add_destination("warehouse", settings)
    sending = "select count(*) from deliveries where state = 'sending'"
    await eventually(lambda: sql.fetchval(f"select ({sending}) = $1", lane.AHEAD))
    await eventually(lambda: len(heard) > lane.PARALLEL)
    let_go.set()
    await eventually(lambda: sql.fetchval(f"select ({sending}) = 0"))

    assert len(heard) == 1 + lane.PARALLEL
    assert {row[0] for row in await sql.fetch("select record from deliveries where attempts > 0")} == set(heard)
    hospital.script("warehouse", None)
    await site.add_destination("warehouse", {**settings, "timeout_seconds": 9})
    assert sorted(card for card, _ in seen(await hospital.wait_for("warehouse", CARDS))) == sorted(cards)


async def test_new_records_without_end_hold_other_work_back_only_for_a_while(monkeypatch):
    ticks, waits = itertools.count(), []
    clock = SimpleNamespace(now=1e9)

    async def pass_time(_):
        waits.append(clock.now)
        clock.now += foreground.STEP_SECONDS / 2
        foreground.note()
        assert next(ticks) < 1000

    monkeypatch.setattr(foreground, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(foreground, "asyncio", SimpleNamespace(sleep=pass_time))
    for name in ("_since", "_until"):
        monkeypatch.setattr(foreground, name, 0.0)

    await foreground.step_aside()
    assert waits == []
    foreground.note()
    await foreground.step_aside()
    assert 0 <= clock.now - 1e9 - foreground.LONGEST_SECONDS < foreground.STEP_SECONDS


async def test_a_busy_service_tells_the_planner_of_a_table_that_has_grown(replicas):
    db = (await replicas.start(TRIAGE)).runtimes["triage"].db
    await db.execute("create table burst (number integer) with (autovacuum_enabled = false)")

    for _ in range(BUSY_COMMITS):
        async with db.transaction() as tx:
            tx.write("insert into burst select generate_series(1, $1)", 100)

    await eventually(lambda: db.fetchval("select reltuples > 1000 from pg_class where oid = 'burst'::regclass"))


async def test_an_event_that_is_still_being_gathered_is_not_yet_announced(replicas, monkeypatch):
    monkeypatch.setattr("goldenhour_chassis.outbox.ANNOUNCE_SECONDS", 0)
    triage = (await replicas.start(TRIAGE)).runtimes["triage"]
    for task in triage._tasks:
        if task.get_name() in ("relay", "announce"):
            task.cancel()
    announced = []

    async def hear(message):
        announced.append(Announce.model_validate_json(message.data).latest)
        await message.respond(b'{"applied": 0}')

    client = await replicas.nats()
    await client.subscribe(Announce.subject.format(consumer="pdf-render", source="triage"), cb=hear)
    await client.flush()
    async with triage.db.transaction() as tx:
        tx.publish("city", level_changed(1))

    await triage.relay.keep_in_step()
    assert announced == []
    await triage.relay.keep_in_step()
    assert await eventually(lambda: announced) == [1]


async def test_an_event_that_only_names_an_erased_record_is_applied_beside_that_records_own(replicas):
    runtime = (await replicas.start(recorder())).runtimes["his-exporter"]
    erased, kept = uuid.uuid4(), uuid.uuid4()
    await tombstones.add(runtime.db, "city", [Tombstone(kind="visit", key=erased)])

    def event(number, key):
        data = level_changed(number, visit_key=key, visit_id=str(erased)).model_dump(mode="json")
        return json.dumps({**json.loads(envelope(number, data)), "key": str(key)}).encode()

    await runtime.inbox.receive("triage", [event(1, erased), event(2, kept)])
    await runtime.inbox.store("triage", [event(3, erased), event(4, kept)])

    assert await applied(replicas, 2) == [2, 4]


async def test_a_remote_whose_answers_are_sloppy_http_gets_its_cards_confirmed(replicas, site, hospital):
    async def answer(reader, writer):
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        await reader.readexactly(int(head.partition(b"content-length:")[2].partition(b"\r")[0]))
        both = b"Content-Length: 2\r\nTransfer-Encoding: chunked\r\nConnection: close"
        writer.write(b"HTTP/1.1 200 OK\r\n%b\r\n\r\n2\r\nok\r\n0\r\n\r\n" % both)
        writer.close()

    async with await asyncio.start_server(answer, "127.0.0.1", 0) as server:
        url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        await site.add_destination("warehouse", {**hospital.destination("warehouse"), "url": url})
        await site.save_card()

        sql = await replicas.sql("warehouse_exporter")
        assert await eventually(lambda: sql.fetchval("select attempts from deliveries where state = 'delivered'")) <= 2
