"""How an erasure travels. These messages hold keys, and nothing about a patient."""

from typing import ClassVar, Literal
from uuid import UUID

from pydantic import Field

from goldenhour_contracts.base import Event, Message, Moment
from goldenhour_contracts.privacy import RecordKind, RecordRef

ERASURE_KEY = "erasure"

OWNERS: dict[RecordKind, str] = {
    "visit": "triage",
    "call": "dispatch",
    "medical-record": "dispatch",
    "run": "hospital-finder",
    "stay": "bed-status",
}

TombstoneKind = Literal[RecordKind, "offer", "registration", "handover"]


class Tombstone(Message):
    """An erased record, or something that went with one: an ambulance's offer, a registration, a handed-over call."""

    kind: TombstoneKind
    key: UUID
    call_id: UUID | None = None
    """Of a medical record, whose events have their call's key."""


class ErasureOrdered(Event):
    """One round of an erasure. The first names records to their owners; later ones name what has gone to everyone."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.admin.erasure-ordered"

    erasure_id: UUID
    round: int
    records: list[RecordRef] = Field(default_factory=list)
    """The owner erases each, unless it is in use by now."""
    untouched_since: Moment | None = None
    """Set by retention: a record that has changed since then stays."""
    tombstones: list[Tombstone] = Field(default_factory=list)
    """Every service erases its copies of these."""

    @property
    def order_key(self) -> str:
        return ERASURE_KEY


class ErasureConfirmed(Event):
    """A service has carried out one round of an erasure."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.{service}.erasure-confirmed"

    erasure_id: UUID
    round: int
    kept: list[RecordRef] = Field(default_factory=list)
    """Its own records that had come into use again."""
    tombstones: list[Tombstone] = Field(default_factory=list)
    """Its own records that it has erased, and what it knows to go with anything erased."""

    @property
    def order_key(self) -> str:
        return ERASURE_KEY


class EventErased(Event):
    """Stands in for an event about an erased record, so that its source's numbers have no gap."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.{service}.event-erased"


class Standing(Message):
    """What a service knows of one of its records."""

    record: RecordRef
    part_of: list[RecordRef] = Field(default_factory=list)
    """A medical record's call; a run's call and medical record."""
    in_use: bool = False
    changed_at: Moment


class Standings(Message):
    records: list[Standing] = Field(default_factory=list)
    """Its own among those asked about, and their parts."""
    needed: list[RecordRef] = Field(default_factory=list)
    """Other services' records that it still works with, such as the visit of a patient in a bed."""
    erased: list[RecordRef] = Field(default_factory=list)
    unsent: list[UUID] = Field(default_factory=list)
    """The keys with an event or a delivery that has not reached its end."""


class AskStandings(Message):
    """Whether these records could be erased. It changes nothing. The answer is `Standings`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.standings"
    answer: ClassVar[type[Message]] = Standings

    site: str
    records: list[RecordRef]


class EndedRecords(Message):
    records: list[RecordRef]


class AskEnded(Message):
    """A page of the records that ended before a time, in the order of their keys. The answer is `EndedRecords`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.ended"
    answer: ClassVar[type[Message]] = EndedRecords

    site: str
    before: Moment
    after_key: UUID = UUID(int=0)
    limit: int = Field(default=50, ge=1, le=200)
