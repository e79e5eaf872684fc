"""Gets one source's events into the inbox: from JetStream, and from the source itself where JetStream has lost them."""

import asyncio
import time
from uuid import uuid4

from prometheus_client import Counter

from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.database import Database
from goldenhour_chassis.inbox import Inbox
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.pulls import Pull, pulling
from goldenhour_chassis.stream import STREAM, ensure_consumer, ensure_stream
from goldenhour_contracts.flow import Announce, Progress, Refill, Refilled

GAP_PATIENCE_SECONDS = 0.5
"""How long an event may be on its way, perhaps through another replica, before the source is asked for it."""
TRICKLE_PATIENCE_SECONDS = 3
"""The same while earlier events keep arriving: a JetStream that limps must not be worse than none."""
ASK_AGAIN_SECONDS = 1
DEAF_AFTER_MISSES = 3

REFILLS = Counter("goldenhour_inbox_refills", "Times that a gap was filled from the source.", ["service", "source"])


class Intake:
    def __init__(self, service: str, source: str, inbox: Inbox, db: Database, bus: Bus, replicas: int | None) -> None:
        self._service, self._source, self._inbox, self._db, self._bus = service, source, inbox, db, bus
        self._replicas = replicas
        self._latest = 0
        self._asked_after: int | None = None
        self._refills = REFILLS.labels(service, source)  # From zero, so that a rate sees the first one.
        self._maybe_gap = Bell()
        self._refilled = False
        self._misses = 0
        self._pull: Pull | None = None
        self.subscribed = asyncio.Event()
        bus.answer(Announce.subject.format(consumer=service, source=source), Announce, self._announced)

    async def pull(self) -> None:
        """Reads from the durable consumer that this service's replicas share, until the connection ends."""
        client = await self._bus.client()
        jetstream = client.jetstream(timeout=3)
        await ensure_stream(jetstream, self._replicas)
        deaf = self._is_deaf()
        if deaf:
            # Also if the next call times out: deleting a new consumer before it has a leader would never end.
            self._misses = 0
            log.warning("replacing a consumer that hears nothing", source=self._source)
        consumer = await ensure_consumer(jetstream, self._service, self._source, afresh=deaf)
        # Longer than the subjects on which other services may answer this one, so none can slip an event in.
        inbox = f"_INBOX.{self._service}.pull.{self._source}.{uuid4().hex}"
        async with pulling(client, consumer, inbox, self._is_urgent) as pull:
            self._pull = pull
            self.subscribed.set()
            while client.is_connected and not self._is_deaf():
                if messages := await pull.next_batch():
                    self._misses, self._refilled = 0, False
                    await self._inbox.receive(self._source, [message.data for message in messages])
                    await pull.acknowledge(messages)
                elif client.is_connected and not pull.ran_out:
                    await jetstream.consumer_info(STREAM, consumer.name)  # Raises when it is gone; a pull does not.

    def _is_urgent(self, subject: str) -> bool:
        return self._source == "admin" or self._inbox.is_urgent(self._source, subject.rpartition(".")[2])

    def _is_deaf(self) -> bool:
        """A stream restored from an older copy can leave its consumer waiting at a place far ahead of it.

        Tries are counted, not refills: those pile up while JetStream is away, which is no fault of the consumer's.
        """
        self._misses += self._refilled
        self._refilled = False
        return self._misses >= DEAF_AFTER_MISSES

    async def _announced(self, announce: Announce, _: str) -> Progress:
        self._latest = announce.latest
        applied = await self._inbox.applied(self._source)
        if applied < announce.latest:
            self._inbox.filled.ring()
            self._maybe_gap.ring()
            if self._pull:
                self._pull.hurry()
            applied = await self._inbox.wait_until_applied(self._source, announce.latest, announce.wait_seconds)
        return Progress(applied=applied)

    async def mend(self) -> None:
        await self._maybe_gap.wait()
        wanted, deadline = self._latest, time.monotonic() + TRICKLE_PATIENCE_SECONDS
        have = await self._inbox.received_through(self._source)
        while have < wanted:
            await asyncio.sleep(GAP_PATIENCE_SECONDS)
            before, have = have, await self._inbox.received_through(self._source, have)
            if have < wanted and (have == before or time.monotonic() > deadline):
                try:
                    await self._refill(have)
                    return
                except NoAnswer:
                    self._maybe_gap.ring()  # The next announcement may be lost for the same reason.
                    raise

    async def _refill(self, after: int) -> None:
        if after != self._asked_after:
            self._asked_after = after
            log.info("asking for missed events", source=self._source, after=after)
        subject = Refill.subject.format(source=self._source)
        while after < self._latest:
            reply = await self._bus.insist(subject, Refill(after=after), Refilled, timeout=5, every=ASK_AGAIN_SECONDS)
            if reply.through <= after:
                break
            envelopes = [envelope.model_dump_json().encode() for envelope in reply.envelopes]
            await self._inbox.store(self._source, envelopes, all_within=range(after + 1, reply.through + 1))
            # JetStream or another replica may have brought what comes next.
            after = await self._inbox.received_through(self._source, reply.through)
        self._refilled = True
        if self._pull:
            self._pull.doubt()
        self._refills.inc()
