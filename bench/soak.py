"""A long run under steady load. Memory and the working tables must level off, and no table may fill with waste."""

import argparse
import asyncio
import itertools
import statistics
import time
from collections import Counter
from collections.abc import Awaitable, Callable
from contextlib import suppress

import asyncpg
import psutil

from bench import cpu, report
from bench.crew_work import work_of
from bench.install import consumers_catch_up, measured_install
from bench.lean_client import LeanClient
from bench.rest_site import rest_site
from tests.support.dispatching import open_centre
from tests.support.install import Install
from tests.support.past_visits import schema_of

CARDS_A_SECOND, UPDATES_A_SECOND = 3, 10
CREWS = 100
SAMPLES = 120
MB = 1e6
WORKING = "working tables"

_WORKING_BYTES = """
    select sum(pg_total_relation_size(oid))::float8 from pg_class
    where relname in ('outbox', 'outbox_head', 'inbox', 'inbox_cursors', 'jobs', 'links', 'replicas', 'crews')"""
# Of the tables that keep records, each with its table of long values.
_WASTE = """
    select own.oid::regclass::text, sum(table_len)::float8 as bytes, sum(dead_tuple_len + free_space)::float8 as unused,
           sum(dead_tuple_len)::float8 as dead
    from pg_class own join pg_class part on part.oid in (own.oid, own.reltoastrelid), pgstattuple(part.oid)
    where own.relkind = 'r' and own.relnamespace <> 'pg_catalog'::regnamespace
      and own.relname not in ('outbox', 'inbox', 'jobs')
    group by 1 having sum(table_len) > 2e6"""


async def _steadily(rate: float, seconds: float, work: Callable[[float], Awaitable[object]]) -> list[float | None]:
    """Gives how long each took, or None if its connection broke: an hour's run should tell of that, not end on it."""
    start = time.monotonic()
    took: list[float | None] = []

    async def one(due: float) -> None:
        try:
            await work(due)
            took.append(time.monotonic() - due)
        except (ConnectionError, asyncio.IncompleteReadError):
            took.append(None)

    async with asyncio.TaskGroup() as group:
        for number in range(round(rate * seconds)):
            await asyncio.sleep((due := start + number / rate) - time.monotonic())
            group.create_task(one(due))
    return took


def _memory(install: Install) -> Counter[str]:
    megabytes: Counter[str] = Counter()
    for process in install.processes():
        with suppress(psutil.NoSuchProcess):
            megabytes[cpu.part_of(process)] += process.memory_full_info().pss / MB
    return megabytes


async def _samples(install: Install, sql: asyncpg.Connection, seconds: float) -> list[Counter[str]]:
    samples, end = [], time.monotonic() + seconds
    while time.monotonic() < end:
        sample = await asyncio.to_thread(_memory, install)  # It would hold the load up.
        sample[WORKING] = await sql.fetchval(_WORKING_BYTES) / MB
        samples.append(sample)
        (await install.owner.get("/metrics")).raise_for_status()
        await asyncio.sleep(max(seconds / SAMPLES, 2))
    return samples


def _show_growth(samples: list[Counter[str]]) -> None:
    quarter = len(samples) // 4
    for part, most in (("services", 1.1), ("PostgreSQL", 1.1), ("NATS", 1.25), (WORKING, 1.5)):
        medians = [statistics.median(it[part] for it in samples[at * quarter :][:quarter]) for at in range(4)]
        print(f"  {part}, MB in each quarter: " + ", ".join(f"{median:.0f}" for median in medians))
        report.at_most("  the last quarter against the second", medians[3] / medians[1], "times", most)


async def _show_waste(sql: asyncpg.Connection) -> None:
    await sql.execute("create extension pgstattuple")
    tables = await sql.fetch(_WASTE)
    size = sum(table["bytes"] for table in tables)
    report.figure("tables of records", size / MB, "MB")
    report.at_most("  dead rows", 100 * sum(table["dead"] for table in tables) / size, "%", 5)
    report.at_most("  dead rows and free space", 100 * sum(table["unused"] for table in tables) / size, "%", 20)
    for table in sorted(tables, key=lambda table: -table["unused"] / table["bytes"])[:3]:
        report.figure(f"  in {table[0]}, of {table['bytes'] / MB:.0f} MB", 100 * table["unused"] / table["bytes"], "%")


async def run(options: argparse.Namespace) -> None:
    seconds = options.minutes * 60
    async with (
        measured_install(split=options.split) as install,
        rest_site(install, documents=True) as (site, traffic),
        schema_of(install, "public") as sql,
    ):
        centre = await open_centre(site, ())
        crews = itertools.cycle([(work_of(crew), asyncio.Lock()) for crew in range(CREWS)])
        desk = await centre.sign_in(install, "dispatcher", "dispatcher")

        async def update(_: float) -> None:
            work, turn = next(crews)
            async with turn:
                await client.put(*next(work))

        async def watch() -> None:
            async with desk.watch("/board/live") as events:
                async for _ in events:
                    pass
            raise RuntimeError("The console's stream ended.")

        async with LeanClient(install.url + centre.url(""), install.owner_token, 16) as client:
            for crew in range(CREWS):
                await client.put(f"/crews/K{crew}", {"facility_id": "F1"})
            async with asyncio.TaskGroup() as group:
                console = group.create_task(watch())
                cards, updates, samples = await asyncio.gather(
                    _steadily(CARDS_A_SECOND, seconds, traffic.one_card),
                    _steadily(UPDATES_A_SECOND, seconds, update),
                    _samples(install, sql, seconds),
                )
                console.cancel()
        if not await consumers_catch_up(install) or traffic.unexpected:
            raise RuntimeError("A consumer fell behind, or a card arrived twice.")
        print(f"  {options.minutes:g} minutes: {len(cards):,} cards with PDF and ECG, {len(updates):,} call updates.")
        report.at_most("requests whose connection broke", (cards + updates).count(None), "", 0)
        report.figure("the slowest call update", max(filter(None, updates)), "s")
        _show_growth(samples)
        await _show_waste(sql)
