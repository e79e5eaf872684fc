"""The events of `pdf-render`."""

from typing import ClassVar, Literal
from uuid import UUID

from goldenhour_contracts.base import Event

DocumentKind = Literal["pdf", "ecg"]

PART_BYTES = 600_000
"""A longer document travels in several events, so that no size of PDF can outgrow the bus."""


class DocumentRendered(Event):
    """A card revision's PDF, or its ECG strip as a PNG, is ready."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.pdf-render.document-rendered"

    visit_key: UUID
    card_id: UUID
    revision: int
    kind: DocumentKind
    part: int = 1
    parts: int = 1
    content: str
    """This part's bytes in base64."""
    card_number: int | None = None
    """The number of the `card-saved` event that it was made from."""

    @property
    def order_key(self) -> str:
        return str(self.visit_key)
