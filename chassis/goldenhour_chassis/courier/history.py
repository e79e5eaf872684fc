"""Each destination's past, worked out from the ledger's own times, and its deliveries worth a look."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Literal
from uuid import UUID

from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import Message
from goldenhour_contracts.deliveries import DeliveryState

Span = Literal["hour", "day", "week"]
Shortlist = Literal["recent", "waiting", "parked"]

_BUCKETS: Mapping[Span, tuple[int, int]] = {"hour": (60, 60), "day": (900, 96), "week": (7200, 84)}
"""Seconds in a bucket, and how many buckets."""

SHORTLIST_LENGTH = 20


class Bucket(Message):
    start: datetime
    backlog: int
    """The most deliveries that had not arrived at any one time: waiting, held or parked."""
    arrived: int
    median_seconds: float | None
    """From the save to the arrival, for those that arrived in this bucket."""
    slowest_seconds: float | None


class DestinationHistory(Message):
    destination: str
    buckets: list[Bucket]


class History(Message):
    bucket_seconds: int
    destinations: list[DestinationHistory]


class ListedDelivery(Message):
    id: UUID
    destination: str
    record: str
    """The record whose trail it is on."""
    state: DeliveryState
    attempts: int
    reason: str
    queued_at: datetime


# Only what is open, or ended within the span, can have been in its backlog, and each kind has a partial index.
# One statement sees one snapshot, so a delivery that ends meanwhile is counted once.
_HISTORY = """
    with ended as (
        select state, queued_at, saved_at, settled_at from deliveries
        where (site, destination) = ($1, $2) and state in ('delivered', 'dismissed', 'replaced') and settled_at >= $3),
    changes (at, change) as (
        select queued_at, 1 from deliveries where (site, destination) = ($1, $2) and state in ('waiting', 'sending')
        union all
        select queued_at, 1 from deliveries where (site, destination) = ($1, $2) and state in ('parked', 'held')
        union all select queued_at, 1 from ended
        union all select settled_at, -1 from ended),
    levels as (
        select date_bin($4, greatest(at, $3), $3) as start, change,
               sum(change) over (order by greatest(at, $3)) as level
        from changes),
    backlogs as (
        select start, max(level) as peak, sum(change) as change, sum(sum(change)) over (order by start) as closing
        from levels group by start),
    latencies as (
        select date_bin($4, settled_at, $3) as start, count(*) as arrived,
               percentile_cont(0.5) within group (order by date_part('epoch', settled_at - saved_at)) as median_seconds,
               max(date_part('epoch', settled_at - saved_at)) as slowest_seconds
        from ended where state = 'delivered' and saved_at is not null group by 1)
    select * from backlogs left join latencies using (start)
"""


async def history_of(db: Queries, site: str, span: Span) -> History:
    seconds, count = _BUCKETS[span]
    width = timedelta(seconds=seconds)
    first = await db.fetchval("select date_bin($1, now(), 'epoch')", width) - (count - 1) * width
    destinations = []
    for (name,) in await db.fetch("select destination from links where site = $1 order by destination", site):
        busy = {row["start"]: row for row in await db.fetch(_HISTORY, site, name, first, width)}
        buckets, carried = [], 0
        for start in (first + index * width for index in range(count)):
            if row := busy.get(start):
                buckets.append(Bucket(**{**row, "arrived": row["arrived"] or 0}, backlog=max(carried, row["peak"])))
                carried = int(row["closing"])
            else:
                buckets.append(
                    Bucket(start=start, backlog=carried, arrived=0, median_seconds=None, slowest_seconds=None)
                )
        destinations.append(DestinationHistory(destination=name, buckets=buckets))
    return History(bucket_seconds=seconds, destinations=destinations)


# `materialized` keeps the planner on the partial index: walking the log in order would read the whole ledger.
# The limit is written out, as a prepared statement takes an unknown one for a tenth of the rows, and sorts them all.
_SHORTLISTS: Mapping[Shortlist, str] = {
    "recent": "select id from deliveries where site = $1 order by place desc limit {length}",
    "waiting": """with open as materialized (
                      select id, place from deliveries where site = $1 and state in ('waiting', 'sending')
                      union all select id, place from deliveries where site = $1 and state = 'held')
                  select id from open order by place limit {length}""",
    "parked": """with open as materialized (select id, place from deliveries where site = $1 and state = 'parked')
                 select id from open order by place limit {length}""",
}


async def shortlist(db: Queries, site: str, which: Shortlist) -> list[ListedDelivery]:
    rows = await db.fetch(
        f"""select id, destination, coalesce(cause, record) as record, state, attempts, reason, queued_at
            from deliveries where id = any(array({_SHORTLISTS[which].format(length=SHORTLIST_LENGTH)}))
            order by place""",
        site,
    )
    return [ListedDelivery(**row) for row in (reversed(rows) if which == "recent" else rows)]
