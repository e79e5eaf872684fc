"""Events keep moving while NATS, or a replica behind it, works only in part."""

import asyncio
import itertools

import psutil
import pytest
from nats.js.api import ClusterInfo, PeerInfo
from prometheus_client import REGISTRY

from goldenhour_chassis.bus import NoAnswer
from goldenhour_chassis.courier.courier import COURIER_MIGRATIONS
from goldenhour_chassis.service import Service
from goldenhour_chassis.stream import STREAM, current_copies, keep_stream
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import LevelChanged
from goldenhour_contracts.flow import Announce, Progress, Refill, Refilled
from tests.chassis.test_event_flow import envelope, level_changed
from tests.support.replicas import TRIAGE
from tests.support.waiting import eventually

EXPORTER = Service("his-exporter", migrations=COURIER_MIGRATIONS)
REFILL = Refill.subject.format(source="triage")


def bulky() -> LevelChanged:
    """Two do not fit in one refill."""
    return level_changed(1, visit_id="x" * 600_000)


async def subscribe(client, subject, **options):
    subscription = await client.subscribe(subject, **options)
    await client.jetstream(timeout=30).account_info()  # `flush` can overtake the subscription.
    return subscription


async def test_a_request_behind_megabytes_for_a_frozen_nats_ends_by_its_time_out(servers, replicas):
    bus = (await replicas.start(TRIAGE)).runtimes["triage"].bus
    servers.nats.pause()
    try:
        asking = [asyncio.create_task(bus.ask("nobody", bulky(), Progress, timeout=0.1)) for _ in range(30)]
        await asyncio.sleep(0.05)
        asking += [asyncio.create_task(bus.ask("nobody", bulky(), Progress, timeout=0.1)) for _ in range(10)]
        _, stuck = await asyncio.wait(asking, timeout=30)
    finally:
        servers.nats.resume()

    assert not stuck
    assert all(isinstance(task.exception(), NoAnswer) for task in asking)


async def test_a_request_that_went_to_a_frozen_replica_is_repeated_without_waiting_for_its_time_out(replicas):
    bus, client = (await replicas.start(EXPORTER)).runtimes["his-exporter"].bus, await replicas.nats()
    requests = itertools.count(1)

    async def answer_the_third(message):
        if next(requests) == 3:
            await message.respond(b'{"through": 7, "envelopes": []}')

    await subscribe(client, REFILL, cb=answer_the_third)

    assert (await bus.insist(REFILL, Refill(after=0), Refilled, timeout=30, every=0.05)).through == 7
    with pytest.raises(NoAnswer):
        await bus.insist(REFILL, Refill(after=0), Refilled, timeout=0.2, every=0.05)


async def test_a_refill_does_not_wait_for_the_handlers(replicas, monkeypatch):
    monkeypatch.setattr("goldenhour_chassis.connections.TIMEOUT_SECONDS", 3600)  # Or each round would end by it.
    triage = await replicas.start(TRIAGE)
    async with triage.runtimes["triage"].db.transaction() as tx:
        for _ in range(3):
            tx.publish("city", bulky())
    await eventually(lambda: triage.runtimes["triage"].db.fetchval("select published = 3 from outbox_head"))
    await replicas.stop(triage)
    exporter = (await replicas.start(EXPORTER)).runtimes["his-exporter"]

    applying = await replicas.sql("his_exporter")
    async with applying.transaction():
        await applying.execute("select from inbox_cursors for update")
        await replicas.start(TRIAGE)

        await eventually(lambda: exporter.db.fetchval("select count(*) = 3 from inbox"))


async def test_a_consumer_that_gets_only_a_trickle_asks_for_the_rest(replicas, monkeypatch):
    monkeypatch.setattr("goldenhour_chassis.intake.TRICKLE_PATIENCE_SECONDS", 0.3)
    inbox, client = (await replicas.start(EXPORTER)).runtimes["his-exporter"].inbox, await replicas.nats()
    refills = await subscribe(client, REFILL)
    announce = Announce.subject.format(consumer="his-exporter", source="triage")
    await client.request(announce, Announce(latest=10**6).model_dump_json().encode(), timeout=30)

    for number in range(1, 500):
        await inbox.store("triage", [envelope(number, {})])
        await asyncio.sleep(0.02)
        if refills.pending_msgs:
            break

    assert refills.pending_msgs


async def test_a_relay_tries_one_event_at_a_time_until_jetstream_takes_it(replicas):
    triage, client = (await replicas.start(TRIAGE)).runtimes["triage"], await replicas.nats()
    jetstream = client.jetstream()
    config = (await jetstream.stream_info(STREAM)).config
    await jetstream.update_stream(config.evolve(max_msg_size=1))
    offered = await subscribe(client, "goldenhour.v1.>")
    async with triage.db.transaction() as tx:
        for revision in (1, 2, 3):
            tx.publish("city", level_changed(revision))

    numbers = [Envelope.model_validate_json((await offered.next_msg(30)).data).number for _ in range(5)]
    assert numbers == [1, 2, 3, 1, 1]

    await jetstream.update_stream(config)
    await eventually(lambda: triage.db.fetchval("select published = 3 from outbox_head"))
    assert (await jetstream.stream_info(STREAM)).state.messages == 3


@pytest.mark.parametrize(
    ("leader", "peers", "copies"), [("a", [True, True], 3), ("a", [True, False], 2), (None, [True, True], 0)]
)
def test_only_a_copy_that_follows_a_leader_counts(leader, peers, copies):
    cluster = ClusterInfo(leader=leader, replicas=[PeerInfo(current=current) for current in peers])
    assert current_copies(cluster) == copies


async def test_the_keeper_reports_every_copy_missing_while_jetstream_is_silent(servers, replicas):
    def missing():
        return REGISTRY.get_sample_value("goldenhour_stream_copies_missing", {"service": "keeper"})

    client = await replicas.nats()
    for _ in range(2):  # The first makes the stream.
        await keep_stream(client.jetstream(timeout=30), "keeper", 1)
    assert missing() == 0

    servers.nats.pause()
    try:
        threads = psutil.Process(servers.nats.pid).threads()  # Each stops only when it next gets a core.
        await eventually(lambda: all(psutil.Process(it.id).status() == psutil.STATUS_STOPPED for it in threads))
        with pytest.raises(TimeoutError):
            await keep_stream(client.jetstream(timeout=0.1), "keeper", 1)
    finally:
        servers.nats.resume()
    assert missing() == 1
