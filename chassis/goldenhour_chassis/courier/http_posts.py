"""Posts records with aiohttp, which takes a fifth of httpx's time. Everything else stays with `Transport`."""

import asyncio
from collections.abc import Mapping
from functools import lru_cache

import aiohttp
import httpx
from yarl import URL

from goldenhour_chassis.answers import start_of
from goldenhour_chassis.courier.http_transport import USUAL_HEADERS, Reply, Transport, text_of

IDLE_SECONDS = 5
MAX_HEADER_BYTES = 65_536

_NO_HEADERS = httpx.Headers()
_NOT_ROUNDED = float("inf")


@lru_cache(maxsize=1024)
def _target(url: str) -> tuple[URL, str]:
    """The address as httpx would send it, and its host and port."""
    parsed = httpx.URL(url)
    return URL(str(parsed), encoded=True), parsed.netloc.decode()


def _as_httpx(error: Exception) -> Exception:
    """`Transport` has the words for each kind of failure, and tells those that came before any sending."""
    if isinstance(error, aiohttp.ConnectionTimeoutError):
        return httpx.ConnectTimeout("")
    if isinstance(error, aiohttp.ClientConnectorError):
        refused = httpx.ConnectError("")
        refused.__cause__ = error
        return refused
    return error


class Posts:
    """For a destination without a proxy. It follows no redirect, keeps no cookie and repeats no request."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._session: aiohttp.ClientSession | None = None
        self.too_strict = False
        """It could not read an answer. httpx takes sloppy ones that aiohttp refuses, and should have the next try."""

    async def _open(self) -> aiohttp.ClientSession:
        tls = await self._transport.tls()
        self._session = self._session or aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(ssl=tls, keepalive_timeout=IDLE_SECONDS, use_dns_cache=False),
            cookie_jar=aiohttp.DummyCookieJar(),
            auto_decompress=False,
            max_line_size=MAX_HEADER_BYTES,
            max_field_size=MAX_HEADER_BYTES,
        )
        return self._session

    async def post(self, url: str, headers: Mapping[str, str], content: bytes, deadline: float, limit: int) -> Reply:
        """Raises `NoReply`. An answer whose body breaks off is an answer all the same, and a success has no words."""
        session, (target, place) = self._session or await self._open(), _target(url)
        # Shorter than the whole, so that a connection that never opened is told from an answer that never came.
        to_connect = max(deadline - asyncio.get_running_loop().time(), 0.001) * 0.9
        patience = aiohttp.ClientTimeout(connect=to_connect, ceil_threshold=_NOT_ROUNDED)
        response, body = None, b""
        try:
            async with (
                asyncio.timeout_at(deadline),
                session.post(
                    target, data=content, headers={**USUAL_HEADERS, **headers}, allow_redirects=False, timeout=patience
                ) as response,
            ):
                if not response.content.at_eof():
                    packing = response.headers.get("content-encoding", "")
                    body = await start_of(response.content.iter_any(), packing, limit)
        except (aiohttp.ClientError, aiohttp.http.HttpProcessingError, httpx.DecodingError, OSError) as error:
            if isinstance(error, aiohttp.ClientResponseError | aiohttp.http.HttpProcessingError):
                self.too_strict = True
            if response is None:
                raise self._transport.explain(_as_httpx(error), place) from None
        assert response is not None
        if 200 <= response.status < 300:
            return Reply(response.status, _NO_HEADERS, body, "")
        head = httpx.Response(response.status, headers=list(response.raw_headers))
        return Reply(response.status, head.headers, body, text_of(body, head))

    async def close(self) -> None:
        if self._session:
            await self._session.close()
