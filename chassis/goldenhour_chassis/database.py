"""A service's queries, and transactions that carry events."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar
from uuid import UUID, uuid4

import asyncpg

from goldenhour_chassis.batching import Write, trips
from goldenhour_chassis.config import Config, ConfigError
from goldenhour_chassis.connections import Connections
from goldenhour_chassis.errors import TooLarge
from goldenhour_chassis.loops import Bell, Pace
from goldenhour_chassis.names import schema_of
from goldenhour_chassis.solitude import Solitude
from goldenhour_chassis.tracing import current_traceparent
from goldenhour_contracts.base import Event

if TYPE_CHECKING:
    from goldenhour_chassis.connections import Connection

T = TypeVar("T")

MAX_EVENT_BYTES = 900_000
"""Leaves room for the envelope and headers inside the 1 MiB that NATS allows."""

BUSY_COMMITS = 25
RUSH_PER_SECOND = 30

OUTAGES = (
    OSError,  # with TimeoutError
    asyncpg.InterfaceError,
    asyncpg.InternalClientError,
    asyncpg.PostgresConnectionError,
    asyncpg.OperatorInterventionError,
    asyncpg.InsufficientResourcesError,
    asyncpg.TransactionRollbackError,
    asyncpg.InvalidTransactionStateError,
    asyncpg.InvalidAuthorizationSpecificationError,
    asyncpg.PostgresSystemError,
    asyncpg.InvalidCachedStatementError,  # once, when a newer replica has added a column
)
"""Failures that say nothing about the record at hand."""


_FILL_OUTBOX = """
    insert into outbox (event_id, type, site, key, journey_id, traceparent, data, settings_number)
    select *, coalesce((select applied from inbox_cursors where source = 'admin'), 0)
    from unnest($1::uuid[], $2::text[], $3::text[], $4::text[], $5::uuid[], $6::text[], $7::text[])
"""


class _Outgoing(NamedTuple):
    id: UUID
    type: str
    site: str
    key: str
    journey_id: UUID | None
    traceparent: str | None
    data: str


class Queries:
    """The same four calls on a pool, where each commits by itself, and inside a transaction."""

    async def _run(self, method: str, query: str, *args: object) -> Any:
        raise NotImplementedError

    async def execute(self, query: str, *args: object) -> None:
        await self._run("execute", query, *args)

    async def fetch(self, query: str, *args: object) -> list[asyncpg.Record]:
        rows: list[asyncpg.Record] = await self._run("fetch", query, *args)
        return rows

    async def fetchrow(self, query: str, *args: object) -> asyncpg.Record | None:
        row: asyncpg.Record | None = await self._run("fetchrow", query, *args)
        return row

    async def fetchval(self, query: str, *args: object) -> Any:
        return await self._run("fetchval", query, *args)


class Transaction(Queries):
    def __init__(self, connection: "Connection") -> None:
        self._connection = connection
        self.outgoing: list[_Outgoing] = []
        self.callbacks: list[Callable[[], object]] = []
        self._unsent: list[Write] = []
        self._gathered: dict[Callable[[Transaction, Any], Awaitable[None]], list[Any]] = {}
        self._notes: dict[type, Any] = {}

    def notes(self, kind: type[T]) -> T:
        """This transaction's own `kind()`, for what was read ahead. A savepoint that fails drops it."""
        if kind not in self._notes:
            self._notes[kind] = kind()
        notes: T = self._notes[kind]
        return notes

    def drop_notes(self) -> None:
        self._notes.clear()

    async def _run(self, method: str, query: str, *args: object) -> Any:
        if self._unsent or self._gathered:
            await self.flush()
        return await getattr(self._connection, method)(query, *args)

    def write(self, query: str, *args: object) -> None:
        """An insert or update that is sent, with others like it, before the next query or the commit.

        Its error is raised there. It must read no table but its own that this transaction also `write`s to.
        """
        self._unsent.append(Write(query, args))

    def gather(self, store: Callable[["Transaction", Sequence[T]], Awaitable[None]], item: T) -> None:
        """Has `store` called once with all its items, before the next query or the commit and after the `write`s.

        Its error is raised there. What it stores must not depend on its order among writes and other such functions.
        """
        self._gathered.setdefault(store, []).append(item)

    async def flush(self) -> None:
        while self._unsent or self._gathered:
            writes, self._unsent, gathered, self._gathered = self._unsent, [], self._gathered, {}
            for query, rows in trips(writes):
                await self._connection.executemany(query, rows)
            for store, items in gathered.items():
                await store(self, items)

    def publish(self, site: str, event: Event, *, journey_id: UUID | None = None) -> None:
        """Puts an event in the outbox. It exists if and only if this transaction commits."""
        data = event.model_dump_json()
        if len(data.encode()) > MAX_EVENT_BYTES:
            raise TooLarge("record-too-large", f"A record may take at most {MAX_EVENT_BYTES:,} bytes as JSON.")
        self.outgoing.append(
            _Outgoing(uuid4(), event.type_name(), site, event.order_key, journey_id, current_traceparent(), data)
        )

    async def finish(self) -> None:
        """Sends the last writes, with the events."""
        if self._gathered:  # They may publish.
            await self.flush()
        if self.outgoing:
            self.write(_FILL_OUTBOX, *zip(*self.outgoing, strict=True))
        await self.flush()

    def after_commit(self, callback: Callable[[], object]) -> None:
        self.callbacks.append(callback)

    @asynccontextmanager
    async def savepoint(self) -> AsyncIterator[None]:
        await self.flush()
        outgoing, callbacks = len(self.outgoing), len(self.callbacks)
        await self._connection.execute("savepoint attempt")
        try:
            yield
            await self.flush()
        except Exception:
            del self.outgoing[outgoing:], self.callbacks[callbacks:], self._unsent[:]
            self._gathered.clear()
            self.drop_notes()
            await self._connection.execute("rollback to attempt; release attempt")
            raise
        await self._connection.execute("release attempt")


