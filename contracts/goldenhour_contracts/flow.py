"""Who consumes whose events, and the requests by which they stay in step."""

from collections.abc import Mapping
from typing import ClassVar

from pydantic import Field

from goldenhour_contracts.base import Envelope, Message

_OTHERS: Mapping[str, tuple[str, ...]] = {
    "triage": ("admin", "bed-status", "hospital-finder"),
    "pdf-render": ("admin", "triage"),
    "his-exporter": ("admin", "triage", "pdf-render"),
    "warehouse-exporter": ("admin", "triage", "pdf-render"),
    "dispatch": ("admin", "ems-sync", "heartbeat", "hospital-finder"),
    "ems-sync": ("admin", "dispatch"),
    "heartbeat": ("admin",),
    "bed-status": ("admin", "triage"),
    "hospital-finder": (
        "admin",
        "dispatch",
        "triage",
        "bed-status",
        # for the state of each report on a journey
        "his-exporter",
        "warehouse-exporter",
        "ems-sync",
        "hislive-sync",
    ),
    "hislive-sync": ("admin", "bed-status"),
}
SOURCES: Mapping[str, tuple[str, ...]] = {"admin": tuple(_OTHERS), **_OTHERS}
"""Each consumer's sources. It is fixed, so a source keeps events even for a consumer that has never started.
`admin` consumes every other service, for the audit trail."""


def consumers_of(source: str) -> tuple[str, ...]:
    return tuple(consumer for consumer, sources in SOURCES.items() if source in sources)


class Progress(Message):
    applied: int


class Announce(Message):
    """A source tells a consumer its latest number. The answer is the consumer's `Progress`."""

    subject: ClassVar[str] = "goldenhour.ask.{consumer}.announce.{source}"
    answer: ClassVar[type[Message]] = Progress

    latest: int = Field(ge=0)
    wait_seconds: float = Field(default=0, ge=0, le=10)
    """How long the consumer may take to reach `latest` before it answers."""


class Refilled(Message):
    through: int
    """These are all the events that the source still has up to this number."""
    envelopes: list[Envelope]


class Refill(Message):
    """A consumer asks for events that it has missed. The answer is `Refilled`, with as many as fit."""

    subject: ClassVar[str] = "goldenhour.ask.{source}.refill"
    answer: ClassVar[type[Message]] = Refilled

    after: int = Field(ge=0)
