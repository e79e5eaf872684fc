"""What every HTTP channel shares: sending within a time-out, and reading the answer by the courier's rules."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING

import httpx

from goldenhour_chassis import slow_imports
from goldenhour_chassis.courier.channel import Delivered, Delivery, Outcome, Refused, Rejected, TryAgain, Unknown
from goldenhour_chassis.courier.checking import Check, CheckFailed
from goldenhour_chassis.courier.http_checking import follow, judge_answer, judge_sign_in, redirect_target
from goldenhour_chassis.courier.http_credentials import SIGNATURE_HEADER, Tokens, basic, signature
from goldenhour_chassis.courier.http_transport import MAX_REPLY_BYTES, NoReply, Trace, Transport, new_request
from goldenhour_chassis.courier.http_transport import Reply as Reply
from goldenhour_chassis.courier.reaching import find_host
from goldenhour_contracts.destinations import WebDestination
from goldenhour_formats.character_sets import encode_json, iana_name

if TYPE_CHECKING:
    from goldenhour_chassis.courier.http_posts import Posts

_Exchange = Callable[[Mapping[str, str], float], Awaitable[Reply]]
"""Is given the headers that sign the request, and its deadline."""


class HttpSender:
    """Sends with the destination's certificates, proxy, login and signature."""

    def __init__(self, destination: WebDestination, max_reply_bytes: int = MAX_REPLY_BYTES) -> None:
        self._destination = destination
        self._max_reply_bytes = max_reply_bytes
        self._transport = Transport(destination)
        self._posts: Posts | None = None
        self._tokens = Tokens(destination, destination.oauth_token_url) if destination.oauth_token_url else None

    async def request(
        self,
        method: str,
        url: str,
        *,
        content: bytes | None = None,
        headers: Mapping[str, str] | None = None,
        status_decides: bool = False,
        limit: int | None = None,
    ) -> Reply | TryAgain | Refused | Unknown:
        """With `status_decides`, an answer whose body breaks off is an answer all the same."""
        try:
            return await self._send(method, url, headers or {}, content, status_decides=status_decides, limit=limit)
        except NoReply as failure:
            return failure.outcome

    async def post_json(self, url: str, body: bytes, delivery: Delivery) -> Outcome:
        """`body` is in UTF-8, and goes in the destination's own character set."""
        content_type = "application/json"
        if (encoding := getattr(self._destination, "encoding", "utf-8")) != "utf-8":
            content_type += f"; charset={iana_name(encoding)}"
            body = encode_json(body.decode(), encoding)
        return await self.post(url, body, content_type, delivery)

    async def post(self, url: str, body: bytes, content_type: str, delivery: Delivery) -> Outcome:
        """The answer's status alone decides the outcome."""
        headers = {"Content-Type": content_type, "Idempotency-Key": delivery.idempotency_key}
        if self._destination.proxy or (self._posts and self._posts.too_strict):
            reply = await self.request("POST", url, content=body, headers=headers, status_decides=True)
            return classify(reply) if isinstance(reply, Reply) else reply
        posts = self._posts or await self._open_posts()

        async def exchange(signed: Mapping[str, str], deadline: float) -> Reply:
            return await posts.post(url, {**headers, **signed}, body, deadline, self._max_reply_bytes)

        try:
            return classify(await self._signed(exchange, body))
        except NoReply as failure:
            return failure.outcome

    async def _open_posts(self) -> "Posts":
        await slow_imports.load("goldenhour_chassis.courier.http_posts")
        from goldenhour_chassis.courier.http_posts import Posts

        self._posts = self._posts or Posts(self._transport)
        return self._posts

    async def check(self, check: Check, url: str, *, also_fine: tuple[int, ...] = ()) -> None:
        """The whole check of an address that takes POSTs, by requests that change nothing."""
        reply = await self.reach(check, "HEAD", url)
        if reply.status == 404:  # Some frameworks say so of every method that has no handler, but for this one.
            reply = await self.reach(check, "OPTIONS", url)
        judge_answer(check, reply, also_fine=also_fine)

    async def reach(self, check: Check, method: str, url: str, headers: Mapping[str, str] | None = None) -> Reply:
        """Takes the steps `address`, `connect`, `tls` and `sign-in`. The caller judges the answer."""
        proxy = httpx.URL(self._destination.proxy) if self._destination.proxy else None
        target = httpx.URL(url)
        await find_host(check, (proxy or target).raw_host.decode())
        if self._tokens:
            check.begin("sign-in", self._tokens.doing)
        try:
            reply = await self._send(method, url, headers or {}, None, trace=follow(check, target, proxy))
        except NoReply as failure:
            step, detail = failure.step or check.step, failure.outcome.reason
            if step == "answer" and target.scheme == "https" and "broke" in detail:
                detail += " Some servers hang up like this when they miss a client certificate that they accept."
            raise CheckFailed(step, detail) from None
        judge_sign_in(check, self._destination, reply)
        return reply

    async def close(self) -> None:
        await self._transport.close()
        if self._posts:
            await self._posts.close()
        if self._tokens:
            await self._tokens.close()

    async def _send(
        self,
        method: str,
        url: str,
        headers: Mapping[str, str],
        content: bytes | None,
        *,
        status_decides: bool = False,
        limit: int | None = None,
        trace: Trace | None = None,
    ) -> Reply:
        async def exchange(signed: Mapping[str, str], deadline: float) -> Reply:
            request = new_request(method, url, headers, content, trace)
            request.headers.update(signed)
            return await self._transport.exchange(
                request, deadline, limit=limit or self._max_reply_bytes, status_decides=status_decides
            )

        return await self._signed(exchange, content)

    async def _signed(self, exchange: _Exchange, content: bytes | None) -> Reply:
        wanted = self._destination
        deadline = asyncio.get_running_loop().time() + wanted.timeout_seconds

        async def once(authorization: str | None) -> Reply:
            signed = {"Authorization": authorization} if authorization else {}
            if wanted.hmac_secret:
                signed[SIGNATURE_HEADER] = signature(wanted.hmac_secret, content or b"", int(time.time()))
            return await exchange(signed, deadline)

        if self._tokens is None:
            has_login = wanted.username or wanted.password
            return await once(basic(wanted.username, wanted.password or "") if has_login else None)
        token = await self._tokens.get(deadline)
        reply = await once(f"Bearer {token.value}")
        if reply.status != 401:
            return reply
        # It may have been revoked before its time. A second refusal is the courier's to handle.
        self._tokens.forget(token)
        return await once(f"Bearer {(await self._tokens.get(deadline)).value}")


def retry_after(header: str, now: datetime) -> float | None:
    """`Retry-After` holds seconds or a date."""
    try:
        if header.strip().isdecimal():
            return float(header)
        moment = parsedate_to_datetime(header)
        return max((moment.replace(tzinfo=moment.tzinfo or UTC) - now).total_seconds(), 0)
    except (ValueError, OverflowError):
        return None


def classify(reply: Reply) -> Outcome:
    reason = f"HTTP {reply.status}"
    if 200 <= reply.status < 300:
        return Delivered(reason)
    if 300 <= reply.status < 400:
        target = redirect_target(reply)
        return TryAgain(f"{reason}: a redirect to {target}, which is never followed.", reply.text, unreachable=True)
    if reply.status == 407:
        return Refused(f"{reason}: the proxy refused its credentials.", reply.text)
    if reply.status in (401, 403):
        return Refused(f"{reason}: the credentials were refused.", reply.text)
    if reply.status in (408, 425, 429) or reply.status >= 500:
        return TryAgain(reason, reply.text, after=retry_after(reply.headers.get("retry-after", ""), datetime.now(UTC)))
    return Rejected(reason, reply.text)
