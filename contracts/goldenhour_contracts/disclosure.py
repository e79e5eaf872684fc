"""What `admin` asks the other services about one patient, for a data-protection officer."""

from datetime import date
from typing import ClassVar, Literal
from uuid import UUID

from pydantic import ConfigDict, Field

from goldenhour_contracts.base import Line, Message, Moment, Slug
from goldenhour_contracts.privacy import RecordKind, RecordRef

_WITH_BYTES = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")


class AnswerPiece(Message):
    """Part of an answer's JSON, which may be larger than one NATS message."""

    model_config = _WITH_BYTES

    data: bytes
    size: int
    digest: str
    """With `size`, of the whole answer. If it changes between two pieces, the asker starts again."""


class PrivacyQuestion(Message):
    subject: ClassVar[str]

    site: Slug
    offset: int = Field(default=0, ge=0)
    """Where the wanted piece begins."""


class FoundRecord(RecordRef):
    """Enough to tell whose record it is, and nothing clinical."""

    at: Moment
    label: str = ""
    """What staff call it: a ticket or visit id, a call's number, a call sign, or a stay's number."""
    name: str = ""
    birth_date: date | None = None
    national_id: str = ""
    phones: list[str] = Field(default_factory=list)
    shared: bool = False
    """A call about several patients."""
    links: list[RecordRef] = Field(default_factory=list)


class FoundRecords(Message):
    records: list[FoundRecord]
    more: bool = False


class FindRecords(PrivacyQuestion):
    """The records that match, or that are or link to one of `near`. The pieces make up `FoundRecords`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.disclose.find"
    answer: ClassVar[type[Message]] = AnswerPiece

    text: Line = ""
    birth_date: date | None = None
    """With a text, it rules out only the records that have another date."""
    near: list[RecordRef] = Field(default_factory=list)


class Sending(Message):
    records: list[RecordRef]
    to: Literal["destination", "subscription", "linked-hospital"]
    name: str
    channel: str = ""
    """A destination's kind."""
    what: str
    """Such as `card`, `level`, `call`, `medical-record`, `admission` or `run`."""
    revision: int | None = None
    state: Literal["delivered", "rejected", "uncertain", "pending", "offered", "withdrawn"]
    """`rejected` reached the remote. `uncertain` was tried, and may have. `offered` was put where it could be read."""
    at: Moment


class Sendings(Message):
    sendings: list[Sending]


class ListSendings(PrivacyQuestion):
    """Who was sent these records. The pieces make up `Sendings`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.disclose.sendings"
    answer: ClassVar[type[Message]] = AnswerPiece

    records: list[RecordRef]


class EventCount(Message):
    count: int


class CountEvents(PrivacyQuestion):
    """How many events the service has saved, audit entries among them. The pieces make up `EventCount`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.disclose.count"
    answer: ClassVar[type[Message]] = AnswerPiece


class DisclosedFile(Message):
    model_config = _WITH_BYTES

    path: str
    """Made only of fixed words, numbers and keys."""
    content: bytes


class Withheld(Message):
    """What was left out, since it may be another patient's."""

    what: Literal["void-card", "patient-of-call", "adt-message"]
    id: str


class CardRevisionRef(Message):
    card_id: UUID
    revision: int


class Disclosed(Message):
    """No file means that there is no such record."""

    files: list[DisclosedFile] = Field(default_factory=list)
    withheld: list[Withheld] = Field(default_factory=list)
    printed: list[CardRevisionRef] = Field(default_factory=list)
    """The revisions among `files` that `pdf-render` has documents of."""
    registrations: list[UUID] = Field(default_factory=list)
    """The keys of the hospital's own visits that this one turned out to be."""


class DiscloseRecord(PrivacyQuestion):
    """All that the owner keeps of a record. The pieces make up `Disclosed`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.disclose.record"
    answer: ClassVar[type[Message]] = AnswerPiece

    record: RecordRef
    among: list[RecordRef]
    """All the records that are this patient's."""
    with_void_cards: bool = False


class DiscloseDocuments(PrivacyQuestion):
    """A card revision's PDF and ECG picture. The pieces make up `Disclosed`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.disclose.documents"
    answer: ClassVar[type[Message]] = AnswerPiece

    of: CardRevisionRef


class DiscloseAdt(PrivacyQuestion):
    """The ADT messages about the patient of these stays and registrations. The pieces make up `Disclosed`."""

    subject: ClassVar[str] = "goldenhour.ask.{service}.disclose.adt"
    answer: ClassVar[type[Message]] = AnswerPiece

    stays: list[UUID]
    registrations: list[UUID]


def keys_of(records: list[RecordRef], kind: RecordKind) -> list[UUID]:
    return [record.key for record in records if record.kind == kind]
