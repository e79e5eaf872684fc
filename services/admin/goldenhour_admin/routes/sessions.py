"""Signing in and out."""

from datetime import UTC, datetime, timedelta
from uuid import UUID, uuid4

from fastapi import Depends, Response
from pydantic import Field

from goldenhour_admin import devices, publishing
from goldenhour_admin.passwords import Passwords
from goldenhour_admin.routes.parameters import Anyone
from goldenhour_admin.routes.sites import ListedSite, sites_within
from goldenhour_admin.routes.tokens import revoke
from goldenhour_admin.sign_in import admission
from goldenhour_admin.sign_in.identities import NO_PASSWORD
from goldenhour_chassis import api, audit, settings, tokens
from goldenhour_chassis.access import HANDING_IN, allows, author_of
from goldenhour_chassis.errors import Invalid, Unauthorized
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import WHOLE_INSTALL, FilledLine, Line, Message
from goldenhour_contracts.settings import User, UserChanged

routes = api.router("admin", "/api/admin")

SESSION = timedelta(hours=13)
"""A twelve-hour shift and its handover."""
HAND_IN = timedelta(days=7)
"""A tablet may lie in a drawer over a long weekend with cards on it."""


class SignIn(Message):
    username: FilledLine
    password: str = Field(max_length=1024)
    site: Line | None = None
    """Needed only when several sites have a user of this name."""
    code: Line | None = None
    """For an account with a second factor: the authenticator app's code, or a recovery code."""


class Credential(Message):
    token: str
    expires_at: datetime


class Session(Credential):
    user: User
    sites: list[ListedSite]
    hand_in: Credential | None = None
    """Saves cards, or a crew's statuses, emergencies and medical records, as her roles allow, in her name for
    seven days, also after she has signed out.
    It can do nothing else and reads nothing. A new password or a disabled account ends it."""
    device: Credential | None = None
    """Only asks whether this device has been revoked, which a locked one could not otherwise learn."""


def claims_of(
    user: User, site: str, lasts: timedelta, only: tokens.Purpose | None = None, device: UUID | None = None
) -> tokens.Claims:
    return tokens.Claims(
        site=site,
        roles=user.roles,
        author=author_of(user),
        exp=int((datetime.now(UTC) + lasts).timestamp()),
        credential_version=user.credential_version,
        only=only,
        device=device,
    )


def credential(here: Runtime, claims: tokens.Claims) -> Credential:
    token = tokens.sign(claims, here.config.signing_key.get_secret_value())
    return Credential(token=token, expires_at=datetime.fromtimestamp(claims.exp or 0, UTC))


async def open_session(here: Runtime, user: User, site: str, device: devices.Device | None = None) -> Session:
    """A route that signs someone in passes its `devices.CallingDevice`."""
    device = device or devices.Device(uuid4(), "")
    await devices.note_sign_in(here.db, device, site, user.id)
    purpose = next((purpose for purpose in HANDING_IN if allows(user.roles, purpose)), None)
    return Session(
        **dict(credential(here, claims_of(user, site, SESSION, device=device.id))),
        user=user,
        sites=await sites_within(here.db, site),
        hand_in=credential(here, claims_of(user, site, HAND_IN, purpose, device.id)) if purpose else None,
        device=credential(here, claims_of(user, site, devices.LISTED_FOR, "device:check", device.id)),
    )


async def check_password(here: Runtime, body: SignIn) -> tuple[User, str]:
    """Gives the user and her account's site."""
    username = body.username.strip().lower()
    accounts = await here.db.fetch(
        """select * from accounts where username = $1 and ($2 = '' or site in ($2, $3)) and password_hash <> $4
           order by site = $3 limit 2""",
        *(username, body.site or "", WHOLE_INSTALL, NO_PASSWORD),
    )
    if len(accounts) > 1 and not body.site:
        raise Invalid("site-required", "Several sites have this user name: give yours.", field="site")
    account = accounts[0] if accounts else None
    if account and (named := await settings.one(here.db, UserChanged, account["site"], str(account["id"]))):
        # A name that is nobody's is never recorded: it may be a password in the wrong box.
        audit.by(account["site"], author_of(named.value), named.value.roles)
    passwords, counted_as = here.get(Passwords), f"{account['site'] if account else ''}/{username}"
    await passwords.count_attempt(counted_as)
    right = await passwords.matches(account["password_hash"] if account else None, body.password)
    known = await settings.one(here.db, UserChanged, account["site"], str(account["id"])) if account else None
    if not right or account is None or known is None or known.value.disabled:
        raise Unauthorized("wrong-credentials", "The user name or the password is wrong.")
    await passwords.forgive(counted_as)
    return known.value, account["site"]


@routes.post("/session", dependencies=[Depends(api.open_to_all)], openapi_extra=audit.SIGN_IN)
async def sign_in(body: SignIn, device: devices.CallingDevice, here: api.Here) -> Session:
    """After five wrong passwords, or codes, an account waits 15 s, doubled by each further one, up to 5 minutes."""
    user, site = await check_password(here, body)
    await devices.require_not_revoked(here.db, device)  # Before a recovery code is spent.
    await admission.after_password(here, user, site, body.code)
    return await open_session(here, user, site, device)


@routes.delete("/session", responses=publishing.NOT_CONFIRMED)
async def sign_out(caller: Anyone, here: api.Here, response: Response) -> publishing.Confirmation:
    """Revokes the session that calls it."""
    if not caller.author.id.startswith("user:"):
        raise Invalid("not-a-session", "An API token is revoked by an admin, under the site's tokens.")
    return await revoke(here, response, caller.claims.site, caller.claims.jti)
