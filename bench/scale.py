"""The same requests to two installs, one with ten times the sites and cards of the other."""

import argparse
import asyncio
import statistics
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import asyncpg

from bench import card_size, cpu, past_cards, report
from bench.card_traffic import CARD
from bench.install import measured_install
from bench.lean_client import LeanClient
from bench.scale_questions import OTHERS, PATIENTS, TARGETS, Question
from bench.sink import sink
from tests.support.install import Install
from tests.support.past_visits import schema_of
from tests.support.waiting import eventually

SITES_FOR_A_MILLION = 232
MOST_SLOWER = 1.5
WARM_UP = 12
"""PostgreSQL may change to a generic plan after a statement's fifth run."""
CHECK_EVERY = 20
_READ_TABLES = ("triage.visits", "triage.visit_terms", "triage.revisions", "his_exporter.deliveries")


@dataclass(frozen=True)
class Side:
    install: Install
    client: LeanClient
    sql: asyncpg.Connection
    patients: Sequence[asyncpg.Record]


Ask = Callable[[Side, asyncpg.Record], Awaitable[Any]]
Timed = list[tuple[float, asyncpg.Record, Any]]


@asynccontextmanager
async def side_of(install: Install, requests: int) -> AsyncIterator[Side]:
    async with schema_of(install, "public") as sql, LeanClient(install.url, install.owner_token, 8) as client:
        yield Side(install, client, sql, await sql.fetch(PATIENTS, WARM_UP + requests))


async def read_into_memory(side: Side) -> None:
    """Fills the system's file cache, as on a server with memory for these tables. PostgreSQL's own stays as it is."""
    files = await side.sql.fetch(
        """select pg_relation_filepath(part) from unnest($1::text[]::regclass[]) tables (oid),
           lateral (select oid::oid union select indexrelid from pg_index where indrelid = oid) parts (part)""",
        _READ_TABLES,
    )

    def read() -> None:
        room = bytearray(1 << 20)
        for first in (side.install.data / "postgres" / name for (name,) in files):
            for segment in (first, *first.parent.glob(f"{first.name}.*")):
                with segment.open("rb", buffering=0) as file:
                    while file.readinto(room):
                        pass

    await asyncio.to_thread(read)


async def _in_turns(sides: Sequence[Side], ask: Ask, *, least_gap: float = 0) -> list[Timed]:
    """The sides alternate on one schedule, at a third of the pace that they kept while warming up."""

    async def timed(side: Side, patient: asyncpg.Record, due: float) -> tuple[float, asyncpg.Record, Any]:
        answer = await ask(side, patient)
        return time.perf_counter() - due, patient, answer

    warm = [[(await timed(side, it, time.perf_counter()))[0] for it in side.patients[:WARM_UP]] for side in sides]
    gap = max(least_gap, 3 * statistics.mean(map(statistics.median, warm)))
    asked, due = [], time.perf_counter()
    for patients in zip(*(side.patients[WARM_UP:] for side in sides), strict=False):
        for side, patient in zip(sides, patients, strict=True):
            due += gap
            await asyncio.sleep(due - time.perf_counter())
            # A timer may fire up to a millisecond early.
            asked.append(asyncio.create_task(timed(side, patient, min(due, time.perf_counter()))))
    answers = await asyncio.gather(*asked)
    return [answers[place :: len(sides)] for place in range(len(sides))]


def _print_ratio(name: str, results: Sequence[Timed], target: float | None = None) -> None:
    small, large = ([report.percentile_ms([each[0] for each in side], cut) for cut in (50, 95)] for side in results)
    what = f"{name:<38}{small[0]:>7.1f}{large[0]:>7.1f}{small[1]:>8.1f}{large[1]:>7.1f}"
    if target is None:
        report.figure(what, large[0] / small[0], "times")
    else:
        report.at_most(what, large[0] / small[0], "times", target)


