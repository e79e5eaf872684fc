"""Signing in at an OpenID provider. The browser holds the sealed state meanwhile, so any replica can finish."""

import hmac
import secrets
import time

from cryptography.fernet import InvalidToken
from fastapi import Depends
from pydantic import Field

from goldenhour_admin import devices
from goldenhour_admin.routes.sessions import Session, open_session
from goldenhour_admin.sign_in import claims, identities, options
from goldenhour_admin.sign_in.options import OpenIdProvider
from goldenhour_admin.sign_in.provider import Conversation, ProviderFault
from goldenhour_chassis import api, audit, tokens
from goldenhour_chassis.access import author_of
from goldenhour_chassis.errors import Conflict, Forbidden, Unauthorized
from goldenhour_chassis.logs import log
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Message

routes = api.router("admin", "/api/admin")

TICKET_SECONDS = 600
_OPEN = [Depends(api.open_to_all)]


class WaysIn(Message):
    single_sign_on: bool
    required: bool
    """Only emergency accounts sign in with a password."""


class Departure(Message):
    url: str
    """The provider's page."""
    ticket: str
    """To keep in this tab, and to send with the provider's answer."""


class Arrival(Message):
    """The ticket, and what the provider put in the address."""

    ticket: str = Field(max_length=8192)
    state: str = Field(max_length=1024)
    code: str = Field(default="", max_length=8192)
    iss: str | None = Field(default=None, max_length=1024)
    error: str | None = Field(default=None, max_length=255)


class SiteSession(Session):
    site: str
    """The account's; `_` is the whole install."""


class SiteSessions(Message):
    sessions: list[SiteSession]
    """One for each site that her groups give her. She picks one."""


def _provider(stored: options.Stored) -> OpenIdProvider:
    if stored.value.provider is None:
        raise Conflict("sso-off", "Single sign-on is not set up.")
    return stored.value.provider


def _stale() -> Unauthorized:
    return Unauthorized("sso-expired", "This sign-in was not begun here, or took over ten minutes. Sign in again.")


def _opened(seal: Seal, body: Arrival, provider: OpenIdProvider) -> dict[str, str]:
    try:
        ticket = seal.open(body.ticket)
    except (InvalidToken, ValueError):
        raise _stale() from None
    if ticket.get("sign_in_at") != provider.issuer or time.time() - float(ticket["begun"]) > TICKET_SECONDS:
        raise _stale()
    if not hmac.compare_digest(ticket["state"].encode(), body.state.encode()):
        raise _stale()
    return ticket


async def _vouched(here: Runtime, stored: options.Stored, body: Arrival) -> claims.Claims:
    provider, seal = _provider(stored), here.get(Seal)
    ticket = _opened(seal, body, provider)
    if body.error or not body.code:
        reason = body.error if body.error and body.error.isidentifier() else "no code"
        raise Unauthorized("sso-denied", f"The provider did not sign you in ({reason}).")
    try:
        secret = seal.open(stored.sealed_secrets)["client_secret"]
    except InvalidToken:
        raise ProviderFault("sso-client-refused", "The client secret cannot be decrypted. Enter it again.") from None
    async with Conversation(provider) as conversation:
        named = body.iss is not None or conversation.found.authorization_response_iss_parameter_supported
        if named and body.iss != provider.issuer:  # RFC 9207
            raise _stale()
        begun_ago = time.time() - float(ticket["begun"])
        return await conversation.redeem(secret, body.code, ticket["verifier"], ticket["nonce"], begun_ago)


@routes.get("/session/ways", dependencies=_OPEN)
async def read_ways_in(here: api.Here) -> WaysIn:
    wanted = (await options.read(here.db)).value
    return WaysIn(single_sign_on=wanted.provider is not None, required=wanted.require_single_sign_on)


@routes.post("/session/sso/start", dependencies=_OPEN, openapi_extra=audit.NOTHING)
async def start_single_sign_on(here: api.Here) -> Departure:
    """Answers 424 while the provider is down."""
    provider = _provider(await options.read(here.db))
    drawn = {name: secrets.token_urlsafe(32) for name in ("state", "nonce", "verifier")}
    ticket = here.get(Seal).close({**drawn, "sign_in_at": provider.issuer, "begun": str(time.time())})
    async with Conversation(provider) as conversation:
        return Departure(url=conversation.address(**drawn), ticket=ticket)


@routes.post("/session/sso", dependencies=_OPEN, openapi_extra=audit.SIGN_IN)
async def finish_single_sign_on(body: Arrival, device: devices.CallingDevice, here: api.Here) -> SiteSessions:
    """Her roles become what her groups give her now, in her open sessions too."""
    stored = await options.read(here.db)
    provider = _provider(stored)
    try:
        about = await _vouched(here, stored, body)
    except (ProviderFault, Unauthorized) as problem:
        in_our_words = problem.code in ("sso-token-invalid", "sso-unreachable")
        log.warning("single sign-on failed", reason=problem.code, why=problem.detail if in_our_words else "")
        raise
    groups = claims.groups_in(about, provider.groups_claim)
    if groups is None and claims.groups_elsewhere(about, provider.groups_claim):
        audit.note(subject=about["sub"], groups_claim="distributed")
        detail = f"The provider sent a pointer in place of the claim `{provider.groups_claim}`. Nothing has changed."
        raise Forbidden("sso-groups-elsewhere", detail)
    async with here.db.transaction() as tx:
        users = await identities.renew(tx, about, claims.roles_by_site(groups or [], provider.rules))
    admitted = {site: user for site, user in users.items() if user.roles and not user.disabled}
    audit.note(subject=about["sub"], groups_claim="absent" if groups is None else f"{len(groups)} groups")
    if not admitted:
        for site, user in users.items():
            audit.by(site, author_of(user), user.roles)
        if any(user.roles for user in users.values()):
            raise Forbidden("account-disabled", "An administrator has disabled this account.")
        why = f"The provider sent no claim `{provider.groups_claim}`." if groups is None else "No group has a rule."
        raise Forbidden("sso-no-group", f"None of your groups gives you a role here. {why}")
    sessions = []
    for site, user in admitted.items():
        audit.by(site, author_of(user), user.roles)
        session = await open_session(here, user, site, device)
        await audit.current().write_alone("done")  # Each site's trail gets an entry.
        await identities.note_session(here.db, user, tokens.verify(session.token, here.config.verify_key).jti)
        sessions.append(SiteSession(**dict(session), site=site))
    return SiteSessions(sessions=sessions)
