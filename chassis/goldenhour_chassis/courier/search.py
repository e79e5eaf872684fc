"""Finds deliveries by time, state and words, a page at a time."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any
from uuid import UUID

import asyncpg
from pydantic import Field

from goldenhour_chassis.courier import log
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Invalid
from goldenhour_contracts.base import Line, Message, Moment
from goldenhour_contracts.deliveries import DeliveryState

Cursor = Annotated[str, Field(pattern=r"^0[0-9]{17}\.[0-9]{18}\.[0-9a-f]{32}$")]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)

FEW = 500
"""A destination with fewer deliveries behind it has them gathered, and not sought along its site's log."""

# Every state, as the partial indexes that start with the site and the destination divide them.
_OPEN = "state in ('waiting', 'sending')"
_STOPPED = "state in ('parked', 'held')"
_ENDED = "state in ('delivered', 'dismissed', 'replaced')"

_UNDELIVERED = f"({_OPEN} or state in ('parked', 'held', 'dismissed', 'replaced'))"
"""One partial index for each half."""


class DeliveryFilter(Message):
    destination: Line | None = None
    state: DeliveryState | None = None
    record: Line | None = None
    """Also finds what that record caused, such as a card's new level."""
    key: Line | None = None
    resend: UUID | None = None
    since: Moment | None = None
    """Queued at or after this."""
    until: Moment | None = None
    """Queued before this."""
    words: Line = ""
    """Each must be in the latest reason, in any case; or, with `clinical:read`, in the remote's latest words."""


class DeliverySearch(DeliveryFilter):
    before: Cursor | None = None
    """The `cursor` that the last page ended on, from any delivering service."""
    limit: int = Field(default=50, ge=1, le=500)


class FoundDelivery(log.DeliveryEntry):
    cursor: str
    """Sorts as text in the log's order, across services."""


class FoundDeliveries(Message):
    deliveries: list[FoundDelivery]
    more: bool
    remote_words_searched: bool
    """False without `clinical:read`: a match would give the words away."""


def check_range(since: datetime | None, until: datetime | None) -> None:
    if since and until and until <= since:
        raise Invalid("range-backwards", "The end must be after the start.", field="until")


def cursor_of(row: asyncpg.Record | Mapping[str, Any]) -> str:
    return f"{(row['queued_at'] - _EPOCH) // _MICROSECOND:018}.{row['place']:018}.{row['id'].hex}"


class Matching:
    """A filter as an SQL condition on `deliveries`, with its arguments."""

    def __init__(self, site: str, wanted: DeliveryFilter, *, clinical: bool, delivered_too: bool = False) -> None:
        """What has arrived is nearly all of a ledger. Only a search has to read it: it cannot be changed."""
        check_range(wanted.since, wanted.until)
        self.arguments: list[object] = [site]
        self.sql = "site = $1" + log.in_state(wanted.state)
        if not delivered_too and wanted.state is None:
            self.sql += f" and {_UNDELIVERED}"
        for test, value in {
            "destination = {0}": wanted.destination,
            "(record = {0} or cause = {0})": wanted.record,
            "key = {0}": wanted.key,
            "resend = {0}": wanted.resend,
            "queued_at >= {0}": wanted.since,
            "queued_at < {0}": wanted.until,
        }.items():
            if value is not None:
                self._add(test, value)
        if words := wanted.words.lower().split():
            # In the C locale PostgreSQL folds only ASCII, so it is told the capitals of the letters that are sought.
            small = "".join(sorted({letter for letter in "".join(words) if len(letter.upper()) == 1}))
            text = "reason || ' ' || remote_words" if clinical else "reason"
            self._add(
                f"(select bool_and(strpos(translate({text}, {{0}}, {{1}}), word) > 0) from unnest({{2}}::text[]) word)",
                *(small.upper(), small, words),
            )

    def _add(self, test: str, *values: object) -> None:
        first = len(self.arguments) + 1
        self.sql += " and " + test.format(*(f"${first + index}" for index in range(len(values))))
        self.arguments += values

    def past(self, comparison: str, cursor: str | None) -> None:
        if cursor is not None:
            micros, place, delivery_id = cursor.split(".")
            self._add(
                f"(queued_at, place, id) {comparison} ({{0}}, {{1}}, {{2}})",
                *(_EPOCH + int(micros) * _MICROSECOND, int(place), UUID(delivery_id)),
            )


async def _has_few(db: Queries, site: str, destination: str) -> bool:
    ended: int = await db.fetchval(
        f"""select count(*) from (select from deliveries where (site, destination) = ($1, $2) and {_ENDED}
                                  order by settled_at limit {FEW}) ended""",
        *(site, destination),
    )
    return ended < FEW


async def find(db: Queries, site: str, wanted: DeliverySearch, view: log.View) -> FoundDeliveries:
    matching = Matching(site, wanted, clinical=view.clinical, delivered_too=True)
    matching.past("<", wanted.before)
    entries = log.entries(matching.sql, wanted.state)
    if wanted.destination and wanted.state in (None, "delivered") and await _has_few(db, site, wanted.destination):
        parts = (f"({log.ENTRY} where {matching.sql} and {states} offset 0)" for states in (_OPEN, _STOPPED, _ENDED))
        entries = " union all ".join(parts)
    rows = await db.fetch(
        f"{entries} order by queued_at desc, place desc, id desc limit {wanted.limit + 1}",
        *matching.arguments,
    )
    return FoundDeliveries(
        deliveries=[FoundDelivery(**view.entry(row), cursor=cursor_of(row)) for row in rows[: wanted.limit]],
        more=len(rows) > wanted.limit,
        remote_words_searched=view.clinical,
    )
