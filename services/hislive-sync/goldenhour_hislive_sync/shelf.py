"""Stays and their newest parcels, as one transaction of the inbox has read and changed them.

Only the inbox's handlers write them, one at a time across replicas, so what was read stays true.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from uuid import UUID

from goldenhour_chassis.database import Transaction
from goldenhour_contracts.admissions import Admission, AdmissionSaved
from goldenhour_contracts.base import Envelope, Event
from goldenhour_contracts.beds import Bed, BedChanged, Ward
from goldenhour_hislive_sync import store
from goldenhour_hislive_sync.items.people import national_code
from goldenhour_hislive_sync.parcels import BedParcel, Parcel
from goldenhour_hislive_sync.store import Stay


class Shelf:
    """Of one site."""

    def __init__(self, tx: Transaction, site: str) -> None:
        self._tx, self._site = tx, site
        self._stays: dict[UUID, Stay | None] = {}
        self._parcels: dict[tuple[str, str], Parcel] = {}
        """In the order of their keeping."""
        self._revisions: dict[UUID | str, int] = {}
        """Of wards and beds. The stored one is at least this."""
        self._links: list[str] | None = None

    async def read_stays(self, stay_ids: Iterable[UUID]) -> None:
        if wanted := list(set(stay_ids) - self._stays.keys()):
            self._stays |= dict.fromkeys(wanted) | await store.stays(self._tx, self._site, wanted)
            for parcel in await store.of_stays(self._tx, self._site, wanted):
                self._put(parcel)

    async def read_places(self, changes: Sequence[BedChanged]) -> None:
        if changes:
            wards, beds = list({it.ward.id for it in changes}), list({it.bed.id for it in changes})
            self._revisions |= await store.revisions(self._tx, self._site, wards, beds)

    async def links(self) -> list[str]:
        if self._links is None:
            self._links = await store.lock_links(self._tx, self._site)
        return self._links

    def _may_be_news(self, place: Ward | Bed) -> bool:
        if self._revisions.get(place.id, -1) >= place.revision:
            return False
        self._revisions[place.id] = place.revision
        return True

    async def keep_ward(self, ward: Ward) -> bool:
        """Whether it is news."""
        return self._may_be_news(ward) and await store.keep_ward(self._tx, self._site, ward)

    async def keep_bed(self, bed: Bed) -> None:
        if self._may_be_news(bed):
            await store.keep_bed(self._tx, self._site, bed)

    async def stay(self, stay_id: UUID) -> Stay:
        """Raises if the stay's own event was set aside, so that this one is set aside too."""
        await self.read_stays([stay_id])
        if (stay := self._stays[stay_id]) is None:
            raise LookupError("unknown stay")
        return stay

    async def keep_stay(self, stay: Admission) -> int | None:
        """Gives its generation, or None if this revision or a later one is there already."""
        await self.read_stays([stay.id])
        old, code, generation = self._stays[stay.id], national_code(stay.patient), 0
        if old:
            if old.revision >= stay.revision:
                return None
            generation = old.generation + (old.national_code != code and stay.status != "cancelled")
        new = self._stays[stay.id] = Stay(stay.revision, generation, code, stay.status)
        store.keep_stay(self._tx, self._site, stay.id, new)
        return generation

    async def of_stay(self, stay_id: UUID) -> list[Parcel]:
        await self.read_stays([stay_id])
        return [parcel for parcel in self._parcels.values() if parcel.stay == stay_id]

    def keep(self, parcel: Parcel) -> None:
        store.keep(self._tx, self._site, parcel)
        self._put(parcel)

    def _put(self, parcel: Parcel) -> None:
        record = parcel.kind, parcel.bed.id if isinstance(parcel, BedParcel) else parcel.name
        self._parcels.pop(record, None)
        self._parcels[record] = parcel


class _Shelves(dict[str, Shelf]):
    pass


def shelf_of(tx: Transaction, site: str) -> Shelf:
    shelves = tx.notes(_Shelves)
    if site not in shelves:
        shelves[site] = Shelf(tx, site)
    return shelves[site]


async def read_ahead(tx: Transaction, events: Sequence[tuple[Envelope, Event]]) -> None:
    by_site: dict[str, list[Event]] = defaultdict(list)
    for envelope, event in events:
        by_site[envelope.site].append(event)
    for site, own in by_site.items():
        changes = [event for event in own if isinstance(event, BedChanged)]
        saved = [event.admission.id for event in own if isinstance(event, AdmissionSaved)]
        await shelf_of(tx, site).read_places(changes)
        await shelf_of(tx, site).read_stays([*saved, *(it.admission_id for it in changes if it.admission_id)])
