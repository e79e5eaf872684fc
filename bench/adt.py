"""Sends whole stays over several MLLP connections, each of which waits for an answer before its next message."""

import argparse
import asyncio
import itertools
import time
from collections.abc import Iterator

from bench import cpu, report
from bench.install import measured_install
from tests.support.adt import Feed, connected, message, open_feed
from tests.support.install import Install
from tests.support.past_visits import schema_of
from tests.support.wards import Wards

CONNECTIONS = 8
RATE = 600
TARGET = 500


def _stays(ward: int) -> Iterator[bytes]:
    for number in itertools.count():
        patient, visit, born = f"P{ward}-{number}", f"{ward + 1}{number:07}", {7: "19610309", 8: "F"}
        for event, bed in (("A04", ""), ("A01", "1"), ("A08", "1"), ("A02", "2"), ("A03", "2")):
            address = {11: "Polna 3^^Kraków"} if event == "A08" else {}
            yield message(event, patient, bed and f"W{ward}^1^{bed}", visit=visit, pid=born | address)


async def _hospital(install: Install) -> Feed:
    site = await install.new_site()
    feed, wards = await open_feed(site), Wards(site, site.api)
    for ward, bed in itertools.product(range(CONNECTIONS), "12"):
        await wards.add_bed(f"W{ward}-{bed}", f"W{ward}", number=bed)
    return feed


async def _warm_up(install: Install) -> None:
    """The first stay after a start opens connections and prepares statements."""
    await (await _hospital(install)).send(*itertools.islice(_stays(0), 10))


async def _row(install: Install, seconds: float, rate: float | None) -> None:
    feed = await _hospital(install)
    waits: list[float] = []
    changing, before, start = 0, cpu.cpu_seconds(install), time.monotonic()

    async def send(ward: int) -> None:
        nonlocal changing
        async with connected(feed.port) as sender:
            for number, data in enumerate(_stays(ward)):
                due = start + (number * CONNECTIONS + ward) / rate if rate else time.monotonic()
                if max(due, time.monotonic()) > start + seconds:
                    return
                await asyncio.sleep(due - time.monotonic())
                if await sender.send(data) != "AA":
                    raise RuntimeError("A message was not taken.")
                changing += b"ADT^A04" not in data
                waits.append(time.monotonic() - due)

    await asyncio.gather(*map(send, range(CONNECTIONS)))
    acknowledged = time.monotonic() - start
    while (state := await feed.get("/state"))["unapplied"]:  # noqa: ASYNC110
        await asyncio.sleep(0.2)
    applied = time.monotonic() - start
    if state["held"]:
        raise RuntimeError(f"Held: {(await feed.held())[0]['code']}")
    async with schema_of(install, "bed_status") as sql:
        query = "select count(*) from admission_revisions where site = $1"
        if await sql.fetchval(query, feed.site.id) != changing:
            raise RuntimeError("The stays do not have one revision for each message that changes them.")
        while await sql.fetchval("select exists (select from outbox)"):  # noqa: ASYNC110
            await asyncio.sleep(0.2)
    spread, used = time.monotonic() - start, cpu.cpu_seconds(install) - before
    if rate:
        print(f"  {CONNECTIONS} connections, {rate:g} messages a second")
        report.at_least("stored and acknowledged", len(waits) / acknowledged, "/s", TARGET)
        report.figure("answer, p99", report.percentile_ms(waits, 99), "ms")
    else:
        print(f"  {CONNECTIONS} connections, flat out")
        report.figure("stored and acknowledged", len(waits) / acknowledged, "/s")
    report.at_least("applied, until the last has reached the beds", len(waits) / applied, "/s", TARGET)
    report.figure("until every service has confirmed their events", len(waits) / spread, "/s")
    for part in ("services", "PostgreSQL", "NATS"):
        report.figure(f"CPU for a message, {part}", used[part] / len(waits) * 1000, "ms")


async def run(options: argparse.Namespace) -> None:
    async with measured_install(split=options.split) as install:
        await _warm_up(install)
        await _row(install, options.seconds, RATE)
        await _row(install, min(options.seconds, 2), None)  # It leaves several times as long a backlog.
