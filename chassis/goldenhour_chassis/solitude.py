"""Spares an idle service most of its polling.

Workers poll for what nobody rings for: work that another replica left, a commit whose answer was lost, and what comes
due. A service's only replica, with a database that answers and nothing pending, has none of these.
"""

import asyncio
import time

DOUBT_SECONDS = 20
"""Longer than a dead replica's leases can outlast its last beat."""
LULL_SECONDS = 10
"""Even so it looks this often, for what a command or a person has written to the database."""


class Solitude:
    """Whether this process knows of everything that happens in its schema."""

    def __init__(self) -> None:
        self.alone = False
        """Whether its last beat found no other replica's."""
        self._doubted_until = 0.0
        self._lulls: list[Lull] = []

    @property
    def is_sure(self) -> bool:
        return self.alone and time.monotonic() >= self._doubted_until

    def doubt(self) -> None:
        """Another replica was heard, or a query's outcome is unknown."""
        self._doubted_until = time.monotonic() + DOUBT_SECONDS
        self.stir()

    def stir(self) -> None:
        """Something was committed, which ends the lull of every worker but the one that did it."""
        task = asyncio.current_task()
        for lull in self._lulls:
            if lull.worker is not task:
                lull.end()

    def lull(self) -> "Lull":
        self._lulls.append(Lull(self))
        return self._lulls[-1]


class Lull:
    """One worker's leave from polling. It looks only if `is_over()`, and calls `begin()` if nothing is pending."""

    def __init__(self, solitude: Solitude) -> None:
        self.worker: object = None
        self._solitude = solitude
        self._until = 0.0
        self._stirred = True

    def is_over(self) -> bool:
        if self._solitude.is_sure and time.monotonic() < self._until:
            return False
        self.worker, self._until, self._stirred = asyncio.current_task(), 0.0, False
        return True

    @property
    def may_begin(self) -> bool:
        """Not if something was committed during the look, which may have missed it."""
        return self._solitude.is_sure and not self._stirred

    def begin(self) -> None:
        if self.may_begin:
            self._until = time.monotonic() + LULL_SECONDS

    def end(self) -> None:
        self._until, self._stirred = 0.0, True
