"""Takes a record out of the ledger, whatever the state of its deliveries."""

from collections.abc import Sequence
from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import Tombstone

OPEN = "state in ('waiting', 'sending', 'held', 'parked')"


async def erase_keys(tx: Transaction, site: str, keys: Sequence[str]) -> None:
    if not keys:
        return
    # No attempt is claimed or settled meanwhile.
    await tx.execute("select from links where site = $1 order by destination for update", site)
    # A parcel is emptied: to delete it would search every delivery, or need one more index on that busy table.
    await tx.execute(
        """with sent as (delete from deliveries where site = $1 and key = any($2) returning parcel),
                documents as (delete from attachments where site = $1 and key = any($2)),
                known as (delete from remote_ids where site = $1 and key = any($2)),
                planned as (delete from resend_backlog where site = $1 and key = any($2))
           update parcels set key = '', record = '', body = '', saved_at = null
           where id = any(array(select parcel from sent))""",
        *(site, keys),
    )


async def unsent_keys(db: Queries, site: str, keys: Sequence[UUID]) -> list[UUID]:
    """Those that are the key or the cause of a delivery that is neither delivered nor dismissed."""
    rows = await db.fetch(
        f"""select key from deliveries where site = $1 and key = any($2) and {OPEN}
            union select cause from deliveries where site = $1 and cause = any($2) and {OPEN}
            union select key from resend_backlog where site = $1 and key = any($2)""",
        *(site, [str(key) for key in keys]),
    )
    return [UUID(row[0]) for row in rows]


class CardEraser(Eraser):
    """For a service that delivers triage cards."""

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        await erase_keys(tx, named.site, [str(key) for key in named.keys_of("visit")])
        return []

    async def unsent(self, db: Queries, named: Named) -> list[UUID]:
        return await unsent_keys(db, named.site, named.keys_of("visit"))
