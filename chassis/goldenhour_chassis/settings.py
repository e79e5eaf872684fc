"""A service's own copy of the settings. It is read from the database each time, so replicas never disagree."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeVar

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.destinations import BaseDestination, Destination
from goldenhour_contracts.settings import (
    DestinationChanged,
    MonitorChanged,
    SettingChanged,
    Site,
    SiteChanged,
    TokenRevoked,
    UserChanged,
)

S = TypeVar("S", bound=SettingChanged)
D = TypeVar("D", bound=BaseDestination)

SETTING_EVENTS = (SiteChanged, DestinationChanged, MonitorChanged, UserChanged, TokenRevoked)


async def copy(tx: Transaction, envelope: Envelope, event: SettingChanged) -> None:
    await tx.execute(
        """insert into settings (type, site, name, version, event) values ($1, $2, $3, $4, $5)
           on conflict (type, site, name) do update set version = excluded.version, event = excluded.event
           where settings.version < excluded.version""",
        envelope.type,
        envelope.site,
        event.name,
        envelope.number,
        event.model_dump_json(),
    )


class _Read:
    """A transaction's note of what it has read."""

    stored: dict[tuple[str, ...], Sequence[str]] | None = None


def read_once(tx: Transaction) -> None:
    """Until its notes are dropped, the transaction reads no setting twice. It must change none meanwhile."""
    tx.notes(_Read).stored = {}


async def _stored(db: Queries, query: str, *key: str) -> Sequence[str]:
    known = db.notes(_Read).stored if isinstance(db, Transaction) else None
    if known is not None and key in known:
        return known[key]
    found = [row[0] for row in await db.fetch(query, *key)]
    if known is not None:
        known[key] = found
    return found


@lru_cache(maxsize=1024)
def _parsed(kind: type[SettingChanged], stored: str) -> Any:
    return kind.model_validate_json(stored)


async def one(db: Queries, kind: type[S], site: str, name: str) -> S | None:
    query = "select event from settings where (type, site, name) = ($1, $2, $3)"
    return next((_parsed(kind, it) for it in await _stored(db, query, kind.type_name(), site, name)), None)


async def every(db: Queries, kind: type[S], site: str) -> list[S]:
    query = "select event from settings where (type, site) = ($1, $2) order by name"
    return [_parsed(kind, it) for it in await _stored(db, query, kind.type_name(), site)]


async def site(db: Queries, site_id: str) -> Site:
    """For event handlers: an event is applied only after the settings that its source knew."""
    event = await one(db, SiteChanged, site_id, site_id)
    if event is None:
        raise LookupError("unknown site")
    return event.value


async def site_ids(db: Queries) -> list[str]:
    rows = await db.fetch("select site from settings where type = $1 order by site", SiteChanged.type_name())
    return [row["site"] for row in rows]


async def destinations(db: Queries, site_id: str, service: str) -> dict[str, Destination]:
    """The site's destinations that `service` delivers to, without their secrets."""
    events = await every(db, DestinationChanged, site_id)
    return {event.name: event.value for event in events if event.value and event.value.service == service}


async def destinations_of(db: Queries, site_id: str, kind: type[D]) -> dict[str, D]:
    return {name: it for name, it in (await destinations(db, site_id, kind.service)).items() if isinstance(it, kind)}
