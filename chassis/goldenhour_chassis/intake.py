"""Gets one source's events into the inbox: from JetStream, and from the source itself where JetStream has lost them."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress

import nats.errors
from nats.aio.msg import Msg
from nats.js import JetStreamContext
from prometheus_client import Counter

from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.database import Database
from goldenhour_chassis.inbox import Inbox
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.stream import STREAM, ensure_consumer, ensure_stream
from goldenhour_contracts.flow import Announce, Progress, Refill, Refilled

BATCH = 100
GAP_PATIENCE_SECONDS = 0.5
"""How long an event may be on its way, perhaps through another replica, before the source is asked for it."""
TRICKLE_PATIENCE_SECONDS = 3
"""The same while earlier events keep arriving: a JetStream that limps must not be worse than none."""
ASK_AGAIN_SECONDS = 1
FETCH_SECONDS = 3
"""A waiting pull is forgotten without a word when its consumer gets a new leader, so it must not wait long."""
QUIET_FETCH_SECONDS = 30
"""For a silent source on a single server, which has no elections. A refill cuts it short."""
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
        self._quiet_fetch: asyncio.Timeout | None = None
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
        name = await ensure_consumer(jetstream, self._service, self._source, afresh=deaf)
        # Longer than the subjects on which other services may answer this one, so none can slip an event in.
        inbox = f"_INBOX.{self._service}.pull.{self._source}.".encode()
        subscription = await jetstream.pull_subscribe_bind(name, STREAM, inbox_prefix=inbox)
        self.subscribed.set()
        quiet = False
        try:
            while client.is_connected and not self._is_deaf():
                if messages := await self._fetch(subscription, quiet=quiet):
                    self._misses, self._refilled, quiet = 0, False, False
                    await self._inbox.store(self._source, [message.data for message in messages])
                    for message in messages:
                        await message.ack()
                elif client.is_connected:
                    info = await subscription.consumer_info()  # Raises if the consumer is gone, which a pull does not.
                    quiet = not (self._refilled or (info.cluster and info.cluster.name))
        finally:
            with suppress(nats.errors.Error):
                await subscription.unsubscribe()

    def _is_deaf(self) -> bool:
        """A stream restored from an older copy can leave its consumer waiting at a place far ahead of it.

        Tries are counted, not refills: those pile up while JetStream is away, which is no fault of the consumer's.
        """
        self._misses += self._refilled
        self._refilled = False
        return self._misses >= DEAF_AFTER_MISSES

    async def _fetch(self, subscription: JetStreamContext.PullSubscription, *, quiet: bool) -> Sequence[Msg]:
        """Waits for one message alone, as a batch would hold it back, then takes what is known to be there."""
        messages: list[Msg] = []
        with suppress(TimeoutError):
            try:
                async with asyncio.timeout(None) as waiting:
                    self._quiet_fetch = waiting if quiet else None
                    messages += await subscription.fetch(1, timeout=QUIET_FETCH_SECONDS if quiet else FETCH_SECONDS)
            finally:
                self._quiet_fetch = None
            if pending := messages[0].metadata.num_pending:
                messages += await subscription.fetch(min(pending, BATCH), timeout=0.2)
        return messages

    async def _announced(self, announce: Announce, _: str) -> Progress:
        self._latest = announce.latest
        applied = await self._inbox.applied(self._source)
        if applied < announce.latest:
            self._inbox.filled.ring()
            self._maybe_gap.ring()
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
        if self._quiet_fetch and not self._quiet_fetch.expired():
            self._quiet_fetch.reschedule(0)
        self._refills.inc()
