"""How a request proves that it is ours: a password, an OAuth2 token, a signature."""

import asyncio
import base64
import hmac
import json
import re
import time
from collections.abc import Callable, Coroutine
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from urllib.parse import quote, urlencode, urlsplit

from goldenhour_chassis.courier.channel import Refused, TryAgain
from goldenhour_chassis.courier.http_transport import NoReply, Reply, Transport, new_request
from goldenhour_contracts.destinations import WebDestination

Failure = TypeVar("Failure")

SIGNATURE_HEADER = "Goldenhour-Signature"
RENEW_EARLY_SECONDS = 60
LONGEST_USE_SECONDS = 3600
"""Also for a token that comes without a lifetime."""

# RFC 6749, section 5.2. Nothing else of an error is repeated, since a token server may echo the secret.
_ERROR_CODES = (
    "invalid_request",
    "invalid_client",
    "invalid_grant",
    "unauthorized_client",
    "unsupported_grant_type",
    "invalid_scope",
)


def basic(username: str, password: str) -> str:
    return "Basic " + base64.b64encode(f"{username}:{password}".encode()).decode()


def signature(secret: str, body: bytes, unix_time: int) -> str:
    return f"t={unix_time},v1={hmac.new(secret.encode(), b'%d.%b' % (unix_time, body), 'sha256').hexdigest()}"


def seconds_of_use(expires_in: Any) -> float:
    """A token is renewed a minute early, or halfway through a short life."""
    try:
        life = float(expires_in)
    except (TypeError, ValueError, OverflowError):
        return LONGEST_USE_SECONDS
    return min(max(life - RENEW_EARLY_SECONDS, life / 2), LONGEST_USE_SECONDS) if life > 0 else 0


@dataclass(frozen=True, eq=False)
class Token:
    value: str = field(repr=False)
    renew_at: float


class SharedToken(Generic[Failure]):
    """Requests that wait together share one renewal and its failure: ten cards are one refused login, not ten."""

    def __init__(self, renew: Callable[[], Coroutine[None, None, Token | Failure]]) -> None:
        self._renew = renew
        self._token: Token | None = None
        self._renewing: asyncio.Task[Token | Failure] | None = None

    async def get(self, timeout: float | None = None) -> Token | Failure | None:
        """None when the time is up, or the renewal was cancelled."""
        if self._token and time.monotonic() < self._token.renew_at:
            return self._token
        if self._renewing is None or self._renewing.done():
            self._renewing = asyncio.create_task(self._renew_and_keep())
        renewing = self._renewing
        await asyncio.wait([renewing], timeout=timeout)
        return renewing.result() if renewing.done() and not renewing.cancelled() else None

    def forget(self, token: Token | None) -> None:
        """Unless a newer one has already taken its place."""
        if self._token is token:
            self._token = None

    def cancel(self) -> None:
        if self._renewing:
            self._renewing.cancel()

    async def _renew_and_keep(self) -> Token | Failure:
        got = await self._renew()
        if isinstance(got, Token):
            self._token = got
        return got


class Tokens:
    """Got by OAuth2 client credentials."""

    def __init__(self, destination: WebDestination, url: str) -> None:
        self._destination, self._url = destination, url
        # A hospital with a private authority may still take its tokens from a public provider.
        self._transport = Transport(destination, also_the_machines_authorities=True)
        self.doing = f"Getting a token from {urlsplit(url).netloc}"
        self._token: SharedToken[NoReply] = SharedToken(self._fetch)

    async def get(self, deadline: float) -> Token:
        """Raises `NoReply`, with an outcome that never blames the record."""
        got = await self._token.get(deadline - asyncio.get_running_loop().time())
        if got is None:
            raise self._failed(f"No answer came within {self._destination.timeout_seconds:g} s.")
        if isinstance(got, NoReply):
            raise NoReply(got.outcome, "sign-in")
        return got

    def forget(self, token: Token) -> None:
        self._token.forget(token)

    async def close(self) -> None:
        self._token.cancel()
        await self._transport.close()

    async def _fetch(self) -> Token | NoReply:
        wanted = self._destination
        form = {"grant_type": "client_credentials"} | ({"scope": wanted.oauth_scope} if wanted.oauth_scope else {})
        headers = {
            "Authorization": basic(quote(wanted.oauth_client_id, ""), quote(wanted.oauth_client_secret or "", "")),
            "Content-Type": "application/x-www-form-urlencoded",
            "Accept": "application/json",
        }
        request, asked_at = new_request("POST", self._url, headers, urlencode(form).encode()), time.monotonic()
        try:
            reply = await self._transport.exchange(request, asyncio.get_running_loop().time() + wanted.timeout_seconds)
        except NoReply as failure:
            return self._failed(failure.outcome.reason, refused=isinstance(failure.outcome, Refused))
        answer = _json_object(reply)
        if not 200 <= reply.status < 300:
            code = f" ({answer['error']})" if answer.get("error") in _ERROR_CODES else ""
            if reply.status in (400, 401, 403, 407):
                return self._failed(f"HTTP {reply.status}{code}: the credentials were refused.", refused=True)
            return self._failed(f"It answered HTTP {reply.status}{code}.")
        value = answer.get("access_token")
        if not isinstance(value, str) or not re.fullmatch(r"[!-~]+", value):
            return self._failed("Its answer holds no usable access_token.")
        return Token(value, asked_at + seconds_of_use(answer.get("expires_in")))

    def _failed(self, cause: str, *, refused: bool = False) -> NoReply:
        reason = f"{self.doing} failed. {cause}"
        return NoReply(Refused(reason) if refused else TryAgain(reason, unreachable=True), "sign-in")


def _json_object(reply: Reply) -> dict[str, Any]:
    try:
        answer = json.loads(reply.body)
    except (ValueError, RecursionError):
        return {}
    return answer if isinstance(answer, dict) else {}
