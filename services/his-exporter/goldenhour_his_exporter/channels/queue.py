"""A visit's current level, for the queue system."""

from goldenhour_chassis import settings
from goldenhour_chassis.courier.channel import Delivery, Outcome
from goldenhour_chassis.courier.checking import Check
from goldenhour_chassis.courier.http import HttpSender
from goldenhour_chassis.courier.ledger import Ledger, Target
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import LevelChanged
from goldenhour_contracts.destinations import QueueDestination

BODY_FIELDS = {"visit_id", "ticket", "level", "card_id", "triaged_at"}


class QueueChannel:
    def __init__(self, destination: QueueDestination) -> None:
        self._url = destination.url
        self._http = HttpSender(destination)

    async def send(self, delivery: Delivery) -> Outcome:
        body = LevelChanged.model_validate_json(delivery.parcel).model_dump_json(include=BODY_FIELDS)
        return await self._http.post_json(self._url, body.encode(), delivery)

    async def check(self, check: Check) -> None:
        await self._http.check(check, self._url)

    async def close(self) -> None:
        await self._http.close()


def export_levels(runtime: Runtime, ledger: Ledger) -> None:
    """Queues each change of level for every queue system. It waits neither for a PDF nor for registration."""

    async def level_changed(tx: Transaction, envelope: Envelope, event: LevelChanged) -> None:
        destinations = await settings.destinations_of(tx, envelope.site, QueueDestination)
        targets = [Target(name, each.kind) for name, each in destinations.items()]
        # The record is the visit, not the card: then a new level replaces a parked one, which no retry can bring back.
        record = str(event.visit_key)
        await ledger.queue(
            tx,
            envelope.site,
            key=envelope.key,
            record=record,
            revision=event.revision,
            parcel=event,
            targets=targets,
            saved_at=envelope.time,
            cause=str(event.card_id),
        )

    runtime.inbox.on(LevelChanged, level_changed)
