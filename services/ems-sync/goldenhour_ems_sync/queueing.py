"""Queues dispatch's records for each of the site's central databases."""

from collections.abc import Mapping
from datetime import datetime
from functools import partial

from goldenhour_chassis.courier.ledger import REMOVED, Ledger, Target
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.inbox import Inbox
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.crews import CrewSaved
from goldenhour_contracts.destinations import EmsCentralDestination
from goldenhour_contracts.medical_records import MedicalRecordSaved
from goldenhour_contracts.registers import (
    DictionarySaved,
    EquipmentSaved,
    FacilitySaved,
    StaffingSaved,
    StaffSaved,
    VehicleSaved,
)
from goldenhour_contracts.settings import DestinationChanged
from goldenhour_ems_sync import planning, store
from goldenhour_ems_sync.parcels import CardParcel, EntryKind, EntryParcel, MedicalParcel, Parcel, lacking, unpack
from goldenhour_ems_sync.shelf import read_ahead, shelf_with

EntrySaved = FacilitySaved | StaffSaved | VehicleSaved | EquipmentSaved | StaffingSaved

_ENTRY_EVENTS: Mapping[EntryKind, type[EntrySaved]] = {
    "facility": FacilitySaved,
    "staff": StaffSaved,
    "vehicle": VehicleSaved,
    "equipment": EquipmentSaved,
    "staffing": StaffingSaved,
}
_OF_RECORD = "select from deliveries where (site, record, destination) = (records.site, records.name, $2)"


