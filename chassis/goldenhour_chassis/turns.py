"""Who gets a pool's next connection, and when another is worth opening."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from goldenhour_chassis.loops import Pace

BUSY_PER_SECOND = 20
BUSY_PATIENCE_SECONDS = 0.005
QUIET_PATIENCE_SECONDS = 0.025
"""About what it takes to open a connection and prepare a statement on it."""
WARM_UP_SECONDS = 2
WARM_UP_PATIENCE_SECONDS = 0.5
"""A service's workers all begin at once, and then never again."""


class Turns:
    """A semaphore that serves in order of arrival, and has a caller wait a moment for a connection that is open.

    Each connection is a process of some megabytes, and timers that happen to coincide would keep several open for good.
    So a quiet service makes do with one, unless that keeps somebody waiting.
    """

    def __init__(self, most: int, count_open: Callable[[], int]) -> None:
        self._most, self._count_open = most, count_open
        self._taken = 0
        self._waiting: deque[asyncio.Future[None]] = deque()
        self._busy = Pace(BUSY_PER_SECOND)
        self._warm_at: float | None = None

    def locked(self) -> bool:
        """Whether a caller would have to wait."""
        if self._waiting:
            return True
        return self._taken > 0 and not (self._busy.is_reached() and self._taken < self._count_open())

    async def acquire(self) -> None:
        must_wait, now = self.locked(), time.monotonic()
        self._busy.note()
        self._warm_at = self._warm_at or now + WARM_UP_SECONDS
        if not must_wait:
            self._taken += 1
            return
        patience = BUSY_PATIENCE_SECONDS if self._busy.is_reached() else QUIET_PATIENCE_SECONDS
        loop = asyncio.get_running_loop()
        turn: asyncio.Future[None] = loop.create_future()
        self._waiting.append(turn)
        timer = loop.call_later(WARM_UP_PATIENCE_SECONDS if now < self._warm_at else patience, self._admit_one)
        try:
            await turn
        except asyncio.CancelledError:
            if turn.cancelled():
                with suppress(ValueError):
                    self._waiting.remove(turn)
            else:
                self.release()
            raise
        finally:
            timer.cancel()

    def release(self) -> None:
        self._taken -= 1
        self._admit_one()
        while self._waiting and self._busy.is_reached() and self._taken < min(self._count_open(), self._most):
            self._admit_one()

    def _admit_one(self) -> None:
        while self._waiting and self._taken < self._most:
            turn = self._waiting.popleft()
            if not turn.cancelled():
                self._taken += 1
                turn.set_result(None)
                return
