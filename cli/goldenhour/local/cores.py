"""Keeps PostgreSQL and NATS off one core, for the services' event loop.

The system likes to run a server on the core of whoever has just sent it a query. With every service in one process
that stops them all, many times for each record: on two cores it costs about a quarter of the highest rate.
"""

import os
import random
import sys
from collections.abc import Iterator, Set
from contextlib import contextmanager, suppress


def all_but_one() -> Set[int] | None:
    """None where there is no choice. It is a random one, as several installs may share a machine."""
    if sys.platform != "linux" or len(cores := os.sched_getaffinity(0)) < 2:
        return None
    return cores - {random.choice(sorted(cores))}


@contextmanager
def starting_on(cores: Set[int] | None) -> Iterator[None]:
    """A process that this thread starts meanwhile keeps to them, as do its children."""
    if sys.platform != "linux" or cores is None:
        yield
        return
    usual = os.sched_getaffinity(0)
    with suppress(OSError):  # They may have been taken from us since.
        os.sched_setaffinity(0, cores)
    try:
        yield
    finally:
        with suppress(OSError):
            os.sched_setaffinity(0, usual)
