"""The service on a real PostgreSQL and NATS. No exporter runs, so its events stay in the outbox to be read."""

import asyncio
import os
import random
import sys
import threading
from base64 import b64decode
from contextlib import AsyncExitStack
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from uuid import uuid4

import pytest
from prometheus_client import REGISTRY
from structlog.testing import capture_logs

from goldenhour_chassis.logs import describe
from goldenhour_chassis.process import Process
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import CardSaved
from goldenhour_contracts.destinations import RestDestination
from goldenhour_contracts.documents import PART_BYTES, DocumentRendered
from goldenhour_contracts.settings import DestinationChanged, SiteChanged
from goldenhour_pdf_render import jobs, store, workers
from goldenhour_pdf_render.rendering import render
from goldenhour_pdf_render.service import SERVICE, set_up
from tests.pdf.cards import a_full_card, a_site, an_empty_card
from tests.pdf.reading import text_of
from tests.support.waiting import eventually


class Panic(BaseException):
    """As typst's are."""


class Bench:
    def __init__(self, config, stack):
        self.config, self.stack, self.numbers = config, stack, {"admin": 0, "triage": 0}
        self.gate = threading.Event()

    async def start(self, render=render, *, workers=True):
        def set_up_replica(runtime):
            if not workers:
                runtime.work = lambda name, step: None
            set_up(runtime, render)

        process = Process([replace(SERVICE, set_up=set_up_replica)], self.config)
        await self.stack.enter_async_context(process.running())
        self.runtime = process.runtimes["pdf-render"]
        self.db = self.runtime.db
        await process.ready()
        if not self.numbers["admin"]:
            await self.hand_over(SiteChanged(name="city", value=a_site()))

    async def hand_over(self, event, **more):
        source = event.source_name()
        self.numbers[source] += 1
        envelope = Envelope(
            id=uuid4(),
            source=source,
            number=self.numbers[source],
            type=event.type_name(),
            site="city",
            key=event.order_key,
            time=datetime.now(UTC),
            data=event.model_dump(mode="json"),
            **more,
        )
        await self.runtime.inbox.store(source, [envelope.model_dump_json().encode()])
        assert await self.runtime.inbox.wait_until_applied(source, envelope.number, 30) == envelope.number

    async def save(self, **changes):
        card = an_empty_card(id=uuid4(), **changes)
        await self.hand_over(CardSaved(card=card))
        return card

    async def events(self):
        rows = await self.db.fetch("select data from outbox order by id")
        return [DocumentRendered.model_validate_json(row["data"]) for row in rows]

    async def pdf_of(self, card):
        return await eventually(partial(store.document, self.db, "city", card.id, card.revision, "pdf"))

    async def all_done(self):
        await eventually(partial(self.db.fetchval, "select not exists (select from jobs)"))


@pytest.fixture
async def bench(servers):
    async with AsyncExitStack() as stack:
        bench = Bench(await servers.new_config(), stack)
        yield bench
        bench.gate.set()


async def test_the_ecg_is_announced_before_the_pdf_in_the_cards_trace_and_journey(bench):
    await bench.start()
    card, trace, journey = a_full_card(), uuid4().hex, uuid4()

    await bench.hand_over(CardSaved(card=card), traceparent=f"00-{trace}-00000000000000a1-01", journey_id=journey)
    await bench.all_done()

    announced = [(event.kind, b64decode(event.content)) for event in await bench.events()]
    expected = render(card, a_site())
    assert announced == [("ecg", expected["ecg"]), ("pdf", expected["pdf"])]
    rows = await bench.db.fetch("select traceparent, journey_id from outbox")
    assert {(row["traceparent"].split("-")[1], row["journey_id"]) for row in rows} == {(trace, journey)}


