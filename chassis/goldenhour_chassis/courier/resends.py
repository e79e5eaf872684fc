"""Sends a time range again to a destination that has lost it. `resend_plan` chooses what goes."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID, uuid5

from goldenhour_chassis import settings
from goldenhour_chassis.courier.ledger import Ledger
from goldenhour_chassis.courier.resend_plan import Past, Plan, plan
from goldenhour_chassis.courier.search import check_range
from goldenhour_chassis.database import Database, Queries, Transaction
from goldenhour_chassis.errors import Conflict, Invalid, NotFound
from goldenhour_chassis.loops import Bell
from goldenhour_contracts.base import Line, Message, Moment
from goldenhour_contracts.settings import DestinationChanged

MAX_VISITS = 20_000
BATCH = 100
"""Visits queued in one transaction, during which the destination's lane and the service's inbox wait."""


class ResendRange(Message):
    """The records that were queued for the destination, or arrived there, from `since` to before `until`."""

    destination: Line
    since: Moment
    until: Moment


class ResendCount(Message):
    records: int
    """How many would be sent."""
    later: int
    """Of those, how many are from after the range: they follow, so that each visit ends on its newest."""
    on_their_way: int
    """Not sent twice: their newest revision is still waiting."""
    left_out: int
    """Their newest revision is held, parked or dismissed, or they would arrive after such a record of their visit."""


class Resend(ResendRange):
    id: UUID
    asked_at: datetime
    queued: int
    queueing: bool
    """More batches are to come."""
    waiting: int
    delivered: int


_RESEND = """
    select *, exists (select from resend_backlog where (site, resend) = (resends.site, resends.id)) as queueing
    from resends, lateral (select count(*) filter (where state in ('waiting', 'sending')) as waiting,
                                  count(*) filter (where state = 'delivered') as delivered
                           from deliveries where (site, resend) = (resends.site, resends.id)) progress"""
_QUEUED_IN_RANGE = "queued_at >= $3 and queued_at < $4"
_ARRIVED_IN_RANGE = "state = 'delivered' and settled_at >= $3 and settled_at < $4"


async def _kind(db: Queries, site: str, destination: str) -> str | None:
    """Null unless this service delivers to it."""
    linked = await db.fetchval("select true from links where (site, destination) = ($1, $2)", site, destination)
    event = await settings.one(db, DestinationChanged, site, destination)
    return event.value.kind if linked and event and event.value else None


async def _visits(db: Queries, site: str, wanted: ResendRange) -> dict[str, int]:
    """Each visit's key and first place in the range."""
    check_range(wanted.since, wanted.until)
    if await _kind(db, site, wanted.destination) is None:
        raise NotFound("destination-unknown", "This service has no such destination.", field="destination")
    rows = await db.fetch(
        f"""select key, min(place) as place from deliveries
            where (site, destination) = ($1, $2) and ({_QUEUED_IN_RANGE} or {_ARRIVED_IN_RANGE})
            group by key limit {MAX_VISITS + 1}""",
        *(site, wanted.destination, wanted.since, wanted.until),
    )
    if len(rows) > MAX_VISITS:
        raise Invalid("range-too-long", f"A resend takes at most {MAX_VISITS:,} visits. Split it.", field="until")
    return {row["key"]: row["place"] for row in rows}


async def _plans(db: Queries, site: str, wanted: ResendRange, keys: Sequence[str], kind: str | None) -> list[Plan]:
    visits: dict[str, list[Past]] = defaultdict(list)
    for key, *past in await db.fetch(
        f"""select key, id, place, record, revision, state, attempts,
                   {_QUEUED_IN_RANGE} or {_ARRIVED_IN_RANGE}, kind = $6
            from deliveries where (site, destination) = ($1, $2) and key = any($5)""",
        *(site, wanted.destination, wanted.since, wanted.until, keys, kind),
    ):
        visits[key].append(Past(*past))
    return [plan(visit) for visit in visits.values()]


async def count(db: Queries, site: str, wanted: ResendRange) -> ResendCount:
    keys, kind = list(await _visits(db, site, wanted)), await _kind(db, site, wanted.destination)
    plans: list[Plan] = []
    for start in range(0, len(keys), 5 * BATCH):
        plans += await _plans(db, site, wanted, keys[start : start + 5 * BATCH], kind)
    return ResendCount(
        records=sum(len(each.repeats) for each in plans),
        later=sum(each.later for each in plans),
        on_their_way=sum(each.on_their_way for each in plans),
        left_out=sum(each.left_out for each in plans),
    )


async def latest(db: Queries, site: str) -> list[Resend]:
    return [Resend(**row) for row in await db.fetch(f"{_RESEND} where site = $1 order by asked_at desc limit 10", site)]


class Resender:
    """A resend is stored before it is answered, so any replica finishes it, also after a restart."""

    def __init__(self, db: Database, ledger: Ledger) -> None:
        self._db, self._ledger = db, ledger
        self._lull = db.solitude.lull()
        self._bell = Bell()

    async def start(self, site: str, resend_id: UUID, wanted: ResendRange) -> Resend:
        async with self._db.transaction() as tx:
            if await tx.fetchval(
                """insert into resends (site, id, destination, since, until) values ($1, $2, $3, $4, $5)
                   on conflict do nothing returning true""",
                *(site, resend_id, wanted.destination, wanted.since, wanted.until),
            ):
                visits = await _visits(tx, site, wanted)
                await tx.execute(
                    "insert into resend_backlog select $1, $2, * from unnest($3::bigint[], $4::text[])",
                    *(site, resend_id, list(visits.values()), list(visits)),
                )
                tx.after_commit(self._bell.ring)
            (row,) = await tx.fetch(f"{_RESEND} where (site, id) = ($1, $2)", site, resend_id)
        if ResendRange(**row) != wanted:
            raise Conflict("resend-differs", "This id belongs to a resend of another range or destination.")
        return Resend(**row)

    async def queue_next(self) -> None:
        await self._bell.wait(5)
        if not self._lull.is_over():
            return
        rows = await self._db.fetch(
            """select * from resends
               where exists (select from resend_backlog where (site, resend) = (resends.site, resends.id))"""
        )
        if not rows:
            self._lull.begin()
        for row in rows:
            async with self._db.transaction() as tx:
                # What was saved after the request cannot be what the remote had lost.
                wanted = ResendRange(**{**row, "until": min(row["until"], row["asked_at"])})
                await self._queue_batch(tx, row["site"], row["id"], wanted)
            self._bell.ring()

    async def _queue_batch(self, tx: Transaction, site: str, resend_id: UUID, wanted: ResendRange) -> None:
        # With these two locks, in the handlers' order, nothing is queued, claimed or settled under the plan.
        await tx.execute("select from inbox_cursors order by source for update")
        await tx.execute("select from links where (site, destination) = ($1, $2) for update", site, wanted.destination)
        taken = await tx.fetch(
            f"""delete from resend_backlog where ctid = any(array(
                    select ctid from resend_backlog where (site, resend) = ($1, $2) order by place limit {BATCH}))
                returning key""",
            *(site, resend_id),
        )
        kind = await _kind(tx, site, wanted.destination)
        if kind is None:
            return
        plans = await _plans(tx, site, wanted, [row["key"] for row in taken], kind)
        keys = {
            it.id: uuid5(resend_id, f"{site}/{wanted.destination}/{it.record}/{it.revision}")
            for each in plans
            for it in each.repeats
        }
        await self._ledger.repeat(tx, resend_id, keys)
        await tx.execute(
            "update resends set queued = queued + $3 where (site, id) = ($1, $2)", site, resend_id, len(keys)
        )
