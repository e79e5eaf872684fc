"""Appends to the audit trail, and searches it."""

import json
from datetime import datetime
from typing import get_args
from uuid import UUID, uuid4

from pydantic import Field

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.audit import Actor, AuditKind, AuditRecorded
from goldenhour_contracts.base import Envelope, Line, Message, Moment


class AuditSearch(Message):
    actor_id: Line | None = None
    kind: AuditKind | None = None
    action: Line | None = None
    record: UUID | None = None
    """A visit key or a card id."""
    since: Moment | None = None
    until: Moment | None = None
    """Not included."""
    before: int | None = Field(default=None, ge=1, lt=2**63)
    """The `next` of the page before."""
    limit: int = Field(default=50, ge=1, le=200)


class AuditEntry(Message):
    id: int
    at: datetime
    site: str
    service: str
    actor: Actor
    kind: AuditKind
    action: str
    outcome: str
    visit_keys: list[UUID]
    card_ids: list[UUID]
    about: dict[str, str]


class AuditPage(Message):
    entries: list[AuditEntry]
    """Newest first."""
    next: int | None
    """Null on the last page."""


class AuditChoices(Message):
    actors: list[Actor]
    actions: list[str]


_CONDITIONS = {
    "actor_id": "actor_id = {}",
    "action": "action = {}",
    "record": "(visit_keys || card_ids) @> array[{}::uuid]",
    "since": "at >= {}",
    "until": "at < {}",
    "before": "(at, id) < (select at, id from audit where id = {} and site = any($1))",
}
_KINDS = {kind: f" and kind = '{kind}'" for kind in get_args(AuditKind)}


def _append(
    tx: Transaction, event_id: UUID, at: datetime | None, site: str, service: str, entry: AuditRecorded
) -> None:
    tx.write(
        """insert into audit (event_id, at, site, service, actor_id, actor_name, roles, kind, action, outcome,
                              visit_keys, card_ids, about)
           values ($1, coalesce($2, clock_timestamp()), $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
           on conflict (event_id) do nothing""",
        *(event_id, at, site, service, entry.actor.id, entry.actor.name, entry.actor.roles),
        *(entry.kind, entry.action, entry.outcome, entry.visit_keys, entry.card_ids, json.dumps(entry.about)),
    )


def keep_trail(runtime: Runtime) -> None:
    async def own(tx: Transaction, site: str, entry: AuditRecorded) -> None:
        _append(tx, uuid4(), None, site, runtime.name, entry)

    async def received(tx: Transaction, envelope: Envelope, entry: AuditRecorded) -> None:
        _append(tx, envelope.id, envelope.time, envelope.site, envelope.source, entry)

    runtime.auditor.write = own
    for source in runtime.inbox.sources:
        runtime.inbox.on(AuditRecorded, received, source=source, unhurried=True)


async def search(db: Queries, sites: list[str], wanted: AuditSearch) -> AuditPage:
    given = {name: value for name in _CONDITIONS if (value := getattr(wanted, name)) is not None}
    conditions = "".join(f" and {_CONDITIONS[name].format(f'${place}')}" for place, name in enumerate(given, 3))
    # A prepared statement would walk a site's whole trail for a rare kind that is an argument, and for one record's
    # few entries unless `offset 0` has them gathered first.
    conditions += _KINDS[wanted.kind] if wanted.kind else ""
    conditions += " offset 0" if wanted.record else ""
    rows = await db.fetch(
        f"""select found.* from unnest($1::text[]) as sites (name),
            lateral (select * from (select * from audit where site = name{conditions}) matching
                     order by at desc, id desc limit $2) found
            order by at desc, id desc limit $2""",
        *(sites, wanted.limit + 1, *given.values()),
    )
    entries = [
        AuditEntry(
            **{**row, "about": json.loads(row["about"])},
            actor=Actor(id=row["actor_id"], name=row["actor_name"], roles=row["roles"]),
        )
        for row in rows[: wanted.limit]
    ]
    return AuditPage(entries=entries, next=entries[-1].id if len(rows) > wanted.limit else None)


def _distinct(column: str) -> str:
    """Hops along an index, where `distinct` would read every entry."""
    return f"""with recursive found (site, value) as (
                   select unnest($1::text[]), ''
                   union all
                   select site, (select min({column}) from audit where site = found.site and {column} > value)
                   from found where value is not null)"""


async def choices(db: Queries, sites: list[str]) -> AuditChoices:
    actors = await db.fetch(
        f"""{_distinct("actor_id")}
            select distinct on (id) latest.* from found,
            lateral (select actor_id as id, actor_name as name, roles from audit
                     where (site, actor_id) = (found.site, value) order by at desc limit 1) latest
            where value <> ''""",
        sites,
    )
    actions = await db.fetch(f"{_distinct('action')} select distinct value from found where value <> ''", sites)
    return AuditChoices(
        actors=sorted((Actor(**row) for row in actors), key=lambda actor: actor.name),
        actions=sorted(row["value"] for row in actions),
    )
