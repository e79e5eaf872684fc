"""What a service remembers of erased records, and which events and requests that concerns."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from uuid import UUID

import asyncpg

from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Gone
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.erasure import EventErased, Tombstone, TombstoneKind

_EVENTS: Mapping[str, tuple[str, ...]] = {
    "visit": ("card-saved", "level-changed", "card-voided", "visit-changed", "document-rendered", "delivery-changed"),
    "call": ("call-saved", "medical-record-saved", "card-registered", "delivery-changed"),
    "medical-record": ("medical-record-saved", "delivery-changed"),
    "run": ("run-saved", "offered", "withdrawn", "arrival-matched"),
    "stay": ("admission-saved", "examination-saved", "delivery-changed"),
    "offer": ("offered", "withdrawn", "arrival-matched"),
    "registration": ("patient-registered",),
    "handover": ("call-handed-over",),
}
"""The events that go with each kind. Clients choose keys, so a stay may share one with a visit that is kept."""


def _uuid_in(column: str) -> str:
    """SQL for the record's key within an event's or a delivery's, such as `call:KEY:0`."""
    return f"substring({column} from '[0-9a-f]{{8}}(?:-[0-9a-f]{{4}}){{3}}-[0-9a-f]{{12}}')::uuid"


def filed_under(column: str) -> str:
    """SQL for the tombstones that `cover` needs for an event whose key is in `column`."""
    return f"""array(select dead.site || ' ' || dead.kind || ' ' || dead.key from tombstones dead
                     where dead.filed_under = {_uuid_in(column)})"""


def cover(filed: Iterable[str], site: str, event_type: str, event_key: str, content: bytes) -> bool:
    """Whether the event is about an erased record."""
    return any(
        its_site == site and event_type in _EVENTS.get(kind, ()) and (key in event_key or key.encode() in content)
        for its_site, kind, key in map(str.split, filed)
    )


def blanked(envelope: Envelope) -> Envelope:
    return envelope.model_copy(update={"type": EventErased.type_name(), "data": {}})


async def add(db: Queries, site: str, stones: Sequence[Tombstone]) -> None:
    rows = [(under, it.kind, it.key) for it in stones for under in {it.key, it.call_id or it.key}]
    await db.execute(
        """insert into tombstones (site, filed_under, kind, key)
           select $1, * from unnest($2::uuid[], $3::text[], $4::uuid[]) on conflict do nothing""",
        site,
        *([row[place] for row in rows] for place in range(3)),
    )


async def among(db: Queries, site: str, keys: Sequence[UUID]) -> set[tuple[str, UUID]]:
    """The kind and key of each that is erased."""
    rows = await db.fetch(
        "select kind, key from tombstones where filed_under = any($2) and site = $1 and key = filed_under", site, keys
    )
    return {(row["kind"], row["key"]) for row in rows}


async def is_erased(db: Queries, site: str, kind: TombstoneKind, key: UUID) -> bool:
    return (kind, key) in await among(db, site, [key])


def gone() -> Gone:
    return Gone("record-erased", "This record has been erased, and takes nothing more. Do not send it again.")


def refused_a_save(error: Exception) -> bool:
    return isinstance(error, asyncpg.RestrictViolationError) and error.as_dict().get("constraint_name") == "not_erased"


async def named_in(db: Queries, path: Mapping[str, str]) -> bool:
    """Whether a request's path names an erased record."""
    keys = []
    for name, value in path.items():
        with suppress(ValueError):
            keys += [UUID(value)] if name != "site" else []
    return bool(keys and "site" in path and await among(db, path["site"], keys))