class Queueing:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def listen(self, inbox: Inbox) -> None:
        for kind, event in _ENTRY_EVENTS.items():
            inbox.on(event, partial(self._entry_saved, kind))
        inbox.read_ahead(read_ahead)
        inbox.on(CrewSaved, self._crew_saved)
        inbox.on(CallSaved, self._call_saved)
        inbox.on(MedicalRecordSaved, self._medical_record_saved)
        inbox.on(DictionarySaved, self._dictionary_saved)
        inbox.on(DestinationChanged, self._destination_changed)

    async def _entry_saved(self, kind: EntryKind, tx: Transaction, envelope: Envelope, event: EntrySaved) -> None:
        value = event.value.model_dump(mode="json")
        await self._take(tx, envelope, EntryParcel(kind=kind, id=event.id, revision=event.revision, value=value))

    async def _crew_saved(self, tx: Transaction, envelope: Envelope, event: CrewSaved) -> None:
        before = (await shelf_with(tx, envelope.site, crew_ids=[event.crew.id])).crews([event.crew.id])
        await self._take(tx, envelope, planning.crew_parcel(event.crew, before.get(event.crew.id)))

    async def _call_saved(self, tx: Transaction, envelope: Envelope, event: CallSaved) -> None:
        crew_ids = [job.crew_id for job in event.call.assignments]
        shelf = await shelf_with(tx, envelope.site, [str(event.call.id)], crew_ids)
        before, crews = shelf.cards(str(event.call.id)), shelf.crews(crew_ids)
        teams = {crew_id: it.team for crew_id, it in crews.items()}
        for parcel in planning.card_parcels(event.call, event.step, before, teams):
            # A destination that came later has no ended crews and no closed cards, until something needs them.
            needed = [it.name for it in crews.values() if not it.current]
            await self._take(tx, envelope, parcel, needed + ([before[0].name] if parcel.slot and 0 in before else []))

    async def _medical_record_saved(self, tx: Transaction, envelope: Envelope, event: MedicalRecordSaved) -> None:
        record = event.record
        cards = (await shelf_with(tx, envelope.site, [str(record.call_id)])).cards(str(record.call_id))
        crew = cards[record.job.slot].crew if record.job.slot in cards else None
        parcel = MedicalParcel(
            id=str(record.id),
            call_id=record.call_id,
            slot=record.job.slot,
            revision=record.revision,
            current=False,
            record=record,
            card_job=crew.assignment_id if crew else record.assignment_id,
            walk_in=any(card.content.walk_in for card in cards.values()),
        )
        crews = [f"crew:{card.crew.crew_id}" for card in cards.values() if card.crew]
        await self._take(tx, envelope, parcel, crews + [card.name for card in cards.values()])

    async def _dictionary_saved(self, tx: Transaction, envelope: Envelope, event: DictionarySaved) -> None:
        await store.keep_dictionary(tx, envelope.site, event)
        await self._try_stopped_again(tx, envelope.site)

    async def _destination_changed(self, tx: Transaction, envelope: Envelope, event: DestinationChanged) -> None:
        if not isinstance(event.value, EmsCentralDestination):
            return
        await self._try_stopped_again(tx, envelope.site, event.name)
        site, to = envelope.site, {event.name: event.value}
        # A call goes whole or not at all: with its closed cards, its medical records and the crews that they name.
        rows = await tx.fetch(
            f"""with wanted as materialized (
                    select name, call_id from records where site = $1 and (current or exists ({_OF_RECORD})))
                select parcel from records
                where site = $1 and (name in (select name from wanted) or call_id in (select call_id from wanted))
                  and not exists ({_OF_RECORD} and revision = records.revision and (state, reason) <> ('dismissed', $3))
                order by array_position('{{facility,staff,vehicle,crew,call}}', kind), name""",
            *(site, event.name, REMOVED),
        )
        missed = [unpack(row["parcel"]) for row in rows]
        for parcel in missed:
            await self._queue(tx, site, parcel, to, envelope.time)
        crews = [f"crew:{it.crew.crew_id}" for it in missed if isinstance(it, CardParcel) and it.crew]
        await self._queue_if_never_sent(tx, site, crews, to, envelope.time)

    async def _try_stopped_again(self, tx: Transaction, site: str, destination: str | None = None) -> None:
        """A label, an envelope or a default may have been what was wrong. A removal must cost a card no stage."""
        await self._ledger.lock_links(tx, site)
        rows = await tx.fetch(
            """select id from deliveries where site = $1 and destination = coalesce($2, destination)
               and (state in ('parked', 'held') and (not awaits_ids or $2 is not null)
                    or $2 is not null and stage and (state, reason) = ('dismissed', $3)) for update""",
            *(site, destination, REMOVED),
        )
        await self._ledger.retry_locked(tx, site, [row["id"] for row in rows])

    async def _take(self, tx: Transaction, envelope: Envelope, parcel: Parcel, needed: list[str] | None = None) -> None:
        site = envelope.site
        shelf = await shelf_with(tx, site)
        if not (destinations := await shelf.keep(tx, site, parcel)):
            return
        await self._ledger.lock_links(tx, site)
        await self._queue_if_never_sent(tx, site, needed or [], destinations, envelope.time)
        await self._queue(tx, site, parcel, destinations, envelope.time)

    async def _queue_if_never_sent(
        self, tx: Transaction, site: str, needed: list[str], to: Mapping[str, EmsCentralDestination], saved_at: datetime
    ) -> None:
        for name, destination in to.items() if needed else ():
            for row in await tx.fetch(
                f"select parcel from records where site = $1 and name = any($3) and not exists ({_OF_RECORD})",
                *(site, name, needed),
            ):
                await self._queue(tx, site, unpack(row["parcel"]), {name: destination}, saved_at)

    async def _queue(
        self, tx: Transaction, site: str, parcel: Parcel, to: Mapping[str, EmsCentralDestination], saved_at: datetime
    ) -> None:
        await self._ledger.queue(
            tx,
            site,
            key=parcel.name,
            record=parcel.name,
            revision=parcel.revision,
            parcel=parcel,
            targets=[
                Target(name, it.kind, held=lacking(parcel.draft(await store.wording(tx, site, it))))
                for name, it in to.items()
            ],
            saved_at=saved_at,
            cause=str(parcel.call_id) if parcel.call_id else None,
            stage=isinstance(parcel, CardParcel),
            again=True,
        )
