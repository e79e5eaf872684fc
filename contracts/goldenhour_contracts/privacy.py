"""How a patient's data is named when it is looked for, exported, held or erased."""

from typing import Literal
from uuid import UUID

from goldenhour_contracts.base import Message

RecordKind = Literal["visit", "call", "medical-record", "run", "stay"]


class RecordRef(Message):
    """One record at one site. A call can have several patients, so each medical record is a record of its own."""

    kind: RecordKind
    key: UUID
    """The visit's key, or the id of the call, the medical record or the admission, or the run's key."""