BEFORE_COMMIT: ContextVar[Callable[["Database", Transaction], Awaitable[None]] | None] = ContextVar(
    "before commit", default=None
)
"""Lets a request's audit entry join the transaction that makes its change."""


class Database(Queries):
    def __init__(self, service: str, config: Config) -> None:
        self.url = config.database_url.get_secret_value()
        if not self.url:
            raise ConfigError("database_url")
        self.schema = schema_of(service)
        self.outbox_filled = Bell()
        self.busy = Bell()
        """Rung after every `BUSY_COMMITS` transactions."""
        self._commits = 0
        self._publishing = Pace(RUSH_PER_SECOND)
        self.solitude = Solitude()
        self._connections = Connections(self.url, service, self.schema, config.database_connections)

    @property
    def is_in_a_rush(self) -> bool:
        """Whether `RUSH_PER_SECOND` transactions have published within the last second."""
        return self._publishing.is_reached()

    async def open(self) -> None:
        await self._connections.open()

    def close(self) -> None:
        self._connections.close()

    async def _run(self, method: str, query: str, *args: object) -> Any:
        connection = await self._connections.take()
        try:
            result = await getattr(connection, method)(query, *args)
        except BaseException as error:
            await self._give_back(connection, error)
            raise
        self._connections.keep(connection)
        return result

    async def _give_back(self, connection: "Connection", error: BaseException) -> None:
        if isinstance(error, (*OUTAGES, asyncio.CancelledError)):
            self.solitude.doubt()  # It may have committed all the same.
        await self._connections.give_back(connection, error)

    @asynccontextmanager
    async def transaction(self, first: str = "") -> AsyncIterator[Transaction]:
        """`first` is SQL without arguments, such as a lock, that goes in one round trip with the beginning."""
        connection = await self._connections.take()
        tx = Transaction(connection)
        try:
            await connection.execute(f"begin; {first}")
            yield tx
            if join := BEFORE_COMMIT.get():
                await join(self, tx)
            await tx.finish()
            # A transaction whose error was caught has failed all the same, and `commit` then only says so.
            if await connection.execute("commit") != "COMMIT":
                raise RuntimeError("the transaction was rolled back")
        except BaseException as error:
            try:
                await _roll_back(connection)
            finally:
                await self._give_back(connection, error)
            raise
        self._connections.keep(connection)
        self.solitude.stir()
        self._commits += 1
        if self._commits % BUSY_COMMITS == 0:
            self.busy.ring()
        if tx.outgoing:
            self._publishing.note()
            self.outbox_filled.ring()
        for callback in tx.callbacks:
            callback()


async def _roll_back(connection: "Connection") -> None:
    try:
        await connection.execute("rollback")
    except BaseException as error:
        with suppress(asyncpg.InterfaceError):
            connection.terminate()
        if not isinstance(error, Exception):
            raise