async def test_b5_a_pdf_larger_than_the_bus_allows_travels_in_parts(bench):
    await bench.start()
    letters = random.Random(5)
    story = "".join(chr(letters.randrange(0x4E00, 0x9FA0)) for _ in range(9000))

    pdf = await bench.pdf_of(await bench.save(history={"events": story}))

    events = await bench.events()
    assert len(pdf) > 1024 * 1024 and len(events) == -(-len(pdf) // PART_BYTES)
    assert [(event.part, event.parts) for event in events] == [(n + 1, len(events)) for n in range(len(events))]
    assert b"".join(b64decode(event.content) for event in events) == pdf
    await eventually(partial(bench.db.fetchval, "select published = $1 from outbox_head", len(events)))


async def test_replicas_announce_each_revision_once_even_when_it_comes_twice(bench):
    await bench.start()
    await bench.start()
    cards = [await bench.save() for _ in range(12)]
    await bench.all_done()

    await bench.hand_over(CardSaved(card=cards[0]))
    await bench.all_done()

    assert sorted(event.card_id for event in await bench.events()) == sorted(card.id for card in cards)


async def test_in_a_rush_only_documents_that_something_waits_for_are_made_and_the_rest_in_a_lull(bench, monkeypatch):
    monkeypatch.setattr(workers, "LULL_SECONDS", 3600)
    monkeypatch.setattr(workers, "SPARE_SECONDS", 3600)
    await bench.start()
    await bench.pdf_of(await bench.save())
    asked_for, unwanted = await bench.save(), await bench.save()
    ecg_only = RestDestination(kind="rest", url="https://his.example", fields={"1026": {"enabled": False}})

    await store.await_job(bench.db, "city", asked_for.id, 1)
    bench.runtime.get(workers.Workers).wake()
    await bench.pdf_of(asked_for)
    assert await bench.db.fetchval("select array_agg(card_id) from jobs") == [unwanted.id]

    await bench.hand_over(DestinationChanged(name="his", value=ecg_only))
    await bench.pdf_of(unwanted)  # The new destination may be about to get it.
    without_ecg, with_ecg = await bench.save(), await bench.save(ecg=a_full_card().ecg)
    await bench.pdf_of(with_ecg)
    assert await bench.db.fetchval("select array_agg(card_id) from jobs") == [without_ecg.id]

    monkeypatch.setattr(workers, "LULL_SECONDS", 0)
    bench.runtime.get(workers.Workers).wake()
    await bench.pdf_of(without_ecg)


async def test_jobs_are_taken_oldest_first_and_counted_while_they_wait(bench):
    await bench.start(workers=False)
    cards = [await bench.save() for _ in range(3)]

    taken = [await store.take_oldest_job(bench.db, 600, slow_too=True, awaited=False) for _ in range(4)]

    assert [job and job.card_id for job in taken] == [*(card.id for card in cards), None]
    await bench.runtime.measure()
    assert REGISTRY.get_sample_value("goldenhour_documents_waiting", {"service": "pdf-render"}) == 3


async def test_a_worker_that_lost_its_lease_can_neither_hold_the_job_nor_store_it_again(bench):
    await bench.start(workers=False)
    card = await bench.save()
    late = await store.take_oldest_job(bench.db, 0, slow_too=True, awaited=False)
    await store.take_oldest_job(bench.db, 0, slow_too=True, awaited=False)

    await store.hold_job(bench.db, late, 600)

    latest = await store.take_oldest_job(bench.db, 600, slow_too=True, awaited=False)
    assert await store.finish_job(bench.db, latest, "full", {"pdf": b"first"})
    assert not await store.finish_job(bench.db, late, "full", {"pdf": b"second"})
    assert await bench.pdf_of(card) == b"first"


async def test_huge_cards_never_hold_up_an_ordinary_one_and_keep_their_lease(bench, monkeypatch):
    def huge_ones_wait(card, site, layout):
        if card.history.events:
            bench.gate.wait()
        return render(card, site, layout)

    monkeypatch.setattr(workers, "LEASE_SECONDS", 0.6)
    await bench.start(huge_ones_wait)
    huge = [await bench.save(history={"events": "long " * 3000}) for _ in range(3)]

    ordinary = await bench.save()

    await bench.pdf_of(ordinary)
    assert [event.card_id for event in await bench.events()] == [ordinary.id]
    first_lease = await eventually(partial(bench.db.fetchval, "select max(due_at) from jobs where attempts > 0"))
    await eventually(partial(bench.db.fetchval, "select max(due_at) > $1 from jobs", first_lease))
    bench.gate.set()
    await bench.all_done()
    assert [event.card_id for event in await bench.events()][1:] == [card.id for card in huge]


@pytest.mark.parametrize("failure", [RuntimeError, Panic])
async def test_a_card_that_keeps_failing_gets_a_plainer_layout_and_no_log_names_its_patient(
    bench, monkeypatch, failure
):
    def fails_in_full(card, site, layout):
        if card.patient.family_name and layout == "full":
            raise failure(f"cannot draw {card.patient.family_name}")
        return render(card, site, layout)

    monkeypatch.setattr(jobs, "MAX_PAUSE_SECONDS", 0.05)
    await bench.start(fails_in_full)

    with capture_logs() as entries:
        failing, other = await bench.save(patient={"family_name": "Nowak"}), await bench.save()
        text = text_of(await bench.pdf_of(failing))

    assert "Simplified layout" in text and "Nowak" in text
    assert "Simplified layout" not in text_of(await bench.pdf_of(other))
    failures = [entry | describe(entry["exc_info"]) | {"exc_info": None} for entry in entries if "exc_info" in entry]
    assert [entry["attempt"] for entry in failures if entry.get("card_id") == str(failing.id)] == [1, 2, 3]
    assert "Nowak" not in repr(failures)


async def test_a_render_that_hangs_is_given_up_and_tried_again(bench, monkeypatch):
    attempts, loop = [], asyncio.get_running_loop()

    def hangs_once(card, site, layout):
        attempts.append(layout)
        if len(attempts) == 1:
            loop.call_soon_threadsafe(monkeypatch.undo)  # The next attempt may take its time.
            bench.gate.wait()
        return render(card, site, layout)

    monkeypatch.setattr(workers, "GIVE_UP_SECONDS", 0.2)
    await bench.start(hangs_once)

    await bench.pdf_of(await bench.save())

    assert attempts == ["full", "full"]


async def test_the_job_of_a_killed_replica_is_finished_by_another(bench):
    await bench.start(workers=False)
    card = await bench.save()
    variables = {
        "GOLDENHOUR_DATABASE_URL": bench.config.database_url.get_secret_value(),
        "GOLDENHOUR_NATS_URL": bench.config.nats_url.get_secret_value(),
        "GOLDENHOUR_VERIFY_KEY": bench.config.verify_key,
    }
    replica = await asyncio.create_subprocess_exec(
        sys.executable,
        Path(__file__).with_name("stuck_replica.py"),
        env=os.environ | variables,
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        await asyncio.wait_for(replica.stdout.readuntil(b"rendering\n"), 60)
    finally:
        replica.kill()
        await replica.wait()

    await bench.start()

    assert await bench.pdf_of(card) == render(card, a_site())["pdf"]
    assert len(await bench.events()) == 1


def test_pauses_grow_to_a_limit_and_layouts_get_plainer():
    assert [jobs.pause_after(attempt) for attempt in (1, 2, 3, 9, 10**6)] == [0.25, 0.5, 1, 60, 60]
    assert [jobs.layout_for(attempt) for attempt in (1, 3, 4, 5, 6)] == ["full", "full", "plain", "plain", "bare"]


@pytest.mark.parametrize("only_documents", [True, False])
async def test_a_database_outage_is_no_render_failure_and_costs_no_layout(bench, monkeypatch, only_documents):
    outages = iter(range(4))  # One more than the attempts that get the full layout.
    finish_job = store.finish_job

    async def finish_after_outages(tx, *arguments):
        if next(outages, None) is not None:
            await tx.execute("select pg_terminate_backend(pg_backend_pid())")
        return await finish_job(tx, *arguments)

    async def unreachable(*_):
        raise ConnectionRefusedError

    async def at_once(*_):
        pass

    monkeypatch.setattr(store, "finish_job", finish_after_outages)
    monkeypatch.setattr(workers.Stumbles, "note", at_once)
    monkeypatch.setattr(workers, "LOOK_AGAIN_SECONDS", 0.05)
    if not only_documents:
        monkeypatch.setattr(store, "give_back_job", unreachable)
    failures = partial(REGISTRY.get_sample_value, "goldenhour_document_failures_total", {"layout": "full"})
    before = failures()
    await bench.start()

    await bench.pdf_of(await bench.save())

    assert await bench.db.fetchval("select layout from documents") == "full"
    assert failures() == before
