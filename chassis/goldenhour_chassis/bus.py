"""A service's connection to NATS: requests, answers and live messages. It reconnects for ever."""

import asyncio
import itertools
import random
import ssl
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import nats.errors
from faststream.nats import NatsBroker
from faststream.security import BaseSecurity
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.aio.subscription import Subscription
from prometheus_client import Gauge
from pydantic import BaseModel

from goldenhour_chassis.config import Config, ConfigError
from goldenhour_chassis.logs import log

M = TypeVar("M", bound=BaseModel)

CONNECTED = Gauge("goldenhour_nats_connected", "1 while the service is connected to NATS.", ["service"])

NEEDED_PAYLOAD = 1_000_000
"""The largest event with its envelope and headers. NATS allows 1 MiB unless it is told otherwise."""

_FAILED = "Goldenhour-Failed"


class NoAnswer(Exception):
    """NATS is away, nobody listens, or the answer did not come in time."""


@dataclass(frozen=True)
class _Responder:
    subject: str
    queue: str
    respond: Callable[[Msg], Awaitable[None]]


@dataclass(eq=False)
class _Listener:
    subject: str
    receive: Callable[[Msg], Awaitable[None]]
    subscription: Subscription | None = None


async def _raw(message: Any) -> Any:
    """FastStream's own decoder would raise on bad JSON, and log what it could not read."""
    return message.raw_message


