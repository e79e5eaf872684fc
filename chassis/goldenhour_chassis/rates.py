"""How often one credential or address may ask. It is counted in memory, so each replica counts for itself."""

import math
import time
from collections.abc import Callable, Hashable
from itertools import islice

from starlette.types import Scope

from goldenhour_chassis.errors import TooManyRequests

BURST_SECONDS = 10
"""So many seconds' worth may come at once, as when a tablet that was offline sends its queue."""
MOST_REMEMBERED = 50_000


class Rate:
    """Keeps one number for each caller: the time at which its requests so far are paid for."""

    def __init__(self, per_second: int, clock: Callable[[], float] = time.monotonic) -> None:
        """0 is no limit."""
        self._per_second, self._clock = per_second, clock
        self._paid_at: dict[Hashable, float] = {}

    def count(self, caller: Hashable) -> None:
        """Raises `TooManyRequests`. A refused request is not counted, so waiting always helps."""
        if not self._per_second:
            return
        now = self._clock()
        paid_at = max(self._paid_at.get(caller, now), now) + 1 / self._per_second
        if (early := paid_at - now - BURST_SECONDS) > 1e-6:
            detail = f"At most {self._per_second:,} requests a second are taken. Send the same request again."
            raise TooManyRequests("too-many-requests", detail, headers={"Retry-After": str(math.ceil(early))})
        self._paid_at[caller] = paid_at
        if len(self._paid_at) > MOST_REMEMBERED:
            owing = ((who, at) for who, at in reversed(self._paid_at.items()) if at > now)
            self._paid_at = dict(islice(owing, MOST_REMEMBERED // 2))


def address_of(scope: Scope) -> str:
    return str((scope.get("client") or [""])[0])
