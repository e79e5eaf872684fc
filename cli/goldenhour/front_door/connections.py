"""Limits on an HTTP connection. uvicorn has none on the size of a request's head, or on how long it may take."""

import asyncio
import math
import resource
import time
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from typing import cast

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from goldenhour.front_door.headers import EVERY_ANSWER
from goldenhour_chassis.errors import problem_response

MAX_HEAD_BYTES = 65_536
HEAD_SECONDS = 30.0
UNREAD_SECONDS = 300.0
SWEEP_SECONDS = 2.0
MOST_CONNECTIONS = 10_000


@cache
def most_connections() -> int:
    """Leaves files for the database and the destinations. The usual soft limit of 1,024 is raised first."""
    wanted = 3 * MOST_CONNECTIONS
    soft, hard = (wanted if it == resource.RLIM_INFINITY else it for it in resource.getrlimit(resource.RLIMIT_NOFILE))
    if soft < (allowed := min(wanted, hard)):
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
            soft = allowed
    return min(MOST_CONNECTIONS, soft * 3 // 4)


class LimitedConnection(HttpToolsProtocol):
    idle_since = math.inf
    """Since when no request has been under way."""
    _held = 0
    """Bytes that came since the end of a head or the last piece of a body. The parser keeps them."""
    _unread, _unread_since = 0, 0.0

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.idle_since = time.monotonic()
        if len(self.connections) > most_connections():
            # Silent connections must not lock a tablet out. If all others are at work, this is the new one.
            idlest = min(cast(set[LimitedConnection], self.connections), key=lambda each: each.idle_since)
            self.connections.discard(idlest)
            idlest.transport.abort()

    def data_received(self, data: bytes) -> None:
        self._held += len(data)
        super().data_received(data)
        if self._held > MAX_HEAD_BYTES and not self.transport.is_closing():
            self.send_400_response("")

    def on_headers_complete(self) -> None:
        if self._held > MAX_HEAD_BYTES:  # The same read may have brought a body too.
            self._held = len(self.url) + sum(len(name) + len(value) + 4 for name, value in self.headers)
            if self._held > MAX_HEAD_BYTES:
                raise ValueError("The parser stops, and `send_400_response` answers.")
        self._held, self.idle_since = 0, math.inf
        super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        self._held = 0
        super().on_body(body)

    def on_response_complete(self) -> None:
        if self.cycle.response_complete:  # Otherwise a pipelined request is next.
            self.idle_since = time.monotonic()
        super().on_response_complete()

    def send_400_response(self, msg: str) -> None:
        status, code, detail = HTTPStatus(400), "bad-request", "This is not an HTTP request."
        if self._held > MAX_HEAD_BYTES:
            status, code = HTTPStatus(431), "head-too-large"
            detail = f"A request's address and headers may have at most {MAX_HEAD_BYTES:,} bytes."
        answer = problem_response(status, code, detail, {"Connection": "close"})
        body = bytes(answer.body)
        headers = b"".join(b"%b: %b\r\n" % header for header in (*answer.raw_headers, *EVERY_ANSWER))
        self.transport.write(b"HTTP/1.1 %d %b\r\n%b\r\n%b" % (status, status.phrase.encode(), headers, body))
        self.transport.close()

    def end_if_overdue(self, now: float) -> None:
        unread = self.transport.get_write_buffer_size()
        if unread != self._unread:
            self._unread, self._unread_since = unread, now
        if unread and now - self._unread_since > UNREAD_SECONDS:
            self.transport.abort()
        elif now - self.idle_since > HEAD_SECONDS and not self.transport.is_closing():
            self.transport.close()


async def end_overdue(connections: Collection[object]) -> None:
    """One task for all, since a timer for each request would cost more."""
    while True:
        await asyncio.sleep(SWEEP_SECONDS)
        now = time.monotonic()
        for connection in list(cast(Collection[LimitedConnection], connections)):
            with suppress(RuntimeError, AttributeError):  # uvloop's, from a transport that has just closed
                connection.end_if_overdue(now)
