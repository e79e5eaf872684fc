"""The rules of a rendering job: which lane it takes, how it is retried, and what it announces."""

from base64 import b64encode
from dataclasses import dataclass
from typing import Literal
from uuid import UUID

from goldenhour_contracts.cards import Card
from goldenhour_contracts.documents import PART_BYTES, DocumentKind, DocumentRendered

Layout = Literal["full", "plain", "bare"]
"""`plain` is a list without boxes or drawings. `bare` is that list with only one font, and codes for the rest."""

Documents = dict[DocumentKind, bytes]

SLOW_CHARACTERS, SLOW_ECG_SECONDS = 10_000, 60
MAX_PAUSE_SECONDS = 60


@dataclass(frozen=True)
class Job:
    id: int
    site_id: str
    card_id: UUID
    revision: int
    visit_key: UUID
    card: str
    site: str
    """Both as JSON: reading a large card is work for the thread."""
    journey_id: UUID | None
    traceparent: str | None
    attempts: int
    """With this one."""
    card_number: int | None = None


def is_slow(card: Card) -> bool:
    characters = sum(len(story) for _, story in card.history)
    seconds = len(card.ecg.samples) / card.ecg.sample_rate if card.ecg else 0
    return characters > SLOW_CHARACTERS or seconds > SLOW_ECG_SECONDS


def layout_for(attempt: int) -> Layout:
    """A document is for good, so a restart or two in mid-render must not cost a card its usual layout."""
    return "full" if attempt <= 3 else "plain" if attempt <= 5 else "bare"


def pause_after(attempt: int) -> float:
    return min(0.25 * 2.0 ** min(attempt - 1, 10), MAX_PAUSE_SECONDS)


def events(job: Job, documents: Documents) -> list[DocumentRendered]:
    """The PDF comes last, so whoever has the whole PDF has the ECG picture too."""
    announced = []
    for kind in sorted(documents, key=lambda kind: kind == "pdf"):
        starts = range(0, len(documents[kind]), PART_BYTES)
        announced += [
            DocumentRendered(
                visit_key=job.visit_key,
                card_id=job.card_id,
                revision=job.revision,
                kind=kind,
                card_number=job.card_number,
                part=part,
                parts=len(starts),
                content=b64encode(documents[kind][start : start + PART_BYTES]).decode(),
            )
            for part, start in enumerate(starts, 1)
        ]
    return announced
