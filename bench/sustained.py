"""The highest rate of cards that a system keeps up with."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from bench import load
from bench.card_traffic import CardTraffic, Timing, arrival_ms

KEPT_UP_MS = 1000
"""A rate is kept up with if 99 cards in 100 arrive this soon after they were due."""


@dataclass(frozen=True)
class Sustained:
    rate: float
    timings: list[Timing]
    cpu_ms: dict[str, float]
    """For one card, by part."""


async def _nothing_behind() -> bool:
    return True


async def sustained(
    traffic: CardTraffic,
    seconds: float,
    *,
    at_once: int,
    warm_up: float = 3,
    cpu: Callable[[], Counter[str]] = Counter,
    catch_up: Callable[[], Awaitable[bool]] = _nothing_behind,
) -> Sustained:
    """`catch_up` waits for whatever else the cards have caused, and says whether that had kept up too."""

    async def one_card(due: float) -> Timing | None:
        try:
            return await traffic.one_card(due)
        except (ConnectionError, asyncio.IncompleteReadError):  # OpenHIM's workers sometimes crash, and come back.
            await asyncio.sleep(0.1)
            return None

    async def attempt(rate: float) -> Sustained | None:
        before = cpu()
        sent = await load.on_schedule(rate, seconds, one_card)
        timings = [timing for timing in sent if timing]
        used = cpu() - before
        kept_up = await catch_up() and len(timings) == len(sent) and arrival_ms(timings, 99) <= KEPT_UP_MS
        await asyncio.sleep(0.5)
        cpu_ms = {part: spent * 1000 / len(sent) for part, spent in used.items()}
        return Sustained(rate, timings, cpu_ms) if kept_up else None

    await load.flat_out(warm_up, at_once, one_card)
    guess = await load.flat_out(3, at_once, one_card)
    await catch_up()
    _, result = await load.highest_rate(guess, attempt)
    if traffic.unexpected:
        raise RuntimeError(f"{traffic.unexpected} cards arrived twice.")
    return result
