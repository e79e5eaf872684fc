"""Requests to the gateway, with a token got by either OAuth2 grant."""

import asyncio
import json
import re
import time
from urllib.parse import urlencode

import httpx

from goldenhour_chassis.courier.channel import Refused, TryAgain
from goldenhour_chassis.courier.checking import Check, CheckFailed
from goldenhour_chassis.courier.http import classify
from goldenhour_chassis.courier.http_checking import follow
from goldenhour_chassis.courier.http_credentials import SharedToken, Token, basic, seconds_of_use
from goldenhour_chassis.courier.http_transport import NoReply, Reply, Trace, Transport, new_request
from goldenhour_chassis.courier.reaching import find_host
from goldenhour_contracts.destinations import HisLiveDestination
from goldenhour_hislive_sync.items.draft import Json
from goldenhour_hislive_sync.sending.replies import parse

SERVICES = "/api/client/apim/v1/mohmeservices/gwHisLive/"
MAX_REPLY_BYTES = 8_000_000
"""A refusal echoes the whole item."""


class Session:
    """Is given the destination with its secrets. Requests that wait together share one renewal."""

    def __init__(self, destination: HisLiveDestination) -> None:
        self._destination = destination
        self._transport = Transport.direct(destination)
        self._token: SharedToken[NoReply] = SharedToken(self._renew)
        self._refresh_token: str | None = None

    async def post(self, service: str, item: Json, token: Token) -> Reply:
        """Raises `NoReply`."""
        headers = {
            "Authorization": f"Bearer {token.value}",
            "Pid": self._destination.package_id,
            "Content-Type": "application/json",
        }
        return await self._exchange(SERVICES + service, headers, json.dumps({"data": [item]}, ensure_ascii=False))

    async def check(self, check: Check) -> None:
        """Signs in. The gateway has no request that only reads, so the `Pid` and the ids stay untried."""
        url = httpx.URL(self._destination.url)
        await find_host(check, url.raw_host.decode())
        try:
            await self._sign_in(follow(check, url, None))
        except NoReply as failure:
            raise CheckFailed(failure.step or check.step, failure.outcome.reason) from None
        check.passed("sign-in", "The gateway accepted the client and the user, and gave a token.")
        check.passed("answer", "No record was sent. The gateway looks at the package id only when a record arrives.")

    async def close(self) -> None:
        self._token.cancel()
        await self._transport.close()

    async def token(self, *, refused: Token | None = None) -> Token:
        """Raises `NoReply`. A late refusal of an old token leaves the new one alone, as renewing may revoke it."""
        self._token.forget(refused)
        got = await self._token.get() or NoReply(TryAgain("The session was closed."))
        if isinstance(got, NoReply):
            raise NoReply(got.outcome)
        return got

    async def _renew(self) -> Token | NoReply:
        if self._refresh_token:
            try:
                return await self._grant({"grant_type": "refresh_token", "refresh_token": self._refresh_token})
            except NoReply as failure:
                if isinstance(failure.outcome, Refused):
                    self._refresh_token = None
        try:
            return await self._sign_in()
        except NoReply as failure:
            if isinstance(failure.outcome, Refused | TryAgain):
                return failure
            # Whatever became of the request for a token, no record has left.
            return NoReply(TryAgain(f"Signing in failed. {failure.outcome.reason}", unreachable=True))

    async def _sign_in(self, trace: Trace | None = None) -> Token:
        login = {"username": self._destination.username, "password": self._destination.password or ""}
        return await self._grant({"grant_type": "password", **login}, trace)

    async def _grant(self, form: dict[str, str], trace: Trace | None = None) -> Token:
        """Nothing of a failure's body is repeated, since a token server may echo a secret."""
        headers = {
            "Authorization": basic(self._destination.client_id, self._destination.client_secret or ""),
            "Content-Type": "application/x-www-form-urlencoded",
        }
        asked_at = time.monotonic()
        reply = await self._exchange("/oauth/token", headers, urlencode(form), trace)
        answer = parse(reply.body)
        value, refresh, status = answer.get("access_token"), answer.get("refresh_token"), f"HTTP {reply.status}"
        if reply.status < 300 and isinstance(value, str) and re.fullmatch(r"[!-~]+", value):
            if isinstance(refresh, str) and re.fullmatch(r"[ -~]+", refresh):
                self._refresh_token = refresh
            return Token(value, asked_at + seconds_of_use(answer.get("expires_in")))
        if isinstance(outcome := classify(reply), TryAgain):
            reason = f"Signing in failed. {outcome.reason}"
            raise NoReply(TryAgain(reason, after=outcome.after, unreachable=True), "sign-in")
        if reply.status in (400, 401, 403) or ("error" in answer and reply.status < 300):
            of_client = answer.get("error") != "invalid_grant" and reply.status == 401
            what = "client id and secret" if of_client else "user name and password"
            raise NoReply(Refused(f"{status}: the gateway refused the {what}."), "sign-in")
        raise NoReply(TryAgain(f"Signing in failed. {status}, with no usable token.", unreachable=True), "sign-in")

    async def _exchange(self, path: str, headers: dict[str, str], body: str, trace: Trace | None = None) -> Reply:
        url = self._destination.url.rstrip("/") + path
        request = new_request("POST", url, {"Accept": "application/json", **headers}, body.encode(), trace)
        deadline = asyncio.get_running_loop().time() + self._destination.timeout_seconds
        return await self._transport.exchange(request, deadline, limit=MAX_REPLY_BYTES)