async def _compare(sides: Sequence[Side], question: Question, target: float | None) -> None:
    results = await _in_turns(sides, lambda side, patient: side.client.request(*question.request(patient)))
    expected = f"""select array({question.expected}) from (
                       select saves.*, place, queued_at from public.saves, his_exporter.deliveries
                       where (saves.ctid, deliveries.id) = ($1, delivery)) it"""
    for side, answers in zip(sides, results, strict=True):
        for number, (_, patient, answer) in enumerate(answers):
            found = question.found(answer)
            if not found or (number % CHECK_EVERY == 0 and found != await side.sql.fetchval(expected, patient["row"])):
                raise RuntimeError(f"{question.name}: the answer to {question.request(patient)} is wrong")
    _print_ratio(question.name, results, target)


async def _save(side: Side, patient: asyncpg.Record) -> None:
    card_id = str(uuid4())
    card = await side.client.put(f"/api/triage/{patient['site']}/cards/{card_id}", {**CARD, "visit_id": card_id})
    if (card["id"], card["revision"]) != (card_id, 1):
        raise RuntimeError("A card was not saved as a new one.")


async def _await_deliveries(side: Side) -> None:
    """Of the cards that `_save` saved, whose visits have their ids."""
    missing = """select count(*) from triage.visits where closed_at is null and visit_id = current_card::text
                 and not exists (select from his_exporter.deliveries
                                 where (site, record, state) = (visits.site, visit_id, 'delivered'))"""

    async def all_arrived() -> bool:
        return not await side.sql.fetchval(missing)

    await eventually(all_arrived, timeout=60)


async def _scrape(install: Install) -> None:
    answer = await install.owner.get("/metrics")
    if 'goldenhour_database_readable{service="his-exporter"} 1' not in answer.text:
        raise RuntimeError("A scrape lacks the gauges that are read from the database.")


async def compare_all(sides: Sequence[Side]) -> None:
    for side in sides:
        await read_into_memory(side)
    print(f"  {'ms, at the smaller and the larger':<38}{'p50':>7}{'':>7}{'p95':>8}")
    for question in TARGETS:
        await _compare(sides, question, MOST_SLOWER)
    for question in OTHERS:
        await _compare(sides, question, None)
    # Each save sets off a PDF and a delivery, which must not run into the other side's turn.
    _print_ratio("saving a card", await _in_turns(sides, _save, least_gap=0.08))
    for side in sides:
        await _await_deliveries(side)


async def background(install: Install, seconds: float) -> tuple[float, float]:
    """The median scrape in ms, and the percentage of a core that it uses while nobody asks anything."""
    scrapes = []
    for _ in range(WARM_UP):
        began = time.perf_counter()
        await _scrape(install)
        scrapes.append(time.perf_counter() - began)
    before = cpu.cpu_seconds(install)
    await asyncio.sleep(seconds)
    used = cpu.cpu_seconds(install) - before
    return report.percentile_ms(scrapes, 50), (used.total() - used["load"]) / seconds * 100


async def _grow(install: Install, cards: int, url: str, seconds: float) -> None:
    """A scrape has series for each destination, so the history's part shows against the same sites without one."""
    sites = await past_cards.add_sites(install, max(1, round(SITES_FOR_A_MILLION * cards / 1e6)), url)
    empty, began = await background(install, seconds), time.monotonic()
    await past_cards.fill(install, sites, cards)
    print(f"  sites: {len(sites)}, cards: {cards:,}, filled in {time.monotonic() - began:.0f} s")
    # The services have waited for the fill's locks, and are backing off.
    await install.stop()
    await install.start()
    for when, (scrape, idle) in (("without cards", empty), ("with them", await background(install, seconds))):
        report.figure(f"  a scrape of /metrics, {when}", scrape, "ms")
        report.figure(f"  idle, {when}", idle, "% of a core")


async def run(options: argparse.Namespace) -> None:
    requests = max(CHECK_EVERY, round(10 * options.seconds))
    async with sink(len) as url, measured_install() as small, measured_install() as large:
        await _grow(small, options.cards // 10, url, options.seconds)
        await _grow(large, options.cards, url, options.seconds)
        async with side_of(small, requests) as one, side_of(large, requests) as other:
            await compare_all([one, other])
    await card_size.measure(round(20 * options.seconds))
