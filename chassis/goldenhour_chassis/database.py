"""A service's pool, bound to its own schema, and transactions that carry events."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, nullcontext, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar
from uuid import UUID, uuid4

import asyncpg

from goldenhour_chassis.array_types import declare_arrays
from goldenhour_chassis.batching import Write, trips
from goldenhour_chassis.config import Config, ConfigError
from goldenhour_chassis.errors import TooLarge
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.names import schema_of
from goldenhour_chassis.solitude import Solitude
from goldenhour_chassis.tracing import current_traceparent
from goldenhour_chassis.turns import Turns
from goldenhour_contracts.base import Event

if TYPE_CHECKING:
    Connection: TypeAlias = asyncpg.pool.PoolConnectionProxy[asyncpg.Record]

T = TypeVar("T")

MAX_EVENT_BYTES = 900_000
"""Leaves room for the envelope and headers inside the 1 MiB that NATS allows."""

TIMEOUT_SECONDS = 10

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
        await self.flush()
        return await getattr(self._connection, method)(query, *args)

    def write(self, query: str, *args: object) -> None:
        """An insert or update that is sent, with others like it, before the next query or the commit.

        Its error is raised there. It must read no table but its own that this transaction also `write`s to.
        """
        self._unsent.append(Write(query, args))

    async def flush(self) -> None:
        if self._unsent:
            writes, self._unsent = self._unsent, []
            for query, rows in trips(writes):
                await self._connection.executemany(query, rows)

    def publish(self, site: str, event: Event, *, journey_id: UUID | None = None) -> None:
        """Puts an event in the outbox. It exists if and only if this transaction commits."""
        data = event.model_dump_json()
        if len(data.encode()) > MAX_EVENT_BYTES:
            raise TooLarge("record-too-large", f"A record may take at most {MAX_EVENT_BYTES:,} bytes as JSON.")
        self.outgoing.append(
            _Outgoing(uuid4(), event.type_name(), site, event.order_key, journey_id, current_traceparent(), data)
        )

    def after_commit(self, callback: Callable[[], object]) -> None:
        self.callbacks.append(callback)

    @asynccontextmanager
    async def savepoint(self) -> AsyncIterator[None]:
        outgoing, callbacks = len(self.outgoing), len(self.callbacks)
        await self.flush()
        try:
            async with self._connection.transaction():
                yield
                await self.flush()
        except Exception:
            del self.outgoing[outgoing:], self.callbacks[callbacks:], self._unsent[:]
            self.drop_notes()
            raise


BEFORE_COMMIT: ContextVar[Callable[["Database", Transaction], Awaitable[None]] | None] = ContextVar(
    "before commit", default=None
)
"""Lets a request's audit entry join the transaction that makes its change."""

_FILL_OUTBOX = """
    insert into outbox (event_id, type, site, key, journey_id, traceparent, data, settings_number)
    select *, coalesce((select applied from inbox_cursors where source = 'admin'), 0)
    from unnest($1::uuid[], $2::text[], $3::text[], $4::text[], $5::uuid[], $6::text[], $7::text[])
"""


async def _no_reset(_: object) -> None:
    """Nothing here leaves session state behind, and the default reset costs a round trip."""


class Database(Queries):
    def __init__(self, service: str, config: Config) -> None:
        self.url = config.database_url.get_secret_value()
        if not self.url:
            raise ConfigError("database_url")
        self.schema = schema_of(service)
        self.outbox_filled = Bell()
        self.solitude = Solitude()
        # The pool lets a newcomer take the connection that a waiter was woken for, again and again. This does not.
        self._turns = Turns(config.database_connections, lambda: self._pool.get_size())
        self._pool: asyncpg.Pool[asyncpg.Record] = asyncpg.create_pool(
            self.url,
            min_size=0,
            max_size=config.database_connections,
            max_inactive_connection_lifetime=8,  # The beat, every 5 s, keeps one open.
            command_timeout=TIMEOUT_SECONDS,
            timeout=5,
            init=declare_arrays,
            reset=_no_reset,
            server_settings={
                "application_name": f"goldenhour {service}",
                "search_path": self.schema,
                "jit": "off",
                # A replica that freezes inside a transaction must not keep its locks from the others.
                "idle_in_transaction_session_timeout": "5s",
                "tcp_user_timeout": "10s",
            },
        )

    async def open(self) -> None:
        await self._pool

    def close(self) -> None:
        self._pool.terminate()

    @asynccontextmanager
    async def _connection(self) -> AsyncIterator["Connection"]:
        async with asyncio.timeout(TIMEOUT_SECONDS) if self._turns.locked() else nullcontext():
            await self._turns.acquire()
        try:
            async with self._pool.acquire(timeout=TIMEOUT_SECONDS) as connection:
                try:
                    yield connection
                except asyncpg.ReadOnlySQLTransactionError:
                    # After a failover it may lead to a standby, and a pool keeps a busy connection for good.
                    with suppress(asyncpg.InterfaceError):
                        connection.terminate()
                    raise
        except (*OUTAGES, asyncio.CancelledError):
            self.solitude.doubt()  # It may have committed all the same.
            raise
        finally:
            self._turns.release()

    async def _run(self, method: str, query: str, *args: object) -> Any:
        async with self._connection() as connection:
            return await getattr(connection, method)(query, *args)

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[Transaction]:
        async with self._connection() as connection, connection.transaction():
            tx = Transaction(connection)
            yield tx
            if join := BEFORE_COMMIT.get():
                await join(self, tx)
            if tx.outgoing:
                tx.write(_FILL_OUTBOX, *zip(*tx.outgoing, strict=True))
            await tx.flush()
        self.solitude.stir()
        if tx.outgoing:
            self.outbox_filled.ring()
        for callback in tx.callbacks:
            callback()
