"""Background work that outlives any failure."""

import asyncio
import random
import time
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress

from goldenhour_chassis import foreground
from goldenhour_chassis.logs import log

_REPEAT_LOG_SECONDS = 30
_TURN_SECONDS = 0.0005


class Bell:
    """Wakes a loop. A ring while the loop is busy is kept for its next wait."""

    def __init__(self) -> None:
        self._rung = asyncio.Event()

    def ring(self) -> None:
        self._rung.set()

    async def wait(self, timeout: float | None = None) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                await self._rung.wait()
        self._rung.clear()


class Pace:
    """Tells whether something has happened `per_second` times within the last second."""

    def __init__(self, per_second: int) -> None:
        self._times: deque[float] = deque(maxlen=per_second)

    def note(self) -> None:
        self._times.append(time.monotonic())

    def is_reached(self) -> bool:
        return len(self._times) == self._times.maxlen and time.monotonic() - self._times[0] < 1


class Courtesy:
    """For a long loop that never waits: it must not keep requests waiting."""

    def __init__(self, *, unhurried: bool = False) -> None:
        self._unhurried = unhurried
        self._until = time.perf_counter() + _TURN_SECONDS

    async def give_way(self) -> None:
        if time.perf_counter() > self._until:
            await asyncio.sleep(0)
            if self._unhurried:
                await foreground.step_aside()
            self._until = time.perf_counter() + _TURN_SECONDS


class Stumbles:
    """Logs a loop's failures without flooding, and spaces its tries."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._logged: dict[type, float] = {}

    async def note(self, error: Exception) -> None:
        now = time.monotonic()
        if now >= self._logged.get(type(error), now - _REPEAT_LOG_SECONDS) + _REPEAT_LOG_SECONDS:
            self._logged[type(error)] = now
            log.warning("failed, and will be tried again", task=self._name, exc_info=error)
        await asyncio.sleep(random.uniform(0.25, 0.75))


async def forever(name: str, step: Callable[[], Awaitable[object]]) -> None:
    """Calls `step` again whenever it returns or raises. It must do its own waiting."""
    task = asyncio.current_task()
    assert task is not None
    stumbles = Stumbles(name)
    # Some libraries swallow a cancellation, or turn it into an error of their own.
    while not task.cancelling():
        try:
            await step()
        except Exception as error:
            if not task.cancelling():
                await stumbles.note(error)
