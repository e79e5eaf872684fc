"""From the outbox to the inbox: nothing skipped, reordered, repeated or stuck."""

import asyncio
import json
import random
import uuid
from datetime import UTC, datetime

import pytest

from goldenhour_chassis.courier.courier import COURIER_MIGRATIONS
from goldenhour_chassis.errors import TooLarge
from goldenhour_chassis.service import Service
from goldenhour_chassis.stream import STREAM
from goldenhour_contracts.cards import Card, CardSaved, LevelChanged
from goldenhour_contracts.flow import consumers_of
from tests.support.replicas import ADMIN, TRIAGE, WAREHOUSE, seen
from tests.support.waiting import eventually


def level_changed(revision, **more):
    fields = {"visit_key": uuid.uuid4(), "visit_id": "v", "card_id": uuid.uuid4(), "triaged_at": datetime.now(UTC)}
    return LevelChanged(revision=revision, level=3, **fields | more)


def envelope(number, data):
    head = {"id": str(uuid.uuid4()), "source": "triage", "type": "level-changed", "site": "city", "key": "k"}
    return json.dumps({**head, "number": number, "time": "2026-01-01T00:00:00Z", "data": data}).encode()


def recorder(fails=lambda event: False):
    """A consumer of triage that writes down what it applies, in the same transaction."""

    async def record(tx, _, event):
        await tx.execute("create table if not exists applied (place serial, revision integer)")
        await tx.execute("insert into applied (revision) values ($1)", event.revision)
        if fails(event):
            await tx.execute("select 1 / 0")

    return Service(
        "his-exporter", lambda runtime: runtime.inbox.on(LevelChanged, record), migrations=COURIER_MIGRATIONS
    )


async def applied(replicas, count):
    sql = await replicas.sql("his_exporter")

    async def enough():
        assert await sql.fetchval("select to_regclass('applied')")
        revisions = [row[0] for row in await sql.fetch("select revision from applied order by place")]
        assert len(revisions) >= count, revisions
        return revisions

    return await eventually(enough)


@pytest.mark.parametrize("seed", range(3))
async def test_events_that_come_shuffled_and_repeated_are_applied_once_each_in_order(replicas, seed):
    for _ in range(2):
        await replicas.start(recorder())
    numbers = [*range(1, 121), *random.Random(seed).sample(range(1, 121), 40)]
    random.Random(seed).shuffle(numbers)
    jetstream = (await replicas.nats()).jetstream()
    for number in numbers:
        body = envelope(number, level_changed(number).model_dump(mode="json"))
        await jetstream.publish("goldenhour.v1.city.triage.level-changed", body)

    assert await applied(replicas, 120) == list(range(1, 121))


async def test_b2_an_event_whose_transaction_commits_late_is_published_too(replicas):
    await replicas.start(recorder())
    triage = (await replicas.start(TRIAGE)).runtimes["triage"]
    slow = await replicas.sql("triage")
    async with slow.transaction():
        await slow.execute(
            """insert into outbox (event_id, type, site, key, settings_number, data)
               values (gen_random_uuid(), 'level-changed', 'city', 'k', 0, $1)""",
            level_changed(41).model_dump_json(),
        )
        async with triage.db.transaction() as tx:
            tx.publish("city", level_changed(42))
        assert await applied(replicas, 1) == [42]

    assert await applied(replicas, 2) == [42, 41]


async def test_b4_a_revision_that_a_dead_replica_fetched_is_not_overtaken(replicas, site, hospital):
    await replicas.stop(replicas.exporter)
    dying = await (await replicas.nats()).jetstream().pull_subscribe_bind("warehouse-exporter_from_triage", STREAM)
    card = await site.save_card(level=3)
    (taken,) = await dying.fetch(1, timeout=30)
    assert json.loads(taken.data)["data"]["card"]["revision"] == 1
    await site.save_card(card["id"], visit_id=card["visit_id"], level=1)

    await replicas.start(WAREHOUSE)
    await hospital.wait_for("warehouse", 2)
    await taken.nak()
    last = await site.save_card(visit_id=card["visit_id"], level=2)

    assert seen(await hospital.wait_for("warehouse", 3)) == [(card["id"], 3), (card["id"], 1), (last["id"], 2)]


