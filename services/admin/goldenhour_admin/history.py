"""Who changed which setting, when, and how. An entry commits with its change, and is never altered."""

from collections.abc import Mapping
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime

from cryptography.fernet import InvalidToken

from goldenhour_admin import changes
from goldenhour_admin.changes import Change, SecretChange
from goldenhour_chassis.database import Queries
from goldenhour_chassis.sealing import Seal
from goldenhour_contracts.people import Author
from goldenhour_contracts.settings import SettingChanged, TokenRevoked, UserChanged


@dataclass(frozen=True)
class Actor:
    author: Author
    seal: Seal
    """Tells which secrets changed, since the same secret is sealed differently each time."""


actor: ContextVar[Actor | None] = ContextVar("actor", default=None)
"""Set for a request by the route's `Admin`, `Founder` or `Keeper`."""


class HistoryEntry(Change):
    id: int
    at: datetime
    by_id: str
    """`user:<uuid>` or `token:<uuid>`; empty when the install itself made the change."""
    by_name: str


async def record(db: Queries, site: str, change: Change) -> None:
    by = acting.author if (acting := actor.get()) else Author(id="")
    await db.execute(
        "insert into setting_history (site, by_id, by_name, kind, change) values ($1, $2, $3, $4, $5)",
        *(site, by.id, " ".join([*by.given_names, by.family_name]), change.kind, change.model_dump_json()),
    )


async def change_of(
    db: Queries, site: str, before: SettingChanged | None, event: SettingChanged, secrets: Mapping[str, SecretChange]
) -> Change | None:
    if isinstance(event, TokenRevoked):
        # A session that signs out is on no list, and is no setting.
        name = await db.fetchval("select name from tokens where (site, id::text) = ($1, $2)", site, event.name)
        return Change(kind="token", name=name, action="revoked", fields=[]) if name and not before else None
    if acting := actor.get():
        with suppress(InvalidToken):  # A destination whose key was lost must stay removable.
            was, now = (acting.seal.open(getattr(each, "sealed_secrets", "")) for each in (before, event))
            secrets = {**changes.secret_changes(was, now), **secrets}
    kind = event.type_name().removesuffix("-changed")
    name = event.value.username if isinstance(event, UserChanged) else event.name
    return changes.compare(kind, name, getattr(before, "value", None), getattr(event, "value", None), secrets)


async def entries(db: Queries, site: str, kind: str | None, before: int | None, limit: int) -> list[HistoryEntry]:
    rows = await db.fetch(
        """select id, at, by_id, by_name, change from setting_history
           where site = $1 and ($2::text is null or kind = $2) and ($3::bigint is null or id < $3)
           order by id desc limit $4""",
        *(site, kind, before, limit),
    )
    return [HistoryEntry(**row, **dict(Change.model_validate_json(row["change"]))) for row in rows]
