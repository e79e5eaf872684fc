"""Leads an erasure through its rounds. All of its state is in the database, so it survives any outage."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from uuid import UUID

from goldenhour_admin.privacy import holds
from goldenhour_chassis import tombstones
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import erase_events
from goldenhour_contracts.base import Envelope, Message
from goldenhour_contracts.erasure import OWNERS, ErasureConfirmed, ErasureOrdered, Tombstone
from goldenhour_contracts.flow import consumers_of
from goldenhour_contracts.privacy import RecordRef

SERVICES = consumers_of("admin")
LISTED = 100
"""Of those by hand, and as many of retention's."""


class Erasure(Message):
    id: UUID
    records: list[RecordRef]
    kept: list[RecordRef]
    """Records that were not erased after all: they came into use, or under a hold, after the request."""
    reason: str
    by_retention: bool
    requested_at: datetime
    requested_by: str
    finished_at: datetime | None
    behind: list[str]
    """The services that have yet to confirm it. `admin` is last: it clears the streams."""


def _records(which: str) -> str:
    return f"""array(select (kind, key) from erasure_records
                     where (site, erasure) = (this.site, this.id) and {which} order by kind, key)"""


async def _read(db: Queries, source: str, *args: object) -> list[Erasure]:
    rows = await db.fetch(
        f"""select id, reason, untouched_since is not null as by_retention, requested_at, requested_by, finished_at,
                   {_records("named")} as records, {_records("kept")} as kept,
                   array(select distinct unnest(behind) from erasure_rounds
                         where (site, erasure) = (this.site, this.id) order by 1) as behind
            from ({source}) this order by requested_at desc""",
        *args,
    )
    return [
        Erasure.model_validate(
            dict(row)
            | {name: [RecordRef(kind=kind, key=key) for kind, key in row[name]] for name in ("records", "kept")}
            | {"behind": [] if row["finished_at"] else row["behind"] or ["admin"]}
        )
        for row in rows
    ]


async def one(db: Queries, site: str, erasure_id: UUID) -> Erasure | None:
    found = await _read(db, "select * from erasures where (site, id) = ($1, $2)", site, erasure_id)
    return found[0] if found else None


async def latest(db: Queries, site: str) -> list[Erasure]:
    """With every unfinished one, however old."""
    newest = """(select * from erasures where site = $1 and (untouched_since is null) = {}
                 order by requested_at desc limit $2)"""
    unfinished = "select * from erasures where site = $1 and finished_at is null"
    return await _read(db, f"{newest.format('true')} union {newest.format('false')} union {unfinished}", site, LISTED)


async def begin(
    tx: Transaction,
    site: str,
    erasure_id: UUID,
    records: Sequence[RecordRef],
    *,
    reason: str = "",
    by: str = "",
    untouched_since: datetime | None = None,
) -> None:
    """The caller has the holds' lock, and has found none."""
    await tx.execute(
        "insert into erasures (site, id, reason, requested_by, untouched_since) values ($1, $2, $3, $4, $5)",
        *(site, erasure_id, reason, by, untouched_since),
    )
    await tx.execute(
        """insert into erasure_records (site, erasure, named, kind, key)
           select $1, $2, true, * from unnest($3::text[], $4::uuid[])""",
        *(site, erasure_id, *_columns(records)),
    )
    order = ErasureOrdered(erasure_id=erasure_id, round=1, records=list(records), untouched_since=untouched_since)
    await _order(tx, site, order, {OWNERS[it.kind] for it in records})


def _columns(records: Sequence[RecordRef | Tombstone]) -> tuple[list[str], list[UUID]]:
    return [it.kind for it in records], [it.key for it in records]


async def _order(tx: Transaction, site: str, order: ErasureOrdered, services: Iterable[str]) -> None:
    await tx.execute(
        "insert into erasure_rounds (site, erasure, round, event, behind) values ($1, $2, $3, $4, $5)",
        *(site, order.erasure_id, order.round, order.model_dump_json(), sorted(services)),
    )
    tx.publish(site, order)


async def confirmed(tx: Transaction, envelope: Envelope, answer: ErasureConfirmed) -> None:
    """Whatever an answer adds is the next round at once, so a service that is down holds up no other."""
    site, this = envelope.site, (envelope.site, answer.erasure_id)
    await holds.lock(tx, site)
    ordered = await tx.fetchval(
        """update erasure_rounds set behind = array_remove(behind, $4)
           where (site, erasure, round) = ($1, $2, $3) and $4 = any(behind) returning event""",
        *(*this, answer.round, envelope.source),
    )
    if ordered is None or not (answer.kept or answer.tombstones):
        return
    held = await _held(tx, site, answer.tombstones)
    await tx.execute(
        """insert into erasure_records (site, erasure, named, kept, kind, key)
           select $1, $2, false, true, * from unnest($3::text[], $4::uuid[])
           on conflict (site, erasure, kind, key) do update set kept = not erasure_records.told""",
        *(*this, *_columns([*answer.kept, *held])),
    )
    found = {(it.kind, it.key): it for it in answer.tombstones if it not in held}
    rows = await tx.fetch(
        """insert into erasure_records (site, erasure, named, told, kind, key)
           select $1, $2, false, true, * from unnest($3::text[], $4::uuid[])
           on conflict (site, erasure, kind, key) do update set told = true, kept = false
           where not erasure_records.told returning kind, key""",
        *(*this, *_columns(list(found.values()))),
    )
    if news := [found[row["kind"], row["key"]] for row in rows]:
        last = await tx.fetchval("select max(round) from erasure_rounds where (site, erasure) = ($1, $2)", *this)
        update = {"round": last + 1, "records": [], "tombstones": news}
        await _order(tx, site, ErasureOrdered.model_validate_json(ordered).model_copy(update=update), SERVICES)
        await _erase_own_copies(tx, site, answer.erasure_id, news)


async def _held(tx: Transaction, site: str, stones: Sequence[Tombstone]) -> list[Tombstone]:
    """A run that was not named is found only now, and can have come under a hold."""
    held = {(it.kind, it.key) for it in await holds.among(tx, site, [it.key for it in stones])}
    return [it for it in stones if (it.kind, it.key) in held]


async def _erase_own_copies(tx: Transaction, site: str, erasure_id: UUID, stones: Sequence[Tombstone]) -> None:
    await tombstones.add(tx, site, stones)
    await tx.execute(
        """with gone as (delete from export_events where site = $1 and key = any($3) returning number),
                sent as (delete from subscription_sendings where site = $1 and key = any($3))
           update erasures set exports = exports || array(select number from gone) where (site, id) = ($1, $2)""",
        *(site, erasure_id, [str(it.key) for it in stones if it.kind == "visit"]),
    )
    await erase_events(tx, site, stones)
