"""Talks to the OpenID provider. Nothing is cached, so new keys and addresses hold at once at every replica."""

import asyncio
import base64
import hashlib
import json
import secrets
from collections.abc import Mapping
from typing import Any, Self
from urllib.parse import quote, urlencode

import httpx
from pydantic import BaseModel, ValidationError

from goldenhour_admin.sign_in import claims
from goldenhour_admin.sign_in.options import OpenIdProvider
from goldenhour_chassis.addresses import check_url
from goldenhour_chassis.courier.http_transport import NoReply, Transport, new_request
from goldenhour_chassis.errors import Invalid, Problem, Unauthorized
from goldenhour_contracts.destinations import WebDestination

TIMEOUT_SECONDS = 15
"""For all the requests of one step together, and shorter than the web app waits."""


class ProviderFault(Problem):
    """Not a 5xx, which a tablet takes for a sign that it has lost Goldenhour itself."""

    status = 424


def _fault(code: str, detail: str, field: str = "provider.issuer") -> Problem:
    return ProviderFault(code, detail, field=field)


class Discovery(BaseModel):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    response_modes_supported: list[str] = []
    token_endpoint_auth_methods_supported: list[str] = ["client_secret_basic"]
    authorization_response_iss_parameter_supported: bool = False


class Conversation:
    """`async with Conversation(provider) as it` has read the discovery document."""

    found: Discovery

    def __init__(self, provider: OpenIdProvider) -> None:
        self._provider = provider
        reach = WebDestination(ca_certificate=provider.ca_certificate or None, timeout_seconds=TIMEOUT_SECONDS)
        self._transport = Transport(reach, also_the_machines_authorities=True)
        self._deadline = asyncio.get_running_loop().time() + TIMEOUT_SECONDS

    async def __aenter__(self) -> Self:
        try:
            self.found = await self._discover()
        except BaseException:
            await self._transport.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._transport.close()

    async def _ask(
        self, url: str, headers: Mapping[str, str] | None = None, form: Mapping[str, str] | None = None
    ) -> tuple[int, dict[str, Any]]:
        headers = {"Accept": "application/json", **(headers or {})}
        if form:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        try:
            request = new_request("POST" if form else "GET", url, headers, urlencode(form).encode() if form else None)
            reply = await self._transport.exchange(request, self._deadline)
        except NoReply as failure:
            raise _fault("sso-unreachable", failure.outcome.reason) from None
        except httpx.InvalidURL:
            raise _fault("sso-misfit", "One of the provider's addresses is malformed.") from None
        if reply.status >= 500 or reply.status == 429:
            raise _fault("sso-unreachable", f"The provider answered HTTP {reply.status}.")
        try:
            document = json.loads(reply.body)
        except (ValueError, RecursionError):
            document = None
        return reply.status, document if isinstance(document, dict) else {}

    async def _discover(self) -> Discovery:
        issuer = self._provider.issuer
        status, document = await self._ask(f"{issuer.rstrip('/')}/.well-known/openid-configuration")
        try:
            found = Discovery.model_validate(document)
        except ValidationError:
            raise _fault("sso-misfit", f"There is no discovery document below the issuer (HTTP {status}).") from None
        if found.issuer != issuer:
            raise _fault("sso-misfit", f"The provider calls itself {found.issuer[:500]!a}. Give exactly that.")
        for name in ("authorization_endpoint", "token_endpoint", "jwks_uri", "userinfo_endpoint"):
            if (url := getattr(found, name)) is None:
                continue
            try:
                check_url(url, field=name, allow_plain_http=False)
                safe = url.startswith("https://") or issuer.startswith("http://")
            except Invalid:
                safe = False
            if not safe:
                raise _fault("sso-misfit", f"The provider's `{name}` is not an https:// address.")
        return found

    def address(self, state: str, nonce: str, verifier: str) -> str:
        """Where the browser goes."""
        provider = self._provider
        challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier.encode()).digest()).rstrip(b"=").decode()
        query = {
            "response_type": "code",
            "client_id": provider.client_id,
            "redirect_uri": provider.redirect_uri,
            "scope": " ".join(dict.fromkeys(["openid", *provider.scopes.split()])),
            "state": state,
            "nonce": nonce,
            "code_challenge": challenge,
            "code_challenge_method": "S256",
        }
        if provider.fresh_login:
            query |= {"prompt": "login", "max_age": "0"}
        if "fragment" in self.found.response_modes_supported:  # A fragment reaches no proxy's log.
            query["response_mode"] = "fragment"
        endpoint = self.found.authorization_endpoint
        return f"{endpoint}{'&' if '?' in endpoint else '?'}{urlencode(query)}"

    async def _exchange(self, secret: str, code: str, verifier: str) -> dict[str, Any] | None:
        """None where the provider refuses the code."""
        client, methods = self._provider.client_id, self.found.token_endpoint_auth_methods_supported
        form = {"grant_type": "authorization_code", "code": code, "code_verifier": verifier}
        form["redirect_uri"] = self._provider.redirect_uri
        headers = {}
        if "client_secret_post" in methods and "client_secret_basic" not in methods:
            form |= {"client_id": client, "client_secret": secret}
        else:
            login = f"{quote(client, safe='')}:{quote(secret, safe='')}"  # RFC 6749, 2.3.1
            headers["Authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
        status, answer = await self._ask(self.found.token_endpoint, headers, form)
        if status == 401 or answer.get("error") in ("invalid_client", "unauthorized_client"):
            raise _fault("sso-client-refused", "The provider refuses this client id and secret.", "client_secret")
        if status == 200:
            return answer
        error = answer.get("error")  # RFC 6749, 5.2 asks for 400, but some send `invalid_grant` with 403.
        if error == "invalid_grant" or (status == 400 and error and error != "unsupported_grant_type"):
            return None
        raise _fault("sso-misfit", f"The provider's `token_endpoint` does not take a code (HTTP {status}).")

    async def _keys(self) -> list[object]:
        status, document = await self._ask(self.found.jwks_uri)
        if not isinstance(keys := document.get("keys"), list) or not keys:
            raise _fault("sso-misfit", f"The provider's `jwks_uri` gives no keys (HTTP {status}).")
        return keys

    async def check(self, secret: str) -> None:
        """A provider judges the client before the code, so one that it never issued tries the secret."""
        await self._keys()
        if await self._exchange(secret, secrets.token_urlsafe(32), secrets.token_urlsafe(32)) is not None:
            raise _fault("sso-misfit", "The provider's `token_endpoint` answers HTTP 200 to a made-up code.")

    async def redeem(self, secret: str, code: str, verifier: str, nonce: str, begun_ago: float) -> claims.Claims:
        """The verified claims. The provider's tokens go no further than this."""
        clock = asyncio.get_running_loop().time
        begun = clock() - begun_ago
        answer = await self._exchange(secret, code, verifier) or {}
        if not isinstance(token := answer.get("id_token"), str) or not token.isascii():
            raise Unauthorized("sso-expired", "The provider gave no ID token for this code. Sign in again.")
        known = claims.verified(token, await self._keys(), self._provider, nonce, clock() - begun)
        has_groups = claims.groups_in(known, self._provider.groups_claim) is not None
        if (has_groups and claims.names_in(known)) or not self.found.userinfo_endpoint:
            return known
        # By the standard, a code flow's scopes put their claims here, and not in the ID token.
        access = answer.get("access_token")
        if not isinstance(access, str) or not (access.isascii() and access.isprintable()):
            raise _fault("sso-misfit", "The provider gave no access token.")
        status, more = await self._ask(self.found.userinfo_endpoint, {"Authorization": f"Bearer {access}"})
        if status == 200 and more.get("sub") == known["sub"]:
            return claims.joined(known, more, self._provider.groups_claim)
        if has_groups:
            return known
        raise _fault("sso-misfit", f"The provider's `userinfo_endpoint` gave no JSON about this user (HTTP {status}).")
