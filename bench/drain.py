"""Lets a paused destination's backlog go, while new cards go to another destination of the same site and service."""

import argparse
import asyncio
import time
from contextlib import suppress

import asyncpg

from bench import cpu, load, report
from bench.card_traffic import WITHOUT_PDF, CardTraffic, Timing, arrival_ms
from bench.install import consumers_catch_up, measured_install
from bench.rest_site import rest_site
from bench.sink import sink
from tests.support.past_visits import schema_of

RATE = 10
BACKLOG = "backlog"


async def _multiply(sql: asyncpg.Connection, copies: int) -> None:
    """Copies the one waiting delivery and its parcel, each time for another card and visit, saved an hour ago."""
    await sql.execute(
        """with model as (select deliveries.*, body from deliveries join parcels on parcels.id = parcel
                          where destination = $1 and state = 'waiting'),
                new as (select gen_random_uuid()::text as record, gen_random_uuid()::text as key
                        from generate_series(1, $2)),
                parcel as (insert into parcels (site, key, record, revision, body, saved_at)
                           select site, new.key, new.record, 1,
                                  replace(replace(body, model.record, new.record), model.key, new.key),
                                  saved_at - interval '1 hour'
                           from model, new returning id, key, record, saved_at)
           insert into deliveries (site, destination, kind, key, record, revision, parcel, idempotency_key, state,
                                   saved_at, traceparent)
           select site, destination, kind, parcel.key, parcel.record, 1, parcel.id, gen_random_uuid(), state,
                  parcel.saved_at, '00-' || md5(parcel.key) || '-' || left(md5(parcel.record), 16)
                        || case when parcel.id % 10 = 0 then '-01' else '-00' end
           from model, parcel""",
        *(BACKLOG, copies),
    )


async def _cards_until(done: asyncio.Event, traffic: CardTraffic) -> list[Timing]:
    start, cards = time.monotonic(), []
    while not done.is_set():
        cards.append(asyncio.create_task(traffic.one_card(start + len(cards) / RATE)))
        await asyncio.sleep(start + len(cards) / RATE - time.monotonic())
    return await asyncio.gather(*cards)


async def run(options: argparse.Namespace) -> None:
    drained, done = set[int](), asyncio.Event()
    arrivals = 0

    def take(body: bytes) -> None:
        nonlocal arrivals
        arrivals += 1
        drained.add(hash(body))
        if len(drained) == options.waiting:
            done.set()

    async with (
        measured_install(split=options.split) as install,
        rest_site(install, documents=False) as (site, traffic),
        sink(take) as url,
        schema_of(install, "his_exporter") as sql,
    ):
        await traffic.one_card(0)
        await load.on_schedule(RATE, 3, traffic.one_card)
        usual = await load.on_schedule(RATE, 3 * options.seconds, traffic.one_card)

        destination = {"kind": "rest", "url": url, **WITHOUT_PDF}
        await site.add_destination(BACKLOG, {**destination, "paused": True})
        await traffic.one_card(0)
        await _multiply(sql, options.waiting - 1)
        for upkeep in ("analyze deliveries, parcels", "checkpoint"):  # A real backlog was not written a moment ago.
            await sql.execute(upkeep)

        before, start = cpu.cpu_seconds(install), time.monotonic()
        await site.add_destination(BACKLOG, destination)
        beside = asyncio.create_task(_cards_until(done, traffic))
        with suppress(TimeoutError):
            await asyncio.wait_for(done.wait(), 60 + options.waiting / 50)
        took, used, drained_in_time = time.monotonic() - start, cpu.cpu_seconds(install) - before, done.is_set()
        done.set()
        during = await beside
        if not (drained_in_time and await consumers_catch_up(install)) or arrivals != len(drained):
            raise RuntimeError(f"{len(drained)} cards came in {arrivals} arrivals, or a consumer fell behind.")

    report.at_least(f"draining {options.waiting:,} deliveries", options.waiting / took, "a second", 500)
    cpu.show(
        "a delivery, with the other cards'", {part: spent * 1000 / options.waiting for part, spent in used.items()}
    )
    for name, timings in (("before", usual), ("meanwhile", during)):
        report.figure(f"save to arrival at another destination, {name}, p50", arrival_ms(timings, 50), "ms")
        report.figure(f"save to arrival at another destination, {name}, p99", arrival_ms(timings, 99), "ms")
    report.at_most("its p99 meanwhile against before", arrival_ms(during, 99) / arrival_ms(usual, 99), "times", 2)
