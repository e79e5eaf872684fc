"""An HTTP client that costs next to nothing, since the load shares its cores with what it measures."""

import asyncio
import time
from typing import Any, Self
from urllib.parse import urlsplit

from pydantic_core import from_json, to_json

IDLE_SECONDS = 3
"""OpenHIM hangs up after five, which a request must not run into."""


async def _body(reader: asyncio.StreamReader, head: bytes) -> bytes:
    if b"\r\ntransfer-encoding: chunked" not in head:
        return await reader.readexactly(int(head.partition(b"\r\ncontent-length:")[2].partition(b"\r")[0]))
    chunks: list[bytes] = []
    while not chunks or chunks[-1]:
        chunks.append((await reader.readexactly(int(await reader.readline(), 16) + 2))[:-2])
    return b"".join(chunks)


class LeanClient:
    """Sends JSON below one URL. It opens another connection whenever none is free."""

    def __init__(self, url: str, token: str, most_connections: int) -> None:
        self._url, self._token = urlsplit(url), token
        self._room = asyncio.Semaphore(most_connections)
        self._free: list[tuple[asyncio.StreamReader, asyncio.StreamWriter, float]] = []

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.hang_up()

    def hang_up(self) -> None:
        while self._free:
            self._free.pop()[1].close()

    async def _connection(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        while self._free:
            reader, writer, freed_at = self._free.pop()
            if not reader.at_eof() and time.monotonic() - freed_at < IDLE_SECONDS:
                return reader, writer
            writer.close()
        return await asyncio.open_connection(self._url.hostname, self._url.port)

    async def put(self, path: str, document: Any) -> Any:
        return await self.request("PUT", path, document)

    async def request(self, method: str, path: str, document: Any = None) -> Any:
        """It must succeed. Gives the answer's JSON."""
        return from_json(await self.send(method, path, b"" if document is None else to_json(document)))

    async def send(self, method: str, path: str, body: bytes) -> bytes:
        request = (
            f"{method} {self._url.path}{path} HTTP/1.1\r\nHost: {self._url.netloc}\r\n"
            f"Authorization: Bearer {self._token}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        async with self._room:
            reader, writer = await self._connection()
            writer.write(request.encode() + body)
            head = (await reader.readuntil(b"\r\n\r\n")).lower()
            answer = await _body(reader, head)
            self._free.append((reader, writer, time.monotonic()))
        if not head.startswith(b"http/1.1 2"):
            raise RuntimeError(f"{method} {path}: {head[9:12].decode()} {answer.decode()}")
        return answer
