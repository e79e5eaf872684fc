"""The stream that hospitals read. Each subscription has a subject and a durable consumer of its own."""

import json
from collections.abc import AsyncIterator, Iterable, Sequence
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

import nats.errors
from nats.js import JetStreamContext
from nats.js.api import AckPolicy, ConsumerConfig, DeliverPolicy, Header, StreamConfig
from nats.js.errors import NotFoundError

from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.stream import KEEP_SECONDS
from goldenhour_contracts.exports import API_PREFIX, STREAM, CardExport

ACK_SECONDS = 30


class Feed(NamedTuple):
    site: str
    id: str
    """Also the name of its consumer and of its user."""

    @property
    def subject(self) -> str:
        return CardExport.subject.format(site=self.site, subscription=self.id)

    @property
    def inbox(self) -> str:
        return f"_INBOX.{self.id}"

    @property
    def may_publish(self) -> list[str]:
        consumer = f"{STREAM}.{self.id}"
        return [
            *(f"{API_PREFIX}.CONSUMER.{action}.{consumer}" for action in ("INFO", "MSG.NEXT")),
            f"$JS.ACK.{consumer}.>",
            f"$JS.ACK._.*.{consumer}.>",  # the form of newer servers
        ]


class End(NamedTuple):
    """A feed's last event in the stream."""

    sequence: int
    number: int


class ExportStream:
    """Every call raises `NoAnswer` when NATS is away or refuses."""

    def __init__(self, bus: Bus, replicas: int) -> None:
        self._bus, self._replicas = bus, replicas

    @asynccontextmanager
    async def _jetstream(self) -> AsyncIterator[JetStreamContext]:
        if not self._bus.connected:
            raise NoAnswer
        try:
            yield (await self._bus.client()).jetstream(timeout=3)
        except (nats.errors.Error, TimeoutError) as error:
            raise NoAnswer from error

    async def unacknowledged(self) -> dict[str, int]:
        """For each consumer that exists."""
        found: dict[str, int] = {}
        async with self._jetstream() as jetstream:
            with suppress(NotFoundError):
                while True:
                    page = await jetstream.consumers_info(STREAM, offset=len(found))
                    found |= {each.name: (each.num_pending or 0) + (each.num_ack_pending or 0) for each in page}
                    if len(page) < 256:  # the server's page
                        break
        return found

    async def open(self, feed: Feed) -> None:
        stream = StreamConfig(
            name=STREAM, subjects=[Feed("*", "*").subject], max_age=KEEP_SECONDS, num_replicas=self._replicas
        )
        consumer = ConsumerConfig(
            name=feed.id,
            durable_name=feed.id,
            filter_subject=feed.subject,
            deliver_policy=DeliverPolicy.ALL,
            ack_policy=AckPolicy.EXPLICIT,
            ack_wait=ACK_SECONDS,
            # With more in flight, a correction could overtake the revision that a crashed subscriber left unanswered.
            max_ack_pending=1,
        )
        async with self._jetstream() as jetstream:
            try:
                await jetstream.stream_info(STREAM)
            except NotFoundError:
                await jetstream.add_stream(stream)
            await jetstream.add_consumer(STREAM, consumer)

    async def close(self, feed_id: str) -> None:
        """Its open connections can then reach nothing."""
        async with self._jetstream() as jetstream:
            with suppress(NotFoundError):
                await jetstream.delete_consumer(STREAM, feed_id)
            with suppress(NotFoundError):
                await jetstream.purge_stream(STREAM, subject=Feed("*", feed_id).subject)

    async def end(self, feed: Feed) -> End:
        async with self._jetstream() as jetstream:
            try:
                last = await jetstream.get_last_msg(STREAM, feed.subject)
            except NotFoundError:
                return End(0, 0)
        return End(last.seq or 0, json.loads(last.data or b"")["number"])

    async def delete(self, feed: Feed, numbers: Iterable[int]) -> None:
        """Read or not. A feed's numbers rise with the stream's sequence, so each is found by halving."""
        last = (await self.end(feed)).sequence
        async with self._jetstream() as jetstream:
            for number in numbers:
                low, high = 1, last
                while low <= high:
                    middle = (low + high) // 2
                    try:
                        found = await jetstream.get_msg(STREAM, middle, feed.subject, next=True)
                    except NotFoundError:
                        high = middle - 1
                        continue
                    sequence, its_number = found.seq or 0, json.loads(found.data or b"")["number"]
                    if its_number == number:
                        await jetstream.delete_msg(STREAM, sequence)
                        break
                    low, high = (sequence + 1, high) if its_number < number else (low, middle - 1)

    async def append(self, feed: Feed, end: End, events: Sequence[str]) -> None:
        """Each is refused unless it follows the last, so neither replicas nor lost storage can reorder or skip one."""
        sequence = end.sequence
        async with self._jetstream() as jetstream:
            for event in events:
                headers = {Header.EXPECTED_LAST_SUBJECT_SEQUENCE.value: str(sequence)}
                sequence = (await jetstream.publish(feed.subject, event.encode(), headers=headers)).seq
