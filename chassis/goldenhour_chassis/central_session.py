"""Requests to the central EMS database, with a site's login. `ems-sync` and `heartbeat` each keep their own."""

import asyncio
import base64
import re
import time
from json import dumps, loads
from typing import Any

import httpx

from goldenhour_chassis.courier.channel import Unknown
from goldenhour_chassis.courier.checking import Check, CheckFailed
from goldenhour_chassis.courier.http_checking import follow, redirect_target
from goldenhour_chassis.courier.http_credentials import LONGEST_USE_SECONDS, SharedToken, Token, seconds_of_use
from goldenhour_chassis.courier.http_transport import NoReply, Reply, Trace, Transport, new_request
from goldenhour_chassis.courier.reaching import find_host
from goldenhour_contracts.destinations import EmsCentralDestination

MAX_REPLY_BYTES = 32_000_000
"""A register comes whole, with no paging."""


class CentralFailure(Exception):
    """`reason` is in our own words, with no patient data or secret."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class SignInRefused(CentralFailure):
    """The login is not accepted. The request changed nothing."""


class NotSent(CentralFailure):
    """The request certainly did not arrive."""


class AnswerLost(CentralFailure):
    """The request may have arrived."""


def seconds_to_use(token: str, unix_time: float) -> float:
    """Until shortly before a JWT's `exp`. One that is past already speaks of a wrong clock: a 401 will end that."""
    try:
        life = float(loads(base64.urlsafe_b64decode(token.split(".")[1] + "=="))["exp"]) - unix_time
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
        return LONGEST_USE_SECONDS
    return seconds_of_use(life) if life > 0 else LONGEST_USE_SECONDS


class CentralSession:
    """Is given the destination with its secrets. Requests that wait together share one sign-in."""

    def __init__(self, destination: EmsCentralDestination) -> None:
        self._destination = destination
        self._transport = Transport.direct(destination)
        self._token: SharedToken[CentralFailure] = SharedToken(self._renew)

    async def request(self, method: str, path: str, json: Any = None, *, linger: float = 0) -> httpx.Response:
        """Any answer but a 401. Raises `SignInRefused`, `NotSent` or `AnswerLost`.

        `json` may be a function, which is called just before each sending. A sign-in has a time-out of its own, so
        that a slow one never cuts short the wait for an answer. `linger` adds seconds to that wait.
        """
        for _ in range(2):
            token = await self._current_token()
            headers = {"Authorization": f"{self._destination.token_word} {token.value}"}
            try:
                reply = await self._exchange(method, path, json() if callable(json) else json, headers, linger=linger)
            except NoReply as failure:
                kind = AnswerLost if isinstance(failure.outcome, Unknown) else NotSent
                raise kind(failure.outcome.reason) from None
            if reply.status != 401:
                reply.headers.pop("content-encoding", None)  # The body is decoded already.
                response = httpx.Response(reply.status, headers=reply.headers, content=reply.body)
                if reply.text == reply.body.decode(errors="replace"):
                    response.encoding = "utf-8"  # The one that it names may be none: see `text_of`.
                return response
            self._token.forget(token)
        raise SignInRefused("HTTP 401: the server refused a token that it had just given.")

    async def check(self, check: Check) -> None:
        """Signs in and reads the facilities. It sends no beat, since the reply to one can hold a call."""
        url = httpx.URL(self._destination.url)
        await find_host(check, url.raw_host.decode())
        try:
            token = await self._sign_in(follow(check, url, None))
            check.passed("sign-in", "The server accepted the user name and password.")
            check.begin("answer", "Reading the facilities")
            headers = {"Authorization": f"{self._destination.token_word} {token.value}"}
            reply = await self._exchange("GET", "/api/mis/facility/", None, headers)
        except NoReply as failure:
            raise CheckFailed(failure.step or check.step, failure.outcome.reason) from None
        except CentralFailure as failure:
            raise CheckFailed("sign-in", failure.reason) from None
        if reply.status == 401:
            raise CheckFailed("sign-in", "HTTP 401: the server refused its own token. Check the word before it.")
        if reply.status != 200:
            raise CheckFailed("answer", f"HTTP {reply.status}: the server did not list the facilities.")
        check.passed("answer", "The server listed the facilities. No record was sent.")

    async def close(self) -> None:
        self._token.cancel()
        await self._transport.close()

    async def _current_token(self) -> Token:
        got = await self._token.get() or NotSent("The session was closed.")
        if isinstance(got, CentralFailure):
            raise type(got)(got.reason)
        return got

    async def _renew(self) -> Token | CentralFailure:
        try:
            return await self._sign_in()
        except NoReply as failure:
            return NotSent(f"Signing in failed. {failure.outcome.reason}")
        except CentralFailure as failure:
            return failure

    async def _sign_in(self, trace: Trace | None = None) -> Token:
        wanted = self._destination
        login = {"username": wanted.username, "password": wanted.password or ""}
        reply = await self._exchange("POST", wanted.sign_in_path, login, {}, trace)
        status = f"HTTP {reply.status}"
        if reply.status in (400, 401, 403):
            raise SignInRefused(f"{status}: the server refused the user name and password.")
        if 300 <= reply.status < 400:
            raise NotSent(f"Signing in failed. {status}: a redirect to {redirect_target(reply)}, never followed.")
        if not 200 <= reply.status < 300:
            raise NotSent(f"Signing in failed. The server answered {status}.")
        try:
            value = loads(reply.body)["token"]
        except (ValueError, LookupError, TypeError, RecursionError):
            value = None
        if not isinstance(value, str) or not re.fullmatch(r"[!-~]+", value):
            raise NotSent("Signing in failed. The answer holds no usable token.")
        return Token(value, time.monotonic() + seconds_to_use(value, time.time()))

    async def _exchange(
        self, method: str, path: str, body: Any, headers: dict[str, str], trace: Trace | None = None, linger: float = 0
    ) -> Reply:
        content = None if body is None else dumps(body, ensure_ascii=False).encode()
        headers = {"Accept": "application/json", **headers} | ({"Content-Type": "application/json"} if content else {})
        request = new_request(method, self._destination.url.rstrip("/") + path, headers, content, trace)
        deadline = asyncio.get_running_loop().time() + self._destination.timeout_seconds
        return await self._transport.exchange(request, deadline, limit=MAX_REPLY_BYTES, linger=linger)
