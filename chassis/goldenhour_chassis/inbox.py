"""Stores other services' events, and applies each once, in its source's order."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import asyncpg
from opentelemetry.trace import SpanKind
from pydantic import ValidationError

from goldenhour_chassis import arrivals, foreground, settings, tombstones
from goldenhour_chassis.arrivals import Arrival
from goldenhour_chassis.database import OUTAGES, Database, Transaction
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.logs import describe, log
from goldenhour_chassis.loops import Bell, Courtesy
from goldenhour_chassis.tracing import Tracing
from goldenhour_contracts.base import Envelope, Event
from goldenhour_contracts.erasure import ERASURE_KEY

E = TypeVar("E", bound=Event)
Handler = Callable[[Transaction, Envelope, E], Awaitable[None]]
"""Quick, and touches only the database. A service runs one handler at a time, across all its replicas."""

ReadAhead = Callable[[Transaction, Sequence[tuple[Envelope, Event]]], Awaitable[None]]
"""Reads at once, into `tx.notes`, what the handlers of these events would each read. They must work without it."""

BATCH = 50

_LOCK_CURSORS = "select * from inbox_cursors order by source for update"
# A statement of its own after the lock, so that it sees the tombstones of whoever held that.
_CURSORS = f"""select *, exists (select from inbox) as others_wait, case when source = $1 then array(
                   select (event.key, stone)
                   from unnest((select $2::text[])) as event (key), unnest({tombstones.filed_under("event.key")}) stone
                   where exists (select from tombstones)) end as erased
               from inbox_cursors"""
_PASS_OVER = """update inbox_cursors set applied = greatest(applied, $3) where source = $1 and applied >= $2::bigint - 1
                returning exists (select from inbox)"""

WAITING = StoredGauge("goldenhour_inbox_waiting", "Events stored but not applied.", ["source"])
OLDEST = StoredGauge("goldenhour_inbox_oldest_seconds", "Age of the oldest event not applied.", ["source"])
SET_ASIDE = StoredGauge("goldenhour_events_set_aside", "Events that could not be read or applied.", ["source"])


class _HandlerFailed(Exception):
    pass


def _is_outage(error: Exception) -> bool:
    # asyncpg reports an argument that it cannot encode as an interface error that is also a ValueError.
    return isinstance(error, OUTAGES) and not isinstance(error, ValueError)


@contextmanager
def _handlers_failures() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if _is_outage(error):
            raise
        raise _HandlerFailed from error


def _due(waiting: Sequence[Arrival], applied: int, refilled: int, settings: int | None) -> tuple[list[Arrival], int]:
    """The events that can be applied now, and where the cursor stands after them. `waiting` is in order."""
    due: list[Arrival] = []
    for arrival in waiting:
        envelope = arrival.envelope
        if envelope.number <= applied:
            continue
        if envelope.number > max(applied, refilled) + 1:
            return due, max(applied, refilled)
        if settings is not None and envelope.settings_number > settings:
            break
        due.append(arrival)
        applied = envelope.number
    return due, applied


class Inbox:
    def __init__(self, service: str, sources: Sequence[str], db: Database, tracing: Tracing) -> None:
        self._service, self._db, self._tracing = service, db, tracing
        self.sources = sorted(sources, key=lambda source: source != "admin")
        self._handlers: dict[tuple[str, str], list[tuple[type[Event], Handler[Any]]]] = defaultdict(list)
        self._urgent: set[tuple[str, str]] = set()
        self._readers_ahead: list[ReadAhead] = []
        self._moved = asyncio.Event()
        self.filled = Bell()

    def on(self, event: type[E], handler: Handler[E], *, source: str | None = None, unhurried: bool = False) -> None:
        """`source` is for an event that several services publish. An `unhurried` one may wait to share a commit."""
        source = source or event.source_name()
        if source not in self.sources:
            raise LookupError(f"{source} is not among the SOURCES of {self._service}")
        self._handlers[source, event.type_name()].append((event, handler))
        if not unhurried:
            self._urgent.add((source, event.type_name()))

    def is_urgent(self, source: str, event_type: str) -> bool:
        return (source, event_type) in self._urgent

    def read_ahead(self, read: ReadAhead) -> None:
        self._readers_ahead.append(read)

    async def prepare(self) -> None:
        await self._db.execute(
            "insert into inbox_cursors (source) select unnest($1::text[]) on conflict do nothing", self.sources
        )
        self.filled.ring()

    async def _read(self, source: str, messages: Sequence[bytes]) -> list[Arrival]:
        """In order: two writers that lock rows in one order cannot deadlock."""
        readable, courtesy = [], Courtesy()
        for raw in messages:
            await courtesy.give_way()
            try:
                readable.append(arrivals.read(source, raw))
            except ValueError as error:
                async with self._db.transaction() as tx:
                    await self._set_aside(tx, source, None, raw, error)
        return sorted(readable, key=lambda arrival: arrival.envelope.number)

    def _any_urgent(self, new: Sequence[Arrival]) -> bool:
        return any(self.is_urgent(arrival.envelope.source, arrival.envelope.type) for arrival in new)

    def _is_handled(self, arrival: Arrival) -> bool:
        return (arrival.envelope.source, arrival.envelope.type) in self._handlers

    async def receive(self, source: str, messages: Sequence[bytes]) -> None:
        """Once this returns, each event is applied or stored. One whose turn it is skips the table."""
        new = await self._read(source, messages)
        if self._any_urgent(new):
            foreground.note()
        else:
            await foreground.step_aside()
        try:
            applied = await self._apply_at_once(source, new) if new else 0
        except _HandlerFailed:
            applied = 0
        if rest := [arrival for arrival in new if arrival.envelope.number > applied]:
            await self._store(source, rest)
            self.filled.ring()

    async def _apply_at_once(self, source: str, new: Sequence[Arrival]) -> int:
        """Gives a number up to which all are applied."""
        first, last = new[0].envelope.number, new[-1].envelope.number
        handled = [arrival for arrival in new if self._is_handled(arrival)]
        if not handled and [arrival.envelope.number for arrival in new] == [*range(first, last + 1)]:
            others_wait, applied = await self._db.fetchval(_PASS_OVER, source, first, last), last
            if others_wait is None:
                return 0
        else:
            async with self._db.transaction(_LOCK_CURSORS) as tx:
                cursors = await tx.fetch(_CURSORS, source, list({arrival.envelope.key for arrival in handled}))
                at = {cursor["source"]: cursor for cursor in cursors}
                own, settings_applied = at[source], at["admin"]["applied"] if "admin" in at else None
                # No number counts as refilled: the table may hold that event.
                due, applied = _due(new, own["applied"], 0, settings_applied)
                others_wait = own["others_wait"]
                await self._apply(tx, source, [it for it in due if not it.is_among(own["erased"])], guarded=False)
                if applied > own["applied"]:
                    tx.write("update inbox_cursors set applied = $2 where source = $1", source, applied)
                with _handlers_failures():
                    await tx.flush()
        if others_wait:
            self.filled.ring()
        self._tell_moved()
        return applied

    async def store(self, source: str, messages: Sequence[bytes], *, all_within: range = range(0)) -> None:
        """`all_within` is for a refill: the source has no other events with these numbers."""
        readable = await self._read(source, messages)
        await self._store(source, readable)
        # Only for holes: it waits for the lock that applying holds, which would pace a refill by the handlers.
        if len(readable) < len(all_within):
            await self._db.execute(
                "update inbox_cursors set refilled = greatest(refilled, $2) where source = $1", source, all_within[-1]
            )
        self.filled.ring()

    async def _store(self, source: str, new: Sequence[Arrival]) -> None:
        await self._db.execute(
            """insert into inbox (source, number, key, envelope)
               select $1, * from unnest($2::bigint[], $3::text[], $4::bytea[]) as new (number)
               where number > (select applied from inbox_cursors where source = $1)
               on conflict do nothing""",
            source,
            [arrival.envelope.number for arrival in new],
            [arrival.envelope.key for arrival in new],
            [arrival.raw if self._is_handled(arrival) else arrival.emptied() for arrival in new],
        )

    async def applied(self, source: str) -> int:
        return int(await self._db.fetchval("select applied from inbox_cursors where source = $1", source))

    async def received_through(self, source: str, known: int = 0) -> int:
        """The number up to which nothing is missing, applied or not. It looks no lower than `known`."""
        return int(
            await self._db.fetchval(
                """with cursor as (select greatest(applied, refilled, $2) as at from inbox_cursors where source = $1)
                   select min(number)
                   from (select at as number from cursor
                         union all select number from inbox, cursor where source = $1 and number > at) have
                   where not exists (select from inbox where source = $1 and number = have.number + 1)""",
                source,
                known,
            )
        )

    async def wait_until_applied(self, source: str, number: int, seconds: float) -> int:
        deadline = time.monotonic() + seconds
        while True:
            moved = self._moved
            applied = await self.applied(source)
            if applied >= number or time.monotonic() >= deadline:
                return applied
            with suppress(TimeoutError):  # Another replica may be the one that applies it.
                await asyncio.wait_for(moved.wait(), 0.1)

    async def apply_next(self) -> None:
        await self.filled.wait(60 if self._db.solitude.is_sure else 10)
        try:
            try:
                more = await self._apply_batch(guarded=False)
            except _HandlerFailed:
                more = await self._apply_batch(guarded=True)
        except Exception:
            self.filled.ring()
            raise
        if more:
            self.filled.ring()
        self._tell_moved()

    def _tell_moved(self) -> None:
        self._moved.set()
        self._moved = asyncio.Event()

    async def _apply_batch(self, *, guarded: bool) -> bool:
        """Savepoints cost two round trips an event, so a batch is `guarded` by them only after it has failed."""
        more = False
        async with self._db.transaction() as tx:
            cursors = {row["source"]: row for row in await tx.fetch(_LOCK_CURSORS)}
            applied = {source: cursor["applied"] for source, cursor in cursors.items()}
            waiting = await tx.fetch(
                # What lies beyond a gap is left unread: it may be megabytes, and every arrival looks again.
                f"""select next.*, {tombstones.filed_under("next.key")} as erased from inbox_cursors cursor,
                   lateral (select *, row_number() over (order by number) as place
                            from inbox where source = cursor.source order by number limit $2) next
                   where cursor.source = any($1) and number <= greatest(applied, refilled) + place
                   order by number""",
                self.sources,
                BATCH,
            )
            for source in self.sources:
                rows = [row for row in waiting if row["source"] == source]
                await self._apply_rows(tx, source, rows, applied, cursors[source]["refilled"], guarded=guarded)
                with _handlers_failures():  # In a guarded batch each savepoint has already sent its writes.
                    await tx.flush()
                if applied[source] > cursors[source]["applied"] or (rows and rows[0]["number"] <= applied[source]):
                    more = more or len(rows) == BATCH
                    await tx.execute(
                        """with done as (delete from inbox where source = $1 and number <= $2)
                           update inbox_cursors set applied = $2 where source = $1""",
                        source,
                        applied[source],
                    )
                    if any(row["key"] == ERASURE_KEY and row["number"] <= applied[source] for row in rows):
                        return True  # The other sources' events were read before these tombstones were there.
        return more

    async def _apply_rows(
        self,
        tx: Transaction,
        source: str,
        rows: Sequence[asyncpg.Record],
        applied: dict[str, int],
        refilled: int,
        *,
        guarded: bool,
    ) -> None:
        waiting = [arrivals.read(source, row["envelope"]) for row in rows]
        due, applied[source] = _due(waiting, applied[source], refilled, applied.get("admin"))
        if len(rows) < BATCH and not (rows and rows[-1]["number"] > applied[source]):
            applied[source] = max(applied[source], refilled)
        erased = [(row["key"], stone) for row in rows for stone in row["erased"]]
        await self._apply(tx, source, [arrival for arrival in due if not arrival.is_among(erased)], guarded=guarded)

    async def _apply(self, tx: Transaction, source: str, due: Sequence[Arrival], *, guarded: bool) -> None:
        tx.drop_notes()  # Another source's events may have changed what they say.
        if source != "admin":
            settings.read_once(tx)
        if guarded:
            for arrival in due:
                await self._apply_guarded(tx, arrival)
        else:
            with _handlers_failures():
                await self._handle(tx, due)

    async def _apply_guarded(self, tx: Transaction, arrival: Arrival) -> None:
        try:
            async with tx.savepoint():
                await self._handle(tx, [arrival])
        except Exception as error:
            if _is_outage(error):
                raise
            await self._set_aside(tx, arrival.envelope.source, arrival.envelope, arrival.raw, error)

    async def _handle(self, tx: Transaction, due: Sequence[Arrival]) -> None:
        work, courtesy = [], Courtesy(unhurried=not self._any_urgent(due))
        for arrival in due:
            if handlers := self._handlers.get((arrival.envelope.source, arrival.envelope.type)):
                work.append((arrival.envelope, [(handler, arrival.event(kind)) for kind, handler in handlers]))
                await courtesy.give_way()
        if len(work) > 1:
            for read in self._readers_ahead:
                await read(tx, [(envelope, calls[0][1]) for envelope, calls in work])
        for envelope, calls in work:
            name = f"apply {envelope.type}"
            with self._tracing.span(name, parent=envelope.traceparent, kind=SpanKind.CONSUMER, number=envelope.number):
                for handler, event in calls:
                    await handler(tx, envelope, event)
            await courtesy.give_way()

    async def _set_aside(
        self, tx: Transaction, source: str, envelope: Envelope | None, raw: bytes, error: Exception
    ) -> None:
        known = (envelope.number, envelope.type, envelope.site, envelope.key) if envelope else (None,) * 4
        await tx.execute(
            """insert into set_aside (source, number, type, site, key, envelope, error)
               values ($1, $2, $3, $4, $5, $6, $7)""",
            source,
            *known,
            raw,
            _words(error),
        )
        with self._tracing.within(envelope.traceparent if envelope else None):
            log.error("set an event aside", source=source, number=known[0], exc_info=error)

    async def try_again(self, set_aside_id: int) -> str | None:
        """Applies an event that was set aside. Returns what went wrong, if it still does."""
        async with self._db.transaction(_LOCK_CURSORS) as tx:
            raw = await tx.fetchval("select envelope from set_aside where id = $1", set_aside_id)
            try:
                if raw is not None:
                    async with tx.savepoint():
                        await self._handle(tx, [Arrival(Envelope.model_validate_json(raw), raw)])
            except Exception as error:
                if _is_outage(error):
                    raise
                await tx.execute("update set_aside set error = $2 where id = $1", set_aside_id, _words(error))
                return _words(error)
            await tx.execute("delete from set_aside where id = $1", set_aside_id)
        return None

    async def measure(self) -> None:
        rows = await self._db.fetch(
            """select source, waiting, coalesce(extract(epoch from now() - oldest), 0) as age,
                      (select count(*) from set_aside where source = cursor.source) as set_aside
               from inbox_cursors cursor,
               lateral (select count(*) as waiting, min(received_at) as oldest
                        from inbox where source = cursor.source) unapplied"""
        )
        for gauge, column in ((WAITING, "waiting"), (OLDEST, "age"), (SET_ASIDE, "set_aside")):
            gauge.set_each(self._service, {(row["source"],): row[column] for row in rows})


def _words(error: Exception) -> str:
    if isinstance(error, ValidationError):
        return "unreadable: " + ", ".join(sorted({fault["type"] for fault in error.errors(include_input=False)}))
    return "{error} at {where}".format(**describe(error))
