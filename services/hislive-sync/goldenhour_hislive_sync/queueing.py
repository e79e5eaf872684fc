"""Queues bed-status's records for each of the site's gateways."""

from collections.abc import Iterable

from goldenhour_chassis import tombstones
from goldenhour_chassis.courier.ledger import REMOVED, Ledger, Target
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.inbox import Inbox
from goldenhour_contracts.admissions import AdmissionSaved, ExaminationSaved
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.beds import BedChanged, BedSaved, Ward, WardSaved
from goldenhour_contracts.destinations import HisLiveDestination
from goldenhour_contracts.settings import DestinationChanged
from goldenhour_hislive_sync import planning, releasing, store
from goldenhour_hislive_sync.parcels import BedParcel, ExaminationParcel, Parcel, bed_key, unpack
from goldenhour_hislive_sync.shelf import read_ahead, shelf_of

_SENT = "select from deliveries where (site, record, destination) = (records.site, records.name, $2)"
_MISSED = f"""
    select parcel from records
    where site = $1 and {{which}} and (not withdrawn or exists ({_SENT}))
      and not exists ({_SENT} and revision = records.revision and (state, reason) <> ('dismissed', '{REMOVED}'))
    order by not withdrawn,
             kind = 'bed' or (select status in ('waiting', 'in_bed') from stays where (site, id) = ($1, stay)),
             not withdrawn and kind <> 'admission', place"""
"""The records whose newest revision a destination has not been given. A withdrawal is only for one that had it.
Stays that are over come first, so that a patient's discharge is ahead of the next admission."""


class Queueing:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def listen(self, inbox: Inbox) -> None:
        inbox.read_ahead(read_ahead)
        inbox.on(WardSaved, self._ward_saved)
        inbox.on(BedSaved, self._bed_saved)
        inbox.on(BedChanged, self._bed_changed)
        inbox.on(AdmissionSaved, self._admission_saved)
        inbox.on(ExaminationSaved, self._examination_saved)
        inbox.on(DestinationChanged, self._destination_changed)

    async def _ward_saved(self, tx: Transaction, envelope: Envelope, event: WardSaved) -> None:
        await self._keep_ward(tx, envelope.site, event.ward)

    async def _keep_ward(self, tx: Transaction, site: str, ward: Ward) -> None:
        shelf = shelf_of(tx, site)
        if await shelf.keep_ward(ward) and await shelf.links():
            beds = await tx.fetch("select id from beds where (site, ward_id) = ($1, $2)", site, ward.id)
            await releasing.of_ward(tx, self._ledger, site, [bed_key(row["id"]) for row in beds])

    async def _bed_saved(self, tx: Transaction, envelope: Envelope, event: BedSaved) -> None:
        site, bed, shelf = envelope.site, event.bed, shelf_of(tx, envelope.site)
        await self._keep_ward(tx, site, event.ward)
        await shelf.keep_bed(bed)
        before = await store.of_bed(tx, site, bed.id)
        if before and bed.revision < before.bed.revision:
            return
        if before and await shelf.links():
            await releasing.of_ward(tx, self._ledger, site, [bed_key(bed.id)])
        # The gateway has no other way to hear of a new free bed, or of one that is gone.
        if before is None or before.bed.retired != bed.retired:
            state = "out_of_service" if bed.retired else bed.state
            bed = bed.model_copy(update={"state": state, "since": envelope.time if before else bed.since})
            parcel = BedParcel(stay=None, change=envelope.id, bed=bed, ward=event.ward)
            if before and before.bed.state == state:
                shelf.keep(before.model_copy(update={"bed": bed}))
            else:
                await self._take_bed(tx, envelope, parcel)

    async def _bed_changed(self, tx: Transaction, envelope: Envelope, event: BedChanged) -> None:
        site, shelf = envelope.site, shelf_of(tx, envelope.site)
        await self._keep_ward(tx, site, event.ward)
        await shelf.keep_bed(event.bed)
        try:
            generation = (await shelf.stay(event.admission_id)).generation if event.admission_id else 0
        except LookupError:
            if not (event.admission_id and await tombstones.is_erased(tx, site, "stay", event.admission_id)):
                raise
            if event.bed.state not in ("ready", "out_of_service"):
                return  # It could be reported only with her admission.
            event, generation = event.model_copy(update={"admission_id": None}), 0
        parcel = BedParcel(
            stay=event.admission_id, generation=generation, change=event.id, bed=event.bed, ward=event.ward
        )
        await self._take_bed(tx, envelope, parcel)

    async def _take_bed(self, tx: Transaction, envelope: Envelope, parcel: BedParcel) -> None:
        shelf = shelf_of(tx, envelope.site)
        shelf.keep(parcel)
        for destination in await shelf.links():
            await releasing.waiting_on_bed(tx, self._ledger, envelope.site, destination, parcel.second_key)
            await self._queue(tx, envelope, destination, [parcel])

    async def _admission_saved(self, tx: Transaction, envelope: Envelope, event: AdmissionSaved) -> None:
        stay, shelf = event.admission, shelf_of(tx, envelope.site)
        if (generation := await shelf.keep_stay(stay)) is None:
            return
        for parcel in planning.stay_parcels(stay, generation, await shelf.of_stay(stay.id)):
            shelf.keep(parcel)
        for destination in await shelf.links():
            await self._queue_missed(tx, envelope, destination, "stay = $3", stay.id)

    async def _examination_saved(self, tx: Transaction, envelope: Envelope, event: ExaminationSaved) -> None:
        site, exam, shelf = envelope.site, event.examination, shelf_of(tx, envelope.site)
        stay = await shelf.stay(exam.admission_id)
        parcel = planning.examination_parcel(exam, stay.generation, stay_cancelled=stay.status == "cancelled")
        if isinstance(before := await store.named(tx, site, parcel.name), ExaminationParcel):
            if before.examination.revision >= exam.revision:
                return
            parcel = parcel.model_copy(update={"revision": before.revision + 1})
        shelf.keep(parcel)
        for destination in await shelf.links():
            await self._queue_missed(tx, envelope, destination, "stay = $3", exam.admission_id)

    async def _destination_changed(self, tx: Transaction, envelope: Envelope, event: DestinationChanged) -> None:
        """It gets the beds' present states, the open stays, and the rest of any stay that it has heard of."""
        if not isinstance(event.value, HisLiveDestination):
            return
        await store.lock_links(tx, envelope.site)
        await releasing.of_site(tx, self._ledger, envelope.site, event.name)
        which = f"""(kind = 'bed' or stay in (
            select id from stays where site = $1 and status in ('waiting', 'in_bed')
            union select stay from records where site = $1 and kind = 'admission' and exists ({_SENT})))"""
        await self._queue_missed(tx, envelope, event.name, which)

    async def _queue_missed(
        self, tx: Transaction, envelope: Envelope, destination: str, which: str, *args: object
    ) -> None:
        rows = await tx.fetch(_MISSED.format(which=which), envelope.site, destination, *args)
        await self._queue(tx, envelope, destination, (unpack(row["parcel"]) for row in rows))

    async def _queue(self, tx: Transaction, envelope: Envelope, destination: str, parcels: Iterable[Parcel]) -> None:
        for parcel in parcels:
            await self._ledger.queue(
                tx,
                envelope.site,
                key=parcel.key,
                second_key=parcel.second_key,
                record=parcel.name,
                revision=parcel.revision,
                parcel=parcel,
                targets=[Target(destination, "hislive")],
                saved_at=envelope.time,
                cause=str(parcel.stay) if parcel.stay else None,
                again=True,
            )
