"""Pauses the destinations and the retention of an install that has come back from a backup."""

from collections.abc import Callable

from goldenhour_admin import publishing
from goldenhour_chassis import settings
from goldenhour_chassis.database import Database
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.settings import DestinationChanged, Restored

RETENTION_WAITS_DAYS = 7


async def put_off_retention(db: Database) -> None:
    """The backup lacks later holds, and may have the very period whose erasures the restore is meant to undo."""
    await db.execute("update retention set due_at = now() + make_interval(days => $1)", RETENTION_WAITS_DAYS)


async def pause_destinations(
    db: Database, note: Callable[[str, DestinationChanged], Restored]
) -> list[tuple[Envelope, DestinationChanged]]:
    """Gives the events, numbered. A removed destination gets one too, since its removal may still be on its way."""
    async with db.transaction() as tx:
        for site in await settings.site_ids(tx):
            for event in await settings.every(tx, DestinationChanged, site):
                paused = event.value and event.value.model_copy(update={"paused": True})
                marked = event.model_copy(update={"value": paused, "restored": note(site, event)})
                await publishing.publish(tx, site, marked)
        ids = [outgoing.id for outgoing in tx.outgoing]
    while await db.fetchval("select exists (select from outbox where number is null)"):
        await db.execute("select number_outbox(0)")
    rows = await db.fetch(
        "select event_id as id, number, type, site, key, time, data from outbox where event_id = any($1) order by 2",
        ids,
    )
    return [
        (
            Envelope.model_validate({**row, "source": "admin", "data": {}}),
            DestinationChanged.model_validate_json(row["data"]),
        )
        for row in rows
    ]
