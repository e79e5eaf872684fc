"""What a restore tells the person who ran it."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from goldenhour.backups.settling import Paused

_A_REPEAT = {
    "csv": "A repeat has the same file name.",
    "xml": "A repeat has the same file name.",
    "hl7v2": "A repeat has the same control id.",
    "hislive": "A repeat has the same local id.",
    "ems-central": "A card's history may get a stage twice.",
}
_STILL_PAUSED = """select string_agg(site || '/' || name, ', ' order by site, name) from admin.settings
                   where type = 'destination-changed' and event like '%"restored":{%' and event like '%"value":{%'"""


def moment(at: datetime) -> str:
    return f"{at.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"


def after_restore(backup_at: datetime, paused: Sequence[Paused]) -> Iterator[str]:
    yield f"Whatever was saved after {moment(backup_at)} is not here, though outside systems may have received it."
    yield ""
    if paused:
        yield "DELIVERIES ARE PAUSED. Make sure that the old install is off, then resume them in the console."
    else:
        yield "There is no destination, so no delivery is paused and none may be sent twice."
    for site, name, kind, restored in paused:
        yield f"  {site}/{name} ({kind}): {restored.waiting} waiting at the backup may be sent twice."
        if restored.unqueued:
            yield f"    So may up to {restored.unqueued} saved just before it, and not yet queued."
        if restored.waiting or restored.unqueued:
            yield f"    {_A_REPEAT.get(kind, 'A repeat has the same Idempotency-Key.')}"
        if restored.in_doubt:
            yield f"    Cards and medical records that it may have already: {restored.in_doubt}. Ask its administrator."
        if restored.stops_heartbeat:
            yield "    No heartbeat is sent, and no handed-over call is received, until it is resumed."
        if restored.was_paused:
            yield "    It was already paused at the backup."
    yield ""
    yield "Subscribers get their last seven days again, with the same event ids."
    yield "Tickets, call numbers and unknown patients' names skip ahead, past those given out since the backup."
    yield "Erasures, revoked tokens and changed passwords since the backup are undone: make them again."
    yield "So are legal holds and changes of a retention period. Retention waits a week, so that you can check them."


async def still_paused(database_url: str) -> list[str]:
    """For `up` to say at every start, until the last one is resumed."""
    import asyncpg

    try:
        connection = await asyncpg.connect(database_url, timeout=30)
        try:
            names = await connection.fetchval(_STILL_PAUSED)
        finally:
            connection.terminate()
    except (OSError, asyncpg.PostgresError, asyncpg.InterfaceError):
        return []  # A database that is restarting must not end `up`, and the console says it too.
    return [f"WARNING: deliveries are paused since a restore. Resume them in the console: {names}."] if names else []
