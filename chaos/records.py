"""What a kind of record must say to join a run: how to make it, and how to recognise it."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from chaos.checker import Version

SITE = "chaos"
CENTRAL, GATEWAY = "central", "gateway"
"""The destinations that are not channels of the sandbox hospital."""
FEED = "MLLP"
"""The method of a write that is an ADT message. Its path is the control id."""


class Refused(Exception):
    """A valid request got an answer that tells a client not to try again."""


@dataclass(frozen=True)
class Write:
    """One record: a request that is safe to repeat."""

    service: str
    path: str
    """May name a field of an earlier answer in its story, as in `{visit_key}`."""
    body: Mapping[str, Any]
    """A value that is only such a name is filled in too."""
    owes: Sequence[Version]
    """What must arrive once it is acknowledged, in order."""
    method: str = "PUT"
    replaceable: bool = False
    """While it waits, its correction may take its place."""
    also_ordered_by: Mapping[Version, str] = field(default_factory=dict)
    patient: bool = False
    """Never abandoned: a frozen replica that carried it out late would undo the story's next write."""
    awaits_event: bool = False
    """A 404 means that another service's event is still on its way, so it is asked again."""


@dataclass(frozen=True)
class Destination:
    channel: str
    """The sandbox's name for it, and ours."""
    needs: Sequence[str]
    """The services on a record's way there."""
    recognise: Callable[[Mapping[str, Any]], tuple[str, str, str]]
    """From the values that arrived: the key, record and mark of a `Version`."""
    fields: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


Answered = Sequence[tuple[Write, Any]]
"""Acknowledged writes, each with its answer's body."""
Read = Callable[[str], Awaitable[Any]]
"""Gets a path's body."""


@dataclass(frozen=True)
class Kept:
    """For records that go to no destination, and are read back from their service at the end."""

    service: str
    judge: Callable[[Answered, Read], Awaitable[dict[str, list[str]]]]
    """Gives what broke each rule."""
    site: str = SITE
    also: Sequence[str] = ()
    """Other services whose writes it must show."""

    def covers(self, write: Write) -> bool:
        return write.service in (self.service, *self.also) and f"/{self.site}/" in write.path


@dataclass(frozen=True)
class Kind:
    story: Callable[[Random], list[Write]]
    """The writes of one key, which a client makes one after another."""
    destinations: Sequence[Destination]
    beside: Sequence[str] = ()
    """Services that run with it and are hit, though no record passes through them."""
    set_up: Sequence[Write] = ()
    kept: Kept | None = None

    @property
    def services(self) -> set[str]:
        keepers = [self.kept.service, *self.kept.also] if self.kept else []
        return {"admin", *self.beside, *keepers, *(name for each in self.destinations for name in each.needs)}
