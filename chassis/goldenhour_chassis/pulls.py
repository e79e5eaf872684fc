"""Keeps a pull open on a JetStream consumer. nats-py's `fetch` either holds a lone message back or takes two trips."""

import asyncio
import itertools
import json
import time
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress

import nats.errors
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.js.api import AckPolicy, ConsumerInfo, Header

from goldenhour_chassis.loops import Bell

MOST_MESSAGES = 400
MOST_BYTES = 8_000_000
BATCH = 200
OPEN_SECONDS = 3
"""A waiting pull is forgotten without a word when its consumer gets a new leader, so it must not wait long."""
QUIET_SECONDS = 30
"""On a single server, which has no elections."""

HOLD_SECONDS = 0.25
"""How long messages that are not urgent wait for company. A batch costs little more than one message does."""

IsUrgent = Callable[[str], bool]
"""Is given a subject."""

_RAN_OUT = "408"


class Pull:
    def __init__(self, client: Client, consumer: ConsumerInfo, inbox: str, is_urgent: IsUrgent) -> None:
        self._client, self._is_urgent = client, is_urgent
        self._subject = f"$JS.API.CONSUMER.MSG.NEXT.{consumer.stream_name}.{consumer.name}"
        self._one_for_all = consumer.config.ack_policy == AckPolicy.ALL  # Not so in one that an older release made.
        self._single_server = not (consumer.cluster and consumer.cluster.name)
        self._messages: list[Msg] = []
        self._hurry = False
        self._bell = Bell()
        self._replies = (f"{inbox}.{number}" for number in itertools.count())
        self._reply, self._owed, self._over_at, self._quiet = "", 0, 0.0, False
        self.ran_out = False
        """The consumer itself said that the last pull was over, so it is still there."""

    async def take(self, message: Msg) -> None:
        if message.reply:
            self._messages.append(message)
            self._owed -= 1
            self._hurry = self._hurry or len(self._messages) >= BATCH or self._is_urgent(message.subject)
            if len(self._messages) > 1 and self._owed > 0 and not self._hurry:
                return
        elif message.subject == self._reply:
            status = message.headers or {}
            self._owed = 0
            self.ran_out = status.get(Header.STATUS) == _RAN_OUT or "MaxBytes" in status.get(Header.DESCRIPTION, "")
        self._bell.ring()

    def hurry(self) -> None:
        """The source is asking after its events, so none waits for company any longer."""
        self._hurry = bool(self._messages)
        self._bell.ring()

    def doubt(self) -> None:
        """Events have come another way, which cuts a long wait short."""
        if self._quiet:
            self._over_at = 0
            self._bell.ring()

    async def _ask(self) -> None:
        self._quiet = self._single_server and self.ran_out
        seconds = QUIET_SECONDS if self._quiet else OPEN_SECONDS
        self._reply, self.ran_out = next(self._replies), False
        self._owed, self._over_at = MOST_MESSAGES, time.monotonic() + seconds + 0.5
        request = {"batch": MOST_MESSAGES, "max_bytes": MOST_BYTES, "expires": seconds * 10**9}
        await self._client.publish(self._subject, json.dumps(request).encode(), reply=self._reply)

    async def next_batch(self) -> Sequence[Msg]:
        """As soon as there is an urgent message. Empty when a pull has ended without any."""
        if not self._messages and (self._owed <= 0 or time.monotonic() >= self._over_at):
            await self._ask()
        while not self._messages and self._owed > 0 and self._client.is_connected:
            if (left := self._over_at - time.monotonic()) <= 0:
                break
            await self._bell.wait(min(left, OPEN_SECONDS + 0.5))
        held_until = time.monotonic() + HOLD_SECONDS
        while self._messages and self._owed > 0 and not self._hurry and (left := held_until - time.monotonic()) > 0:
            await self._bell.wait(left)
        batch, self._messages = self._messages[:BATCH], self._messages[BATCH:]
        self._hurry = bool(self._messages)
        if not batch and not self.ran_out:
            await asyncio.sleep(0.05)  # A server that refuses every pull at once must not be asked without a pause.
        return batch

    async def acknowledge(self, batch: Sequence[Msg]) -> None:
        for message in batch[-1:] if self._one_for_all else batch:
            await message.ack()


@asynccontextmanager
async def pulling(client: Client, consumer: ConsumerInfo, inbox: str, is_urgent: IsUrgent) -> AsyncIterator[Pull]:
    pull = Pull(client, consumer, inbox, is_urgent)
    subscription = await client.subscribe(f"{inbox}.*", cb=pull.take)
    try:
        yield pull
    finally:
        with suppress(nats.errors.Error):
            await subscription.unsubscribe()
