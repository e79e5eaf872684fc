"""The newest parcels of calls and crews, as one transaction of the inbox has read and changed them.

Only the inbox's handlers write `records`, one at a time across replicas, so what was read stays true.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from goldenhour_chassis.database import Transaction
from goldenhour_contracts.base import Envelope, Event
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.crews import CrewSaved
from goldenhour_contracts.destinations import EmsCentralDestination
from goldenhour_ems_sync import store
from goldenhour_ems_sync.parcels import CardParcel, CrewParcel, Parcel


class Shelf:
    """Of one site."""

    def __init__(self) -> None:
        self._cards: dict[str, dict[int, CardParcel]] = {}
        self._crews: dict[str, CrewParcel | None] = {}
        self._destinations: dict[str, EmsCentralDestination] | None = None

    async def read(self, tx: Transaction, site: str, call_ids: Iterable[str], crew_ids: Iterable[str]) -> None:
        calls, crews = set(call_ids) - self._cards.keys(), set(crew_ids) - self._crews.keys()
        if calls or crews:
            self._cards |= {call_id: {} for call_id in calls}
            self._crews |= dict.fromkeys(crews)
            for parcel in await store.cards_and_crews(tx, site, list(calls), list(crews)):
                self._put(parcel)

    def cards(self, call_id: str) -> dict[int, CardParcel]:
        return dict(self._cards[call_id])

    def crews(self, crew_ids: Iterable[str]) -> dict[str, CrewParcel]:
        return {crew_id: crew for crew_id in crew_ids if (crew := self._crews[crew_id])}

    def _put(self, parcel: Parcel) -> None:
        if isinstance(parcel, CardParcel):
            self._cards[parcel.id][parcel.slot] = parcel
        elif isinstance(parcel, CrewParcel):
            self._crews[parcel.id] = parcel

    async def _revision(self, tx: Transaction, site: str, parcel: Parcel) -> int | None:
        if not isinstance(parcel, CardParcel | CrewParcel):
            return await store.revision(tx, site, parcel.name)
        known = self._cards[parcel.id].get(parcel.slot) if isinstance(parcel, CardParcel) else self._crews[parcel.id]
        return known.revision if known else None

    async def keep(self, tx: Transaction, site: str, parcel: Parcel) -> dict[str, EmsCentralDestination]:
        """Gives the destinations that are to get it: none if this revision or a later one is there already."""
        known = await self._revision(tx, site, parcel)
        if known is not None and known >= parcel.revision:
            return {}
        if self._destinations is None:
            self._destinations = await store.destinations(tx, site)
        store.keep(tx, site, parcel)
        self._put(parcel)
        return self._destinations


class _Shelves(dict[str, Shelf]):
    pass


async def shelf_with(tx: Transaction, site: str, call_ids: Iterable[str] = (), crew_ids: Iterable[str] = ()) -> Shelf:
    shelf = tx.notes(_Shelves).setdefault(site, Shelf())
    await shelf.read(tx, site, call_ids, crew_ids)
    return shelf


async def read_ahead(tx: Transaction, events: Sequence[tuple[Envelope, Event]]) -> None:
    wanted: dict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    for envelope, event in events:
        call_ids, crew_ids = wanted[envelope.site]
        if isinstance(event, CallSaved):
            call_ids.add(str(event.call.id))
            crew_ids.update(job.crew_id for job in event.call.assignments)
        elif isinstance(event, CrewSaved):
            crew_ids.add(event.crew.id)
    for site, (call_ids, crew_ids) in wanted.items():
        await shelf_with(tx, site, call_ids, crew_ids)
