"""Makes a restored database safe to start on: the world outside has moved on since its backup."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import AsyncExitStack
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

from goldenhour import catalogue
from goldenhour.isolation.credentials import role_of

if TYPE_CHECKING:
    from goldenhour_chassis.database import Database
    from goldenhour_chassis.service import Service
    from goldenhour_contracts.settings import DestinationChanged, Restored

_SENT_ON = {"card-saved", "card-voided", "level-changed"}
"""Of `triage`'s events, those that become deliveries."""


class Paused(NamedTuple):
    site: str
    name: str
    kind: str
    restored: "Restored"


def numbers_to_skip(backup_at: datetime, now: datetime) -> int:
    """It grows with time, so a second restore of one backup also passes what the first has given out."""
    return 1000 + 10 * max(0, int((now - backup_at).total_seconds()) // 60)


async def settle(operators_url: str, services: Sequence["Service"], backup_at: datetime) -> list[Paused]:
    """While no service runs. It migrates first, so a backup of any earlier release is handled alike."""
    from pydantic import SecretStr

    from goldenhour_chassis.config import Config
    from goldenhour_chassis.database import Database
    from goldenhour_chassis.migrate import CHASSIS_MIGRATIONS, migrate

    async with AsyncExitStack() as stack:
        databases = {}
        for service in services:
            url = f"{operators_url}{'&' if '?' in operators_url else '?'}role={role_of(service.name)}"
            db = Database(service.name, Config.model_construct(database_url=SecretStr(url), database_connections=1))
            await migrate(url, db.schema, {"chassis": CHASSIS_MIGRATIONS, **service.migrations})
            await db.open()
            stack.callback(db.close)
            databases[service.name] = db
        return await _settle(databases, backup_at, datetime.now(UTC))


async def _on_the_way(databases: Mapping[str, "Database"], consumer: str) -> list[tuple[str, str, str]]:
    """The site, type and data of the changes to records that it has yet to apply."""
    from goldenhour_contracts.flow import SOURCES

    found = []
    for source in set(SOURCES[consumer]) - {"admin", "pdf-render"}:
        applied = await databases[consumer].fetchval("select applied from inbox_cursors where source = $1", source)
        rows = await databases[source].fetch(
            "select site, type, data from outbox where (number is null or number > $1) and type <> 'audit-recorded'",
            applied or 0,
        )
        found += [(site, kind, data) for site, kind, data in rows if source != "triage" or kind in _SENT_ON]
    return found


async def _settle(databases: Mapping[str, "Database"], backup_at: datetime, now: datetime) -> list[Paused]:
    from goldenhour_admin.restoring import pause_destinations, put_off_retention
    from goldenhour_chassis import settings
    from goldenhour_chassis.courier.restoring import open_deliveries, stop_links
    from goldenhour_contracts.settings import Restored
    from goldenhour_dispatch import restoring as dispatch
    from goldenhour_ems_sync.restoring import raise_doubts
    from goldenhour_triage import restoring as triage

    await put_off_retention(databases["admin"])
    waiting, on_the_way = {}, {}
    for name in catalogue.DELIVERING:
        await stop_links(databases[name])
        waiting[name], on_the_way[name] = await open_deliveries(databases[name]), await _on_the_way(databases, name)
    in_doubt = await raise_doubts(databases["ems-sync"], on_the_way["ems-sync"])
    unqueued = Counter((name, site) for name, events in on_the_way.items() for site, _, _ in events)

    def note(site: str, event: "DestinationChanged") -> Restored:
        service, earlier = event.value.service if event.value else "", event.restored
        return Restored(
            backup_at=backup_at,
            waiting=waiting.get(service, {}).get((site, event.name), 0),
            unqueued=unqueued[service, site],
            in_doubt=in_doubt[site, event.name],
            stops_heartbeat=service == "ems-sync",
            was_paused=earlier.was_paused if earlier else bool(event.value and event.value.paused),
        )

    events = await pause_destinations(databases["admin"], note)
    # At once, since a service would otherwise send for as long as the pause is on its way over NATS.
    for name in set(catalogue.WITH_DESTINATIONS) - {"admin"}:
        async with databases[name].transaction() as tx:
            for envelope, event in events:
                await settings.copy(tx, envelope, event)
    await dispatch.skip_numbers(databases["dispatch"], numbers_to_skip(backup_at, now))
    await triage.skip_numbers(databases["triage"], numbers_to_skip(backup_at, now))
    return [
        Paused(envelope.site, event.name, event.value.kind, event.restored)
        for envelope, event in events
        if event.value and event.restored
    ]
