"""Reads the ledger for people."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, get_args
from uuid import UUID

import asyncpg
from pydantic import BaseModel, Field

from goldenhour_chassis.courier.breaker import LinkState
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import NotFound
from goldenhour_chassis.tracing import trace_url
from goldenhour_contracts.base import Line, Message
from goldenhour_contracts.deliveries import AttemptOutcome, DeliveryState


class DeliveryEntry(Message):
    id: UUID
    place: int
    """Its place in the ledger."""
    destination: str
    kind: str
    key: str
    record: str
    revision: int
    idempotency_key: UUID
    state: DeliveryState
    waits_for: list[str]
    attempts: int
    reason: str
    remote_words: str
    remote_words_withheld: bool = False
    """The remote said something, and the caller lacks `clinical:read`: it may quote the card."""
    cause: str | None = None
    """The record whose trail it is on, where that is not `record`."""
    resend: UUID | None = None
    """The resend that queued it."""
    queued_at: datetime
    settled_at: datetime | None
    trace_id: str | None
    trace_url: str | None
    """Null without `GOLDENHOUR_TRACE_URL`, and where sampling left the trace out."""


class AttemptEntry(Message):
    ended_at: datetime
    seconds: float | None
    outcome: AttemptOutcome
    reason: str
    remote_words: str
    remote_words_withheld: bool = False


class DeliveryDetail(DeliveryEntry):
    log: list[AttemptEntry]
    """The latest 200 attempts, oldest first."""


class LinkEntry(Message):
    site: str
    destination: str
    state: LinkState | Literal["paused"]
    reason: str
    waiting: int
    held: int
    parked: int
    oldest_waiting_seconds: float


class Search(BaseModel):
    record: Line | None = None
    key: Line | None = None
    state: DeliveryState | None = None
    destination: Line | None = None
    before: int | None = Field(default=None, ge=0, lt=2**63, description="The `place` that the last page ended on.")
    limit: int = Field(default=100, ge=1, le=500)


ENTRY = "select *, substr(traceparent, 4, 32) as trace_id from deliveries"

_STATE_TESTS = {state: f"state = '{state}'" for state in get_args(DeliveryState)}


@dataclass(frozen=True)
class View:
    """What one caller is shown."""

    traces: str
    clinical: bool

    def worded(self, row: asyncpg.Record) -> dict[str, Any]:
        if self.clinical or not row["remote_words"]:
            return dict(row)
        return {**row, "remote_words": "", "remote_words_withheld": True}

    def entry(self, row: asyncpg.Record) -> dict[str, Any]:
        return {**self.worded(row), "trace_url": trace_url(self.traces, row["traceparent"])}


def in_state(state: DeliveryState | None) -> str:
    """Written out, since a prepared statement cannot use a partial index for a state that is an argument."""
    return "" if state is None else f" and {_STATE_TESTS[state]}"


def entries(where: str, state: DeliveryState | None) -> str:
    """A query that an order and a limit can be added to.

    Open deliveries have no index in the log's order. `offset 0` has them gathered and sorted, where the planner might
    walk the site's whole log for a page that never fills.
    """
    gathered = " offset 0" if state in ("waiting", "sending") else ""
    return f"select * from ({ENTRY} where {where}{gathered}) matching"


async def search(db: Queries, site: str, wanted: Search, view: View) -> list[DeliveryEntry]:
    tests = {f"{column} =": getattr(wanted, column) for column in ("record", "key", "destination")}
    given = {test: value for test, value in {**tests, "place <": wanted.before}.items() if value is not None}
    where = "site = $1" + in_state(wanted.state)
    where += "".join(f" and {test} ${index}" for index, test in enumerate(given, 2))
    # A repeat shares its original's place, so a page that ended between the two would hide one.
    rows = await db.fetch(
        f"""select * from ({entries(where, wanted.state)} order by place desc
                           fetch first {wanted.limit} rows with ties) page
            order by place desc, queued_at desc""",
        *(site, *given.values()),
    )
    return [DeliveryEntry(**view.entry(row)) for row in rows]


async def detail(db: Queries, site: str, delivery_id: UUID, view: View) -> DeliveryDetail:
    row = await db.fetchrow(f"{ENTRY} where (site, id) = ($1, $2)", site, delivery_id)
    if row is None:
        raise NotFound("delivery-unknown", "There is no such delivery.")
    attempts = await db.fetch("select * from attempts where delivery = $1 order by id desc limit 200", delivery_id)
    log = [AttemptEntry(**view.worded(attempt)) for attempt in reversed(attempts)]
    return DeliveryDetail(**view.entry(row), log=log)


async def links_of(db: Queries, site: str | None) -> list[LinkEntry]:
    rows = await db.fetch(
        """select site, destination, case when active then state else 'paused' end as state, reason, open.*, stopped.*
           from links,
           lateral (select count(*) as waiting,
                           coalesce(extract(epoch from now() - min(queued_at)), 0) as oldest_waiting_seconds
                    from deliveries where (site, destination) = (links.site, links.destination)
                    and state in ('waiting', 'sending')) open,
           lateral (select count(*) filter (where state = 'held') as held,
                           count(*) filter (where state = 'parked') as parked
                    from deliveries where (site, destination) = (links.site, links.destination)
                    and state in ('parked', 'held')) stopped
           where site = coalesce($1, site) order by site, destination""",
        site,
    )
    return [LinkEntry(**row) for row in rows]
