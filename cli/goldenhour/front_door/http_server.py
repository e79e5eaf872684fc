"""uvicorn, on a socket that we hold and with signals left to us."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager

import uvicorn
from starlette.types import ASGIApp

from goldenhour.front_door.connections import LimitedConnection, end_overdue
from goldenhour_chassis.loops import Bell

GRACE_SECONDS = 5  # for requests in flight at a stop
KEEP_ALIVE_SECONDS = 25
"""A request that meets the hanging up is reset. With uvicorn's 5 s, a short stall is enough for that."""


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config) -> None:
        super().__init__(config)
        self.bell = Bell()

    async def main_loop(self) -> None:
        """Wakes once a second, for the Date header. uvicorn's own wakes ten times, to look at `should_exit`."""
        while not await self.on_tick(0):
            await self.bell.wait(1)

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield


@asynccontextmanager
async def serving(
    app: ASGIApp, listener: socket.socket, *, tls: ssl.SSLContext | None = None, behind_proxy: bool = False
) -> AsyncIterator[None]:
    config = uvicorn.Config(
        app,
        interface="asgi3",
        http=LimitedConnection,
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,  # it would hold URLs and queries
        server_header=False,
        proxy_headers=behind_proxy,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=GRACE_SECONDS,
    )
    config.load()
    config.ssl = tls
    server = _Server(config)
    task = asyncio.create_task(server.serve([listener]))
    sweeping = asyncio.create_task(end_overdue(server.server_state.connections))
    try:
        while not server.started:
            if task.done():
                task.result()
            await asyncio.sleep(0.005)
        yield
    finally:
        sweeping.cancel()
        server.should_exit = True
        server.bell.ring()
        await task
