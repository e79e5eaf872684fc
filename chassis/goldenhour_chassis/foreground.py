"""Lets work that nobody waits for step aside while a new record passes through this process."""

import asyncio
import time

STEP_SECONDS = 0.012
"""How long a record may take from one `note` to the next."""
LONGEST_SECONDS = 0.08
"""When new records follow each other for longer, the rest must go on beside them."""

_since = _until = 0.0


def note() -> None:
    """A new record is under way."""
    global _since, _until
    now = time.monotonic()
    if now > _until:
        _since = now
    _until = now + STEP_SECONDS


async def step_aside() -> None:
    while (left := min(_until, _since + LONGEST_SECONDS) - time.monotonic()) > 0:  # noqa: ASYNC110 (the clock ends it)
        await asyncio.sleep(max(left, 0.001))
