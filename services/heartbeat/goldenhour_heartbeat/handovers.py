"""Keeps a reply that hands a call over, which the central database never repeats: first its bytes, then its events."""

import asyncio
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime
from uuid import UUID, uuid4, uuid5

from goldenhour_chassis.database import Database
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell, Stumbles
from goldenhour_contracts.calls import CallContent
from goldenhour_contracts.handovers import CallHandedOver
from goldenhour_heartbeat import cards, replies


@dataclass(frozen=True)
class Held:
    site: str
    destination: str
    reply: bytes = field(repr=False)
    id: UUID = field(default_factory=uuid4)
    received_at: datetime = field(default_factory=lambda: datetime.now(UTC))


class Handovers:
    def __init__(self, db: Database, period: float) -> None:
        self._db, self._period = db, period
        self._held: dict[asyncio.Task[None], Held] = {}
        self._stored = Bell()

    @property
    def unstored(self) -> Counter[tuple[str, str]]:
        """Replies that exist only in this process's memory, by site and destination."""
        return Counter((held.site, held.destination) for held in self._held.values())

    def keep(self, site: str, destination: str, reply: bytes) -> None:
        """Returns at once. The storing belongs to no beat, so it outlasts its destination and the sender's turn."""
        held = Held(site, destination, reply)
        storing = asyncio.create_task(self._store(held))
        self._held[storing] = held
        storing.add_done_callback(self._held.pop)

    async def _store(self, held: Held) -> None:
        stumbles = Stumbles("store a handed-over call")
        while True:
            try:
                await self._db.execute(
                    """insert into handovers (id, site, destination, received_at, reply) values ($1, $2, $3, $4, $5)
                       on conflict (id) do nothing""",
                    *(held.id, held.site, held.destination, held.received_at, held.reply),
                )
            except Exception as error:
                await stumbles.note(error)
            else:
                self._stored.ring()
                return

    async def publish_next(self) -> None:
        """Also finds what a replica stored just before it died."""
        if await self._db.fetchval("select true from handovers where published_at is null limit 1"):
            await self.publish_stored()
        await self._stored.wait(self._period / 2)

    async def publish_stored(self) -> None:
        async with self._db.transaction() as tx:
            rows = await tx.fetch(
                """update handovers set published_at = now()
                   where id in (select id from handovers where published_at is null for update skip locked)
                   returning site, destination, reply, id, received_at"""
            )
            for held in sorted((Held(*row) for row in rows), key=lambda held: held.received_at):
                for event in events_of(held):
                    tx.publish(held.site, event)

    async def finish(self) -> None:
        """The last chance, when the process stops."""
        try:
            while self._held:
                await asyncio.wait(self._held)
        finally:
            for storing, held in self._held.items():
                storing.cancel()
                log.error(
                    "a handed-over call may be lost: ask the central database's staff for it",
                    site=held.site,
                    destination=held.destination,
                    received_at=held.received_at.isoformat(),
                )
        await self.publish_stored()


def event_ids(held_id: UUID, reply: bytes) -> list[UUID]:
    return [uuid5(held_id, str(place)) for place, _ in enumerate(replies.intercalls(reply))]


def events_of(held: Held) -> list[CallHandedOver]:
    events = []
    for event_id, item in zip(event_ids(held.id, held.reply), replies.intercalls(held.reply), strict=True):
        try:
            events.append(cards.handed_over(item, event_id, held.destination, held.received_at))
        except Exception as error:  # A fault of ours must neither hide this call nor hold up the next.
            log.error("could not read a handed-over call", handover=str(held.id), exc_info=error)
            events.append(
                CallHandedOver(
                    id=event_id,
                    destination=held.destination,
                    received_at=held.received_at,
                    content=CallContent(),
                    as_sent=held.reply.decode(errors="replace").replace("\x00", "")[: cards.NOTE_LENGTH],
                )
            )
    return events
