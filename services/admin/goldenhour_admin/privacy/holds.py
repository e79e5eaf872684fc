"""Legal holds. A hold and an erasure take the same lock, so whichever comes first wins, and the other is told."""

from datetime import datetime
from uuid import UUID

from goldenhour_chassis import tombstones
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.base import Message
from goldenhour_contracts.privacy import RecordKind, RecordRef


class Hold(Message):
    kind: RecordKind
    key: UUID
    reason: str
    placed_at: datetime
    placed_by: str


async def lock(tx: Transaction, site: str) -> None:
    await tx.execute("select pg_advisory_xact_lock(hashtext('goldenhour erasure ' || $1))", site)


async def every(db: Queries, site: str) -> list[Hold]:
    return [Hold(**row) for row in await db.fetch("select * from holds where site = $1 order by placed_at desc", site)]


async def among(db: Queries, site: str, keys: list[UUID]) -> set[RecordRef]:
    rows = await db.fetch("select kind, key from holds where site = $1 and key = any($2)", site, keys)
    return {RecordRef(**row) for row in rows}


async def place(tx: Transaction, site: str, record: RecordRef, reason: str, by: str) -> Hold:
    await lock(tx, site)
    this = (site, record.kind, record.key)
    if await tx.fetchval("select true from erasure_records where (site, kind, key) = ($1, $2, $3) and not kept", *this):
        raise tombstones.gone()
    (row,) = await tx.fetch(
        """insert into holds (site, kind, key, reason, placed_by) values ($1, $2, $3, $4, $5)
           on conflict (site, kind, key) do update set reason = $4 returning *""",
        *(*this, reason, by),
    )
    return Hold(**row)


async def lift(tx: Transaction, site: str, record: RecordRef) -> None:
    await tx.execute("delete from holds where (site, kind, key) = ($1, $2, $3)", site, record.kind, record.key)
