"""A service's connections to PostgreSQL, bound to its own schema."""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING, TypeAlias

import asyncpg

from goldenhour_chassis.array_types import declare_arrays
from goldenhour_chassis.turns import Turns

if TYPE_CHECKING:
    Connection: TypeAlias = asyncpg.pool.PoolConnectionProxy[asyncpg.Record]

TIMEOUT_SECONDS = 10
AT_HAND_SECONDS = 1

# Packing with the default method takes ten times as long, and most of a millisecond for each copy of a PDF.
_PACK_QUICKLY = """do $$ begin perform set_config('default_toast_compression', 'lz4', false);
                   exception when invalid_parameter_value or undefined_object then null; end $$"""


async def _set_up(connection: "asyncpg.Connection[asyncpg.Record]") -> None:
    await declare_arrays(connection)
    await connection.execute(_PACK_QUICKLY)


async def _no_reset(_: object) -> None:
    """Nothing here leaves session state behind, and the default reset costs a round trip."""


def _is_ready(connection: "Connection") -> bool:
    try:
        return not connection.is_closed() and not connection.is_in_transaction()
    except asyncpg.InterfaceError:  # The pool has seen it break, and taken it back.
        return False


class Connections:
    """Giving one back to the pool costs more than a small query does, so a sound one stays at hand for a moment."""

    def __init__(self, url: str, service: str, schema: str, most: int) -> None:
        # The pool lets a newcomer take the connection that a waiter was woken for, again and again. This does not.
        self._turns = Turns(most, lambda: self._pool.get_size())
        self._at_hand: list[Connection] = []
        self._putting_away: asyncio.Task[None] | None = None
        self._pool: asyncpg.Pool[asyncpg.Record] = asyncpg.create_pool(
            url,
            min_size=0,
            max_size=most,
            max_inactive_connection_lifetime=8,  # The beat, every 5 s, keeps one open.
            command_timeout=TIMEOUT_SECONDS,
            timeout=5,
            init=_set_up,
            reset=_no_reset,
            server_settings={
                "application_name": f"goldenhour {service}",
                "search_path": schema,
                "jit": "off",
                # A replica that freezes inside a transaction must not keep its locks from the others.
                "idle_in_transaction_session_timeout": "5s",
                "tcp_user_timeout": "10s",
            },
        )

    async def open(self) -> None:
        await self._pool

    def close(self) -> None:
        if self._putting_away:
            self._putting_away.cancel()
        self._pool.terminate()

    async def take(self) -> "Connection":
        if self._turns.locked():
            async with asyncio.timeout(TIMEOUT_SECONDS):
                await self._turns.acquire()
        else:
            await self._turns.acquire()
        try:
            while self._at_hand:
                if _is_ready(connection := self._at_hand.pop()):
                    return connection
                await self._release(connection)
            return await self._pool.acquire(timeout=TIMEOUT_SECONDS)
        except BaseException:
            self._turns.release()
            raise

    def keep(self, connection: "Connection") -> None:
        """After work that ended well."""
        self._at_hand.append(connection)
        self._turns.release()
        if self._putting_away is None or self._putting_away.done():
            self._putting_away = asyncio.create_task(self._put_away())

    async def give_back(self, connection: "Connection", error: BaseException) -> None:
        """After work that did not. The pool waits for a query that is being cancelled, and drops what is broken."""
        try:
            if isinstance(error, asyncpg.ReadOnlySQLTransactionError):
                # After a failover it may lead to a standby, and a pool keeps a busy connection for good.
                with suppress(asyncpg.InterfaceError):
                    connection.terminate()
            await self._release(connection)
        finally:
            self._turns.release()

    async def _release(self, connection: "Connection") -> None:
        with suppress(Exception):  # The pool has then closed it.
            await self._pool.release(connection, timeout=TIMEOUT_SECONDS)

    async def _put_away(self) -> None:
        """So that the pool can close those that have been idle or used for long."""
        while self._at_hand:
            await asyncio.sleep(AT_HAND_SECONDS)
            idle, self._at_hand = self._at_hand, []
            await asyncio.gather(*map(self._release, idle))