class Bus:
    """Each connection lives once: after a loss everything is set up afresh, so no subscription can go deaf."""

    def __init__(self, service: str, config: Config) -> None:
        urls = [url.strip() for url in config.nats_url.get_secret_value().split(",") if url.strip()]
        if not urls:
            raise ConfigError("nats_url")
        self._urls = itertools.cycle(random.sample(urls, len(urls)))
        self._service = service
        authority = config.nats_ca_file
        self._security = BaseSecurity(ssl.create_default_context(cafile=authority)) if authority else None
        self._responders: list[_Responder] = []
        self._listeners: set[_Listener] = set()
        self._client: Client | None = None
        self._up = asyncio.Event()
        CONNECTED.labels(service).set_function(lambda: self.connected)

    @property
    def connected(self) -> bool:
        return self._client is not None and self._client.is_connected

    async def client(self) -> Client:
        """Waits for a connection."""
        while self._client is None:
            await self._up.wait()
        return self._client

    def answer(
        self,
        subject: str,
        model: type[M],
        handler: Callable[[M, str], Awaitable[BaseModel | None]],
        *,
        every_replica: bool = False,
    ) -> None:
        """Answers requests with `handler(request, subject)`; None stays silent. Call it while the service is set up."""

        async def respond(message: Msg) -> None:
            headers = None
            try:
                reply = await handler(model.model_validate_json(message.data), message.subject)
                if reply is None:
                    return
                body = reply.model_dump_json().encode()
            except Exception as error:
                log.debug("could not answer", subject=subject, exc_info=error)
                body, headers = b"", {_FAILED: type(error).__name__}
            # Only to an inbox: an asker must not get this service to publish on a subject of the asker's choice.
            if message.reply.startswith("_INBOX.") and self._client is not None:
                if len(body) > self._client.max_payload:
                    log.error("an answer is too large for NATS", subject=subject, bytes=len(body))
                    body, headers = b"", {_FAILED: "MaxPayloadError"}
                with suppress(nats.errors.Error):
                    await self._client.publish(message.reply, body, headers=headers)

        self._responders.append(_Responder(subject, "" if every_replica else self._service, respond))

    def answer_server(self, subject: str, inbox: str, handler: Callable[[bytes], Awaitable[bytes]]) -> None:
        """Answers the NATS server's own requests, whose reply subjects start with `inbox`. A failure stays silent."""

        async def respond(message: Msg) -> None:
            try:
                if message.reply.startswith(inbox):
                    answer = await handler(message.data)
                    await (await self.client()).publish(message.reply, answer)
            except Exception as error:
                log.warning("could not answer NATS", subject=subject, exc_info=error)

        self._responders.append(_Responder(subject, self._service, respond))

    async def ask(self, subject: str, request: BaseModel, answer: type[M], *, timeout: float = 2) -> M:
        if self._client is None:
            raise NoAnswer
        try:
            reply = await self._client.request(subject, request.model_dump_json().encode(), timeout)
        except (nats.errors.Error, TimeoutError) as error:
            raise NoAnswer from error
        if reply.headers and _FAILED in reply.headers:
            raise NoAnswer
        return answer.model_validate_json(reply.data)

    async def insist(self, subject: str, request: BaseModel, answer: type[M], *, timeout: float, every: float) -> M:
        """Repeats a request that changes nothing, and takes the first answer, however late.

        NATS goes on handing requests to a frozen replica, and to one behind a frozen node.
        """
        asking: list[asyncio.Task[M]] = []
        try:
            while True:
                asking.append(asyncio.create_task(self.ask(subject, request, answer, timeout=timeout)))
                done, _ = await asyncio.wait(asking, timeout=every, return_when=asyncio.FIRST_COMPLETED)
                if done:
                    return done.pop().result()
        finally:
            for task in asking:
                task.cancel()

    async def tell(self, subject: str, message: BaseModel) -> None:
        """Publishes a live message. While NATS is away it is dropped: late, it would pass for fresh."""
        if self._client is not None:
            with suppress(nats.errors.Error):
                await self._client.publish(subject, message.model_dump_json().encode())

    @asynccontextmanager
    async def listen(self, subject: str, receive: Callable[[str, bytes], None]) -> AsyncIterator[None]:
        """Hands live messages to `receive(subject, body)` while inside, across reconnections."""

        async def on_message(message: Msg) -> None:
            receive(message.subject, message.data)

        listener = _Listener(subject, on_message)
        self._listeners.add(listener)
        try:
            if self._client is not None:
                with suppress(nats.errors.Error):
                    listener.subscription = await self._client.subscribe(subject, cb=on_message)
            yield
        finally:
            self._listeners.discard(listener)
            if listener.subscription is not None:
                with suppress(nats.errors.Error):
                    await asyncio.shield(listener.subscription.unsubscribe())

    async def hold_connection(self) -> None:
        """Connects, and returns when the connection has ended."""
        closed = asyncio.Event()
        broker = self._broker(closed)
        client = None
        try:
            async with asyncio.timeout(4):
                client = await broker.connect()
                await broker.start()
                await client.flush()
            if client.max_payload < NEEDED_PAYLOAD:
                log.error("NATS's max_payload is under 1 MiB: a large event would hold up all that follow it")
            self._client = client
            self._up.set()
            for listener in list(self._listeners):
                listener.subscription = await client.subscribe(listener.subject, cb=listener.receive)
            log.debug("connected to NATS")
            while client.is_connected:
                # Closing a connection whose peer has gone silent can hang before it tells anyone.
                with suppress(TimeoutError):
                    async with asyncio.timeout(1):
                        await closed.wait()
                    break
            log.warning("lost the connection to NATS")
        finally:
            self._client = None
            self._up.clear()
            if client is not None:
                for step in (broker.stop, client.close):
                    with suppress(Exception):
                        await asyncio.wait_for(step(), 1)

    def _broker(self, closed: asyncio.Event) -> NatsBroker:
        async def on_closed() -> None:
            closed.set()

        async def on_error(error: Exception) -> None:
            if "permissions violation" in str(error):
                log.error("NATS refused a subject to this service's account")

        broker = NatsBroker(
            next(self._urls),
            name=self._service,
            security=self._security,
            inbox_prefix=f"_INBOX.{self._service}",
            allow_reconnect=False,
            max_reconnect_attempts=1,
            reconnect_time_wait=0,
            ping_interval=3,
            max_outstanding_pings=2,
            # Past this size nats-py makes a sender wait for a flush, and never wakes it if the connection ends first.
            # The pings bound the buffer instead.
            pending_size=0,
            closed_cb=on_closed,
            error_cb=on_error,
            graceful_timeout=0.5,
            logger=None,
            apply_types=False,
            serializer=None,  # It would build a model for each subscriber, at every connection.
            decoder=_raw,
        )
        for responder in self._responders:
            subscriber = broker.subscriber(responder.subject, queue=responder.queue, max_workers=32, no_reply=True)
            subscriber(responder.respond)
        return broker