async def test_b5_the_largest_event_arrives_and_a_larger_one_is_refused_before_the_commit(replicas):
    triage = (await replicas.start(TRIAGE)).runtimes["triage"]
    room = 900_000 - len(level_changed(1, visit_id="").model_dump_json())
    with pytest.raises(TooLarge):
        async with triage.db.transaction() as tx:
            tx.publish("city", level_changed(1))
            tx.publish("city", level_changed(2, visit_id="x" * (room + 10)))
    async with triage.db.transaction() as tx:
        tx.publish("city", level_changed(3, visit_id='"' * (room // 2 - 5)))  # Reaches the consumer by a refill.
    await replicas.start(recorder())
    assert await applied(replicas, 1) == [3]

    async with triage.db.transaction() as tx:
        tx.publish("city", level_changed(4, visit_id="x" * (room - 10)))
    assert await applied(replicas, 2) == [3, 4]
    await eventually(lambda: triage.db.fetchval("select published = latest from outbox_head"))


async def test_an_event_that_cannot_be_read_or_applied_is_set_aside_and_can_be_tried_again(replicas):
    broken = {2}
    process = await replicas.start(recorder(lambda event: event.revision in broken))
    jetstream = (await replicas.nats()).jetstream()
    bodies = [envelope(number, level_changed(number).model_dump(mode="json")) for number in (1, 2, 4)]
    for body in (b"\x00 not JSON", *bodies, envelope(3, {"level": "Kowalski"})):
        await jetstream.publish("goldenhour.v1.city.triage.level-changed", body)
    assert await applied(replicas, 2) == [1, 4]

    api, path = replicas.client(process), "/api/events/his-exporter/_/set-aside"
    listing = await api.get(path)
    events = {event["number"]: event for event in listing.json()["events"]}
    assert set(events) == {None, 2, 3}
    assert "Kowalski" not in listing.text
    assert 'goldenhour_events_set_aside{service="his-exporter",source="triage"} 3.0' in (await api.get("/metrics")).text
    assert (await api.post(f"{path}/{events[2]['id']}/retry")).status_code == 409

    broken.clear()
    assert (await api.post(f"{path}/{events[2]['id']}/retry")).status_code == 204
    assert await applied(replicas, 3) == [1, 4, 2]
    assert len((await api.get(path)).json()["events"]) == 2

    discard = f"set-aside/{events[3]['id']}/discard"
    assert (await api.post(f"/api/events/his-exporter/another/{discard}")).status_code == 404
    assert (await api.post(f"/api/events/his-exporter/city/{discard}")).status_code == 204
    assert [event["number"] for event in (await api.get(path)).json()["events"]] == [None]
    assert b"Kowalski" in await (await replicas.sql("his_exporter")).fetchval("select envelope from discarded_events")


def numbered(*numbers):
    return [envelope(number, level_changed(number).model_dump(mode="json")) for number in numbers]


async def test_events_apply_once_and_in_order_however_they_are_split_between_receiving_and_storing(replicas):
    inbox = (await replicas.start(recorder(fails=lambda event: event.revision == 33))).runtimes["his-exporter"].inbox
    chance, events = random.Random(11), numbered(*range(1, 121))
    batches = [events[start : start + chance.randint(4, 9)] for start in range(0, len(events), 4)]  # They overlap.
    batches.sort(key=lambda batch: events.index(batch[0]) + chance.randint(0, 12))

    for pair in zip(batches[::2], batches[1::2], strict=True):
        await asyncio.gather(*(chance.choice([inbox.receive, inbox.receive, inbox.store])("triage", it) for it in pair))

    assert await applied(replicas, 119) == [number for number in range(1, 121) if number != 33]


async def test_an_event_that_arrives_never_overtakes_a_refilled_one_that_is_only_stored(replicas, monkeypatch):
    inbox = (await replicas.start(recorder())).runtimes["his-exporter"].inbox
    await inbox.receive("triage", numbered(1))
    with monkeypatch.context() as patch:
        patch.setattr(inbox.filled, "ring", lambda: None)
        await inbox.store("triage", numbered(3), all_within=range(2, 5))

    await inbox.receive("triage", numbered(5))

    assert await applied(replicas, 3) == [1, 3, 5]


async def test_a_gathered_write_that_fails_sets_only_its_own_event_aside(replicas):
    async def record(tx, _, event):
        tx.write("insert into applied (revision) values (nullif($1::integer, 2))", event.revision)

    service = Service(
        "his-exporter", lambda runtime: runtime.inbox.on(LevelChanged, record), migrations=COURIER_MIGRATIONS
    )
    runtime = (await replicas.start(service)).runtimes["his-exporter"]
    await runtime.db.execute("create table applied (place serial, revision integer not null)")
    await runtime.inbox.store("triage", [envelope(n, level_changed(n).model_dump(mode="json")) for n in (1, 2, 3, 4)])
    assert await applied(replicas, 3) == [1, 3, 4]
    assert [row["number"] for row in await runtime.db.fetch("select number from set_aside")] == [2]


async def test_what_was_read_ahead_is_forgotten_when_an_event_fails(replicas):
    class Notes(list):
        pass

    batches = []

    async def read_ahead(tx, events):
        batches.append([event.revision for _, event in events])
        tx.notes(Notes).append(1000)

    async def record(tx, _, event):
        tx.notes(Notes).append(event.revision)
        tx.write("insert into applied (revision) values ($1)", sum(tx.notes(Notes)))
        assert event.revision != 20

    def set_up(runtime):
        runtime.inbox.read_ahead(read_ahead)
        runtime.inbox.on(LevelChanged, record)

    service = Service("his-exporter", set_up, migrations=COURIER_MIGRATIONS)
    runtime = (await replicas.start(service)).runtimes["his-exporter"]
    await runtime.db.execute("create table applied (place serial, revision integer not null)")
    for revisions, count in (({1: 1, 2: 2}, 2), ({3: 10, 4: 20, 5: 40}, 4)):
        events = [envelope(n, level_changed(revision).model_dump(mode="json")) for n, revision in revisions.items()]
        await runtime.inbox.store("triage", events)
        sums = await applied(replicas, count)
    assert batches == [[1, 2], [10, 20, 40]]
    assert sums == [1001, 1003, 10, 40]


async def test_an_outbox_row_stays_until_every_consumer_has_applied_it(replicas):
    triage = (await replicas.start(TRIAGE)).runtimes["triage"]
    started = (recorder(), WAREHOUSE, ADMIN)
    await replicas.start(*started)
    async with triage.db.transaction() as tx:
        tx.publish("city", level_changed(1))
    await applied(replicas, 1)
    await triage.relay.keep_in_step()
    assert await triage.db.fetchval("select count(*) from outbox") == 1

    late = set(consumers_of("triage")) - {service.name for service in started}
    await replicas.start(*(Service(name, migrations=COURIER_MIGRATIONS) for name in sorted(late)))

    await eventually(lambda: triage.db.fetchval("select count(*) = 0 from outbox"))


async def test_a_card_waits_for_the_settings_that_were_there_when_it_was_saved(replicas, hospital):
    admin, triage = await replicas.start(ADMIN), await replicas.start(TRIAGE)
    await replicas.client(admin).put("/api/admin/sites/city", json={"name": "City"})
    hospital.expect("warehouse", {"1026": {"enabled": False}})
    answer = await replicas.client(admin).put(
        "/api/admin/sites/city/destinations/late", json=hospital.destination("warehouse")
    )
    assert (answer.status_code, answer.json()["behind"]) == (202, ["warehouse-exporter"])
    await eventually(lambda: triage.runtimes["triage"].db.fetchval("select count(*) = 2 from settings"))
    await replicas.stop(admin)
    saved = await replicas.client(triage).put(
        f"/api/triage/city/cards/{uuid.uuid4()}", json={"visit_id": "v", "level": 2}
    )
    assert saved.status_code == 201

    exporter = (await replicas.start(WAREHOUSE)).runtimes["warehouse-exporter"]
    await eventually(lambda: exporter.db.fetchval("select count(*) = 3 from inbox"))
    await replicas.start(ADMIN)

    assert seen(await hospital.wait_for("warehouse", 1)) == [(saved.json()["id"], 2)]


async def test_an_old_revision_that_is_applied_late_does_not_undo_a_newer_one(replicas, site, hospital):
    first = await site.save_card(level=3)
    await site.save_card(first["id"], visit_id=first["visit_id"], level=1)
    await hospital.wait_for("warehouse", 2)

    async with replicas.front.runtimes["triage"].db.transaction() as tx:
        tx.publish(site.id, CardSaved(card=Card.model_validate(first)))
    last = await site.save_card(visit_id=first["visit_id"], level=2)

    assert seen(await hospital.wait_for("warehouse", 3)) == [(first["id"], 3), (first["id"], 1), (last["id"], 2)]


async def test_replicas_that_start_together_migrate_once(replicas):
    processes = await asyncio.gather(*(replicas.start(TRIAGE) for _ in range(3)))

    names = await processes[0].runtimes["triage"].db.fetch("select name from migrations order by name")
    assert [row[0] for row in names if "/0001" in row[0]] == [
        "chassis/0001_events.sql",
        "triage/0001_visits_and_cards.sql",
    ]


async def test_the_latest_number_includes_an_event_that_another_relay_is_just_numbering(replicas):
    await replicas.stop(await replicas.start(TRIAGE))
    asker, relay = await replicas.sql("triage"), await replicas.sql("triage")
    await relay.execute(
        """insert into outbox (event_id, type, site, key, settings_number, data)
           values (gen_random_uuid(), 'level-changed', 'city', 'k', 0, '{}')"""
    )
    async with relay.transaction():
        await relay.execute("lock table outbox")  # Holds the asker in the middle of its call.
        asking = asyncio.create_task(asker.fetchval("select latest from number_outbox(0)"))
        await eventually(
            lambda: relay.fetchval(
                "select count(*) from pg_locks where pid = $1 and not granted", asker.get_server_pid()
            )
        )
        await relay.execute("select number_outbox(0)")

    assert await asking == 1
