"""What a card leaves on disk, in every service, measured on cards that went through the API."""

import time
from collections import Counter

import asyncpg

from bench import report
from bench.install import consumers_catch_up, measured_install
from bench.rest_site import rest_site
from tests.support.install import Install
from tests.support.past_visits import schema_of
from tests.support.waiting import eventually

_PASSING = ["outbox", "inbox", "jobs"]
"""Tables that are empty again once every service has caught up."""
_DOCUMENTS = ("documents", "attachments")
_WARM_UP = 10


async def _sizes(sql: asyncpg.Connection) -> Counter[str]:
    """With indexes and TOAST, but without the maps that a table gets once."""
    rows = await sql.fetch(
        """select relid::regclass::text, sum(pg_relation_size(part))::bigint
           from pg_stat_user_tables join pg_class on oid = relid,
                lateral (select relid union select reltoastrelid
                         union select indexrelid from pg_index where indrelid in (relid, reltoastrelid)) parts (part)
           where pg_class.relname <> all($1) group by relid""",
        _PASSING,
    )
    return Counter(dict(map(tuple, rows)))


def _stream_bytes(install: Install) -> int:
    return sum(block.stat().st_size for block in (install.data / "nats").rglob("*.blk"))


async def _growth(install: Install, sql: asyncpg.Connection, cards: int, *, ecg: bool) -> Counter[str]:
    """One card at a time, since a hospital has no backlog either."""
    async with rest_site(install, documents=ecg) as (_, traffic):
        before = await _sizes(sql)
        for _card in range(cards):
            await traffic.one_card(time.monotonic())
        await consumers_catch_up(install)
        await eventually(lambda: sql.fetchval("select not exists (select from pdf_render.jobs)"), timeout=120)
        await consumers_catch_up(install)
    return await _sizes(sql) - before


async def measure(cards: int) -> None:
    async with measured_install() as install, schema_of(install, "public") as sql:
        await _growth(install, sql, _WARM_UP, ecg=True)
        for name, ecg in (("no ECG, to REST without the PDF", False), ("a 10 s ECG, to REST with the PDF", True)):
            stream = _stream_bytes(install)
            grown = await _growth(install, sql, cards, ecg=ecg)
            copies = {table: size for table, size in grown.items() if table.endswith(_DOCUMENTS)}
            report.figure(f"on disk, a card with {name}", grown.total() / cards / 1000, "kB")
            report.figure("  its rows and indexes", (grown.total() - sum(copies.values())) / cards / 1000, "kB")
            for table, size in sorted(copies.items()):
                report.figure(f"  its documents in {table}", size / cards / 1000, "kB")
            report.figure("  and for seven days in NATS", (_stream_bytes(install) - stream) / cards / 1000, "kB")
