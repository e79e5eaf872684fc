"""One HTTP exchange, by the destination's TLS settings and proxy. It follows no redirect or proxy variable."""

import asyncio
import ssl
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import httpx

from goldenhour_chassis.answers import start_of_body
from goldenhour_chassis.certificates import client_context
from goldenhour_chassis.courier.channel import Refused, TryAgain, Unknown
from goldenhour_chassis.courier.reaching import tls_alert, why
from goldenhour_chassis.errors import Invalid
from goldenhour_contracts.connection_tests import StepName
from goldenhour_contracts.destinations import TlsDestination, WebDestination

MAX_REPLY_BYTES = 256_000
USUAL_HEADERS = {"User-Agent": "Goldenhour", "Accept": "*/*", "Accept-Encoding": "identity"}

Trace = Callable[[str, dict[str, Any]], Awaitable[None]]
"""Hears httpcore's events."""


@dataclass(frozen=True)
class Reply:
    status: int
    headers: httpx.Headers
    body: bytes
    text: str


class NoReply(Exception):
    """`step` is for a check, where the failure itself tells which one is to blame."""

    def __init__(self, outcome: TryAgain | Refused | Unknown, step: StepName | None = None) -> None:
        super().__init__(outcome.name)
        self.outcome, self.step = outcome, step


class Transport:
    """One httpx client slows down under load, so each request has its own."""

    def __init__(self, destination: WebDestination, *, also_the_machines_authorities: bool = False) -> None:
        self._destination = destination
        self._also_the_machines = also_the_machines_authorities
        self._tls: ssl.SSLContext | None = None
        self._making_tls = asyncio.Lock()
        self._idle: list[httpx.AsyncClient] = []

    @classmethod
    def direct(cls, destination: TlsDestination) -> Self:
        """For a destination that has no proxy among its settings."""
        return cls(WebDestination(**{name: getattr(destination, name) for name in TlsDestination.model_fields}))

    async def exchange(
        self,
        request: httpx.Request,
        deadline: float,
        *,
        limit: int = MAX_REPLY_BYTES,
        status_decides: bool = False,
        linger: float = 0,
    ) -> Reply:
        """Raises `NoReply`. With `status_decides`, an answer whose body breaks off is an answer all the same.

        An answer, but not a connection, is awaited for `linger` seconds past the deadline.
        """
        client = self._idle.pop() if self._idle else await self._new_client()
        # Shorter than the whole, so that a connection that never opened is told from an answer that never came.
        to_connect = max(deadline - asyncio.get_running_loop().time(), 0) * 0.9
        request.extensions["timeout"] = httpx.Timeout(None, connect=to_connect).as_dict()
        head: Reply | None = None
        try:
            async with asyncio.timeout_at(deadline + linger):
                response = await client.send(request, stream=True)
                if status_decides:
                    head = Reply(response.status_code, response.headers, b"", "")
                body = await start_of_body(response, limit)
                await response.aclose()
        except BaseException as error:
            # Never used again: a tunnel whose handshake failed would stay in its pool for good.
            await client.aclose()
            if not isinstance(error, httpx.RequestError | TimeoutError | ssl.SSLError):
                raise
            if head:
                return head
            raise self.explain(error, request.url.netloc.decode()) from None
        self._idle.append(client)
        return Reply(response.status_code, response.headers, body, text_of(body, response))

    async def close(self) -> None:
        while self._idle:
            await self._idle.pop().aclose()

    def explain(self, error: Exception, place: str) -> NoReply:
        proxy = f"the proxy {httpx.URL(self._destination.proxy).netloc.decode()}" if self._destination.proxy else ""
        if isinstance(error, httpx.ProxyError):
            status = str(error)[:3]
            if status == "407":
                return NoReply(Refused(f"HTTP 407: {proxy} refused its credentials."), "connect")
            reason = f"Could not connect to {place}: {proxy} answered HTTP {status}."
            return NoReply(TryAgain(reason, unreachable=True), "connect")
        if (alert := tls_alert(error)) and "certificate" in alert:
            return NoReply(TryAgain(f"Could not connect to {place}: {alert}.", unreachable=True), "tls")
        if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
            cause = "no answer" if isinstance(error, httpx.ConnectTimeout) else why(error)
            through = f" through {proxy}" if proxy else ""
            return NoReply(TryAgain(f"Could not connect to {place}{through}: {cause}.", unreachable=True))
        if isinstance(error, TimeoutError):
            return NoReply(Unknown(f"{place} did not answer within {self._destination.timeout_seconds:g} s."))
        return NoReply(Unknown(f"The connection to {place} broke before the answer ({type(error).__name__})."))

    async def tls(self) -> ssl.SSLContext:
        """Raises `NoReply`."""
        async with self._making_tls:
            try:
                self._tls = self._tls or await asyncio.to_thread(
                    client_context, self._destination, also_the_machines=self._also_the_machines
                )
            except Invalid as fault:
                reason = f"Reading {fault.field} failed. {fault.detail}"
                raise NoReply(TryAgain(reason, unreachable=True), "tls") from None
        return self._tls

    async def _new_client(self) -> httpx.AsyncClient:
        wanted, tls = self._destination, await self.tls()
        login = (wanted.proxy_username, wanted.proxy_password or "") if wanted.proxy_username else None
        proxy = httpx.Proxy(wanted.proxy, auth=login) if wanted.proxy else None
        return httpx.AsyncClient(transport=httpx.AsyncHTTPTransport(verify=tls, proxy=proxy), trust_env=False)


def new_request(
    method: str, url: str, headers: Mapping[str, str], content: bytes | None = None, trace: Trace | None = None
) -> httpx.Request:
    extensions = {"trace": trace} if trace else {}
    return httpx.Request(method, url, headers={**USUAL_HEADERS, **headers}, content=content, extensions=extensions)


def text_of(body: bytes, response: httpx.Response) -> str:
    try:
        return body.decode(response.encoding or "utf-8", "replace")
    except (LookupError, ValueError, TypeError):
        # httpx takes any name that Python knows for a character set, also `undefined` and `base64`, which only raise.
        return body.decode(errors="replace")
