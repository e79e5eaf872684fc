"""What the simulators that speak HTTP have in common."""

import socket
from abc import abstractmethod
from contextlib import AsyncExitStack
from functools import cached_property
from typing import Self

from goldenhour_sandbox.hospital.channel import SwitchedPort
from goldenhour_sandbox.hospital.http_server import Answer, HttpServer, Request
from goldenhour_sandbox.hospital.local_page import LocalPage

POSITIONS = {"ok": "on", "off": "off", "hang": "hanging", "failing": "failing"}


class HttpPort(SwitchedPort):
    @cached_property
    def _server(self) -> HttpServer:
        return HttpServer(self._answer)

    @abstractmethod
    async def _answer(self, request: Request) -> Answer | None: ...

    async def _listen(self, bound: socket.socket) -> None:
        await self._server.listen(bound)

    def _stop_listening(self) -> None:
        self._server.stop_listening()

    async def _cut_connections(self) -> None:
        await self._server.cut_connections()


class HttpSimulator(HttpPort):
    """A whole outside system. It listens on loopback while its `async with` lasts."""

    page_url: str
    """The page that shows what arrived, and the test routes. They stay up whatever the switch says."""

    @abstractmethod
    def _page(self) -> LocalPage: ...

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            stack.push_async_callback(self.close)
            await self.switch("ok")
            page = self._page()
            self.page_url = await page.open()
            stack.push_async_callback(page.close)
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    @property
    def position(self) -> str:
        """Where the switch stands."""
        return next(name for name, mode in POSITIONS.items() if mode == self.mode)

    async def switch(self, position: str) -> None:
        """`ok`; `off` refuses connections; `hang` neither acts nor answers; `failing` answers 503."""
        if position not in POSITIONS:
            raise ValueError(f"The switch has the positions {', '.join(POSITIONS)}")
        await self.set_mode(POSITIONS[position])
