"""Open-loop load: work starts on a schedule whatever the answers do, and is timed from when it was due."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeVar

T = TypeVar("T")

STEP = 1.1


async def on_schedule(rate: float, seconds: float, work: Callable[[float], Coroutine[Any, Any, T]]) -> list[T]:
    """`work` is given the moment that it was due."""
    start, tasks = time.monotonic(), []
    for number in range(round(seconds * rate)):
        due = start + number / rate
        if due > time.monotonic():
            await asyncio.sleep(due - time.monotonic())
        tasks.append(asyncio.create_task(work(due)))
    return await asyncio.gather(*tasks)


async def flat_out(seconds: float, at_once: int, work: Callable[[float], Awaitable[object]]) -> float:
    """A closed loop's rate. It is only a first guess for `highest_rate`, and a warm-up."""
    start, done = time.monotonic(), 0

    async def one_after_another() -> None:
        nonlocal done
        while time.monotonic() < start + seconds:
            await work(time.monotonic())
            done += 1

    await asyncio.gather(*(one_after_another() for _ in range(at_once)))
    return done / (time.monotonic() - start)


async def highest_rate(guess: float, attempt: Callable[[float], Awaitable[T | None]]) -> tuple[float, T]:
    """Steps up or down by a tenth. `attempt` gives None for a rate that was not kept up with."""
    rate, result = guess, await attempt(guess)
    while result is not None:
        if (better := await attempt(rate * STEP)) is None:
            return rate, result
        rate, result = rate * STEP, better
    while result is None:
        rate /= STEP
        if rate < guess / 10:
            raise RuntimeError(f"It did not keep up with even {rate:.0f} a second.")
        result = await attempt(rate)
    return rate, result
