"""What a run of ADT messages has read ahead, kept current by its own writes. The site's lock keeps it true.

A reader that finds no shelf, or nothing on it, asks the database.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from goldenhour_bed_status.wards.states import Slot
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.admissions import Admission, PatientRegistered, Placement
from goldenhour_formats.hl7.adt import Location


@dataclass
class StayRow:
    hospital_id_key: str
    issuer_key: str
    from_card: list[str]
    digests: list[str]
    body: str

    @cached_property
    def stay(self) -> Admission:
        return Admission.model_validate_json(self.body)


class VisitRow(NamedTuple):
    hospital_id_key: str
    issuer_key: str
    visit: PatientRegistered


@dataclass
class Shelf:
    patients: set[str] = field(default_factory=set)
    """Keys of the hospital's ids whose every stay and visit is here, and whom no stay without such an id may mean."""
    stays: dict[UUID, StayRow] = field(default_factory=dict)
    visits: dict[UUID, VisitRow] = field(default_factory=dict)
    untriaged: set[tuple[str, str]] = field(default_factory=set)
    """Visit numbers with national ids, of which triage knows neither."""
    beds_at: dict[Location, str | None] = field(default_factory=dict)
    slots: dict[str, Slot] = field(default_factory=dict)
    left_at: dict[str, datetime] = field(default_factory=dict)
    """When each bed's last patient left, or `left_since` if that is later."""
    left_since: datetime | None = None
    _unsent: dict[str, list[Sequence[object]]] = field(default_factory=lambda: defaultdict(list))

    def note_placements(self, before: Iterable[Placement], now: Sequence[Placement]) -> None:
        for place in before:
            if place.until and place not in now:
                self.left_at.pop(place.bed_id, None)
        for place in now:
            if place.until and place.until > place.since and place.bed_id in self.left_at:
                self.left_at[place.bed_id] = max(self.left_at[place.bed_id], place.until)

    def hold_back(self, query: str, args: Sequence[object]) -> None:
        self._unsent[query].append(args)

    def send(self, tx: Transaction) -> None:
        while self._unsent:
            query, rows = self._unsent.popitem()
            for row in rows:
                tx.write(query, *row)


class _Open:
    shelf: Shelf | None = None


def shelf_of(db: Queries) -> Shelf | None:
    return db.notes(_Open).shelf if isinstance(db, Transaction) else None


@contextmanager
def using(tx: Transaction, shelf: Shelf) -> Iterator[None]:
    """Only inside a savepoint that any failure rolls back."""
    opened = tx.notes(_Open)
    opened.shelf = shelf
    try:
        yield
        if shelf_of(tx) is not shelf:
            raise RuntimeError("an inner savepoint failed, and the shelf still holds its changes")
        shelf.send(tx)
    finally:
        opened.shelf = None


def write_in_bulk(tx: Transaction, query: str, *args: object) -> None:
    """With a shelf, all rows of a query go in one round trip, at the end. They keep only their own order."""
    if shelf := shelf_of(tx):
        shelf.hold_back(query, args)
    else:
        tx.write(query, *args)
