"""Reads and writes positions on top of a year of a city's."""

import argparse
import asyncio
import itertools
import random
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any
from urllib.parse import urlencode

import asyncpg

from bench import cpu, past_positions, report
from bench.install import measured_install
from bench.lean_client import LeanClient
from bench.past_positions import DEVICES, FIXES_PER_RUN, TICK, TICKS_BETWEEN_RUNS
from tests.support.install import Install
from tests.support.past_visits import schema_of
from tests.support.region import Region

READS = 200
CONNECTIONS = 64
BATCH = 1000
SINGLE_RATE, BATCHED_RATE = 1000, 20_000
READ_MS = 20
FLAT_MEMORY = 1.1


def _memory_mb(install: Install) -> float:
    own = (process for process in install.processes() if process.name() not in ("postgres", "nats-server"))
    return float(sum(process.memory_info().rss for process in own)) / 1e6


async def _reads(
    client: LeanClient,
    name: str,
    path: Callable[[], str],
    sound: Callable[[Any], object],
    target_ms: float | None = None,
) -> None:
    waits = []
    for _ in range(READS):
        asked, began = path(), time.perf_counter()
        answer = await client.request("GET", asked)
        waits.append(time.perf_counter() - began)
        if not sound(answer):
            raise RuntimeError(f"{name}: the answer to {asked} is wrong")
    report.figure(f"{name}, p50", report.percentile_ms(waits, 50), "ms")
    if target_ms:
        report.at_most(f"{name}, p95", report.percentile_ms(waits, 95), "ms", target_ms)
    else:
        report.figure(f"{name}, p95", report.percentile_ms(waits, 95), "ms")


async def _all_reads(client: LeanClient, sql: asyncpg.Connection, runs: int, start: datetime) -> None:
    dice = random.Random(8)
    keys = [row[0] for row in await sql.fetch("select key from runs where id like 'run-%' order by random() limit 999")]
    totals = {f"unit-{unit}": len(range(unit, runs, DEVICES)) * FIXES_PER_RUN for unit in range(min(DEVICES, runs))}

    def page(order: str) -> str:
        return f"/positions?device_id={dice.choice(list(totals))}&order={order}"

    def full_page(answer: Any) -> bool:
        total = totals[answer["positions"][0]["device_id"]]
        return bool((answer["total"], len(answer["positions"])) == (total, min(total, 1000)))

    def past() -> datetime:
        return start + dice.random() * runs * TICKS_BETWEEN_RUNS * TICK

    def hour() -> str:
        return "/replay?" + urlencode({"start": past().isoformat()})

    await _reads(
        client,
        "one run's track",
        lambda: f"/runs/{dice.choice(keys)}/track",
        lambda answer: len(answer["positions"]) == FIXES_PER_RUN,
        READ_MS,
    )
    await _reads(client, "a device's first 1,000 positions", lambda: page("asc"), full_page, READ_MS)
    await _reads(client, "a device's last 1,000 positions", lambda: page("desc"), full_page, READ_MS)
    await _reads(
        client,
        "every device as of a past time",
        lambda: "/positions/latest?" + urlencode({"at": past().isoformat()}),
        lambda answer: answer["units"],
    )
    await _reads(client, "the replay of an hour", hour, lambda answer: answer["tracks"])


async def _writes(install: Install, client: LeanClient, seconds: float, size: int, rate: float | None) -> int:
    """Gives how many were stored. A paced request's wait counts from when it was due."""
    numbers, waits, first = itertools.count(), [], datetime.now(UTC) - timedelta(hours=1)

    def fix(number: int, device: int) -> dict[str, object]:
        at = first + timedelta(microseconds=number)
        where = {"latitude": 22.6, "longitude": 120.3, "speed_kmh": 42.5, "heading": 90}
        return {"device_id": f"unit-{device % DEVICES}", "run_id": f"live-{device % DEVICES}", "at": at, **where}

    async def send() -> None:
        while True:
            number = next(numbers)
            due = began + number / rate if rate else time.monotonic()
            if max(due, time.monotonic()) > began + seconds:
                return
            if due > time.monotonic():
                await asyncio.sleep(due - time.monotonic())
            if size == 1:
                receipt = await client.request("POST", "/positions", fix(number, number))
            else:
                fixes = [fix(each, each) for each in range(number * size, (number + 1) * size)]
                receipt = await client.request("POST", "/positions/batch", {"positions": fixes})
            if receipt["stored"] != size:
                raise RuntimeError(f"Not all were stored: {receipt}")
            waits.append(time.monotonic() - due)

    before, own, began = cpu.cpu_seconds(install), time.process_time(), time.monotonic()
    await asyncio.gather(*(send() for _ in range(CONNECTIONS if size == 1 else 3)))
    took, own, stored = time.monotonic() - began, time.process_time() - own, len(waits) * size
    used = {**cpu.cpu_seconds(install) - before, "load": own}  # Without the cost of asking for the others'.
    name = ("single" if size == 1 else f"batches of {size:,}") + (f", at {rate:,.0f}/s" if rate else ", flat out")
    if rate:
        report.figure(f"{name}, p99", report.percentile_ms(waits, 99), "ms")
    else:
        report.at_least(name, stored / took, "/s", SINGLE_RATE if size == 1 else BATCHED_RATE)
    for part in ("services", "PostgreSQL", "load"):
        report.figure(f"  CPU for a position, {part}", used.get(part, 0) / stored * 1e6, "µs")
    return stored


async def run(options: argparse.Namespace) -> None:
    seconds, runs = options.seconds, options.runs
    async with measured_install() as install, schema_of(install, "hospital_finder") as sql:
        region, start = Region.of(await install.new_site()), past_positions.start_of(runs)
        empty, began = _memory_mb(install), time.monotonic()
        await past_positions.fill(sql, region, runs, start)
        took, count = time.monotonic() - began, await sql.fetchval("select count(*) from positions")
        size = await sql.fetchval("select pg_database_size(current_database())")
        print(f"  {runs:,} runs and {count:,} positions, loaded in {took:.0f} s")
        report.at_most("the database", size / 1e9, "GB", 3)

        url = install.url + region.url("")
        async with LeanClient(url, install.token("dispatcher", region.site.id), 1) as client:
            await _all_reads(client, sql, runs, start)
        read = _memory_mb(install)

        async with LeanClient(url, install.token("tracker", region.site.id), CONNECTIONS) as client:
            for batch, rate in ((1, SINGLE_RATE), (1, None), (BATCH, None)):
                count += await _writes(install, client, seconds, batch, rate)
        total = (await region.get("/positions", limit=1))["total"]
        if not total == count == await sql.fetchval("select count(*) from positions"):
            raise RuntimeError("The counters, the receipts and the table disagree.")
        report.figure("services' memory, with the table empty", empty, "MB")
        report.at_most("services' memory after the reads, against that", read / empty, "times", FLAT_MEMORY)
        report.figure("services' memory after the writes", _memory_mb(install), "MB")
