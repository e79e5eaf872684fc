"""What the two exporters of triage cards share: queueing each revision, and the JSON channel."""

import base64

from pydantic import BaseModel

from goldenhour_chassis import settings
from goldenhour_chassis.card_documents import DOCUMENT_FIELDS, TakesCards, documents_wanted
from goldenhour_chassis.courier.channel import Delivery, Outcome, TryAgain
from goldenhour_chassis.courier.checking import Check
from goldenhour_chassis.courier.http import HttpSender
from goldenhour_chassis.courier.ledger import Ledger, Target
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import Card, CardSaved
from goldenhour_contracts.destinations import (
    CardDestination,
    RestDestination,
    WarehouseDestination,
)
from goldenhour_contracts.documents import DocumentRendered
from goldenhour_contracts.settings import DestinationChanged, Site
from goldenhour_formats import topsor

_NEVER_SENT = "Not sent: the card was voided before this destination got it."


class CardParcel(BaseModel):
    card: Card
    """Without the ECG's samples: exports carry its picture."""
    has_ecg: bool
    site: Site
    stamp: str
    """The start of its file name, fixed so that a repeat has the same."""

    def documents_for(self, destination: TakesCards) -> list[str]:
        return documents_wanted(destination, has_ecg=self.has_ecg)


def unpack(delivery: Delivery, destination: CardDestination) -> tuple[CardParcel, topsor.Row] | TryAgain:
    parcel = CardParcel.model_validate_json(delivery.parcel)
    documents = delivery.attachments
    if any(kind not in documents for kind in parcel.documents_for(destination)):
        return TryAgain("The card's PDF or ECG picture is not ready yet.")  # The field was switched on meanwhile.
    row = topsor.row(parcel.card, parcel.site, destination.fields, pdf=documents.get("pdf"), ecg=documents.get("ecg"))
    return parcel, row


class JsonCardChannel:
    def __init__(self, destination: RestDestination | WarehouseDestination) -> None:
        self._destination = destination
        self._http = HttpSender(destination)

    async def send(self, delivery: Delivery) -> Outcome:
        unpacked = unpack(delivery, self._destination)
        if isinstance(unpacked, TryAgain):
            return unpacked
        return await self._http.post_json(self._destination.url, topsor.to_json(unpacked[1]), delivery)

    async def check(self, check: Check) -> None:
        await self._http.check(check, self._destination.url)

    async def close(self) -> None:
        await self._http.close()


def _held(card: Card, site: Site, destination: TakesCards) -> str:
    allowed = destination.export_unregistered
    if allowed is None:
        allowed = site.export_unregistered or isinstance(destination, WarehouseDestination)
    return "" if allowed or card.registration else "Held until the patient is registered."


async def _went_nowhere(tx: Transaction, envelope: Envelope, event: DocumentRendered) -> bool:
    """Whether its card was applied here and left no parcel. Nothing can then ever need the document."""
    return bool(
        await tx.fetchval(
            """select applied >= $4
                      and not exists (select from parcels where (site, record, revision) = ($1, $2, $3))
                      and not exists (select from set_aside where (source, number) = ($5, $4))
               from inbox_cursors where source = $5""",
            *(envelope.site, str(event.card_id), event.revision, event.card_number, CardSaved.source_name()),
        )
    )


def export_cards(runtime: Runtime, ledger: Ledger) -> None:
    """Queues every card revision for each of this service's destinations that takes cards."""

    async def card_saved(tx: Transaction, envelope: Envelope, event: CardSaved) -> None:
        card, record = event.card, str(event.card.id)
        destinations = {
            name: destination
            for name, destination in (await settings.destinations(tx, envelope.site, runtime.name)).items()
            if isinstance(destination, TakesCards)
        }
        if not destinations:
            return
        site = await settings.site(tx, envelope.site)
        earlier = await ledger.last_parcel(tx, envelope.site, record) if card.revision > 1 else None
        earlier_stamp = CardParcel.model_validate_json(earlier).stamp if earlier else None
        parcel = CardParcel(
            card=card.model_copy(update={"ecg": None}),
            has_ecg=card.ecg is not None,
            site=site,
            stamp=topsor.file_stamp(card.saved_at, site.timezone, earlier_stamp),
        )
        held = {name: _held(card, site, destination) for name, destination in destinations.items()}
        if card.voided:
            # Whoever may have the card must hear of the void, registered or not. Nobody else should see it at all.
            reached = await ledger.reached(tx, envelope.site, record)
            held = {name: "" if name in reached else _NEVER_SENT for name in destinations}
        targets = [
            Target(name, destination.kind, parcel.documents_for(destination), held[name])
            for name, destination in destinations.items()
        ]
        await ledger.queue(
            tx,
            envelope.site,
            key=envelope.key,
            record=record,
            revision=card.revision,
            parcel=parcel,
            targets=targets,
            saved_at=envelope.time,
        )
        if card.voided:
            await ledger.drop_held(tx, envelope.site, record)

    async def document_rendered(tx: Transaction, envelope: Envelope, event: DocumentRendered) -> None:
        if not await settings.destinations(tx, envelope.site, runtime.name) and await _went_nowhere(
            tx, envelope, event
        ):
            return
        await ledger.attach(
            tx,
            envelope.site,
            key=envelope.key,
            record=str(event.card_id),
            revision=event.revision,
            kind=event.kind,
            content=base64.b64decode(event.content, validate=True),
            part=event.part,
            parts=event.parts,
        )

    async def destination_changed(tx: Transaction, envelope: Envelope, event: DestinationChanged) -> None:
        if isinstance(event.value, TakesCards):
            for kind in DOCUMENT_FIELDS:
                if kind not in documents_wanted(event.value):
                    await ledger.stop_waiting_for(tx, envelope.site, event.name, kind)

    runtime.inbox.on(CardSaved, card_saved)
    runtime.inbox.on(DocumentRendered, document_rendered)
    runtime.inbox.on(DestinationChanged, destination_changed)
