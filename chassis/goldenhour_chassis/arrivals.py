"""An event as it has come from the bus. Services that share a process share the work of reading it."""

import asyncio
from collections.abc import Sequence
from typing import TypeVar, cast

from goldenhour_chassis import tombstones
from goldenhour_contracts.base import Envelope, Event

E = TypeVar("E", bound=Event)

SHARED_SECONDS = 1
SHARED_BYTES = 4_000_000


class Arrival:
    def __init__(self, envelope: Envelope, raw: bytes) -> None:
        self.envelope, self.raw = envelope, raw
        self._events: dict[type[Event], Event] = {}

    def event(self, kind: type[E]) -> E:
        """Other services may get the very same object, so a handler changes no list or dictionary in it."""
        if kind not in self._events:
            self._events[kind] = kind.model_validate(self.envelope.data)
        return cast(E, self._events[kind])

    def is_among(self, erased: Sequence[tuple[str, str]]) -> bool:
        """`erased` pairs events' keys with their `tombstones.filed_under`. Merely naming an erased record is not it."""
        it = self.envelope
        own = [stone for key, stone in erased if key == it.key]
        return bool(own) and tombstones.cover(own, it.site, it.type, it.key, self.raw)

    def emptied(self) -> bytes:
        """For a service to which only its number matters."""
        return self.envelope.model_copy(update={"data": {}}).model_dump_json().encode()


class _Recent:
    def __init__(self) -> None:
        self.arrivals: dict[bytes, Arrival] = {}
        self._bytes = 0

    def add(self, arrival: Arrival) -> None:
        if self._bytes > SHARED_BYTES:
            self._forget()
        if not self.arrivals:
            asyncio.get_running_loop().call_later(SHARED_SECONDS, self._forget)
        self.arrivals[arrival.raw] = arrival
        self._bytes += len(arrival.raw)

    def _forget(self) -> None:
        self.arrivals, self._bytes = {}, 0


_recent = _Recent()


def read(source: str, raw: bytes) -> Arrival:
    """Raises `ValueError`."""
    if (arrival := _recent.arrivals.get(raw)) is None:
        arrival = Arrival(Envelope.model_validate_json(raw), raw)
        _recent.add(arrival)
    envelope = arrival.envelope
    if envelope.source != source or "\x00" in envelope.key + envelope.site + envelope.type:
        raise ValueError("not an envelope of this source")
    return arrival
