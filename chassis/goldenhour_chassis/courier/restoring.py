"""A ledger that has come back from a backup, before its courier starts."""

from goldenhour_chassis.database import Queries


async def stop_links(db: Queries) -> None:
    await db.execute("with stopped as (update links set active = false) insert into restores default values")


async def open_deliveries(db: Queries) -> dict[tuple[str, str], int]:
    """By site and destination. A held or parked one counts, as it may have been mended and sent since."""
    rows = await db.fetch(
        """select site, destination, count(*) from deliveries
           where state in ('waiting', 'sending', 'held', 'parked') group by site, destination"""
    )
    return {(site, destination): count for site, destination, count in rows}
