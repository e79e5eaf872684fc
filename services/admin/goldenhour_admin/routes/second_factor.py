"""Setting up and resetting a second factor. Setting up takes the password, since she may not get a session without."""

import pyotp
from fastapi import Depends, Response

from goldenhour_admin import devices, history, publishing
from goldenhour_admin.passwords import Passwords
from goldenhour_admin.routes.parameters import Keeper, SiteOrInstall
from goldenhour_admin.routes.sessions import Session, SignIn, check_password, open_session
from goldenhour_admin.routes.users import Username
from goldenhour_admin.sign_in import admission, emergency, options, second_factor
from goldenhour_chassis import api, audit
from goldenhour_chassis.access import author_of
from goldenhour_chassis.errors import Forbidden
from goldenhour_chassis.sealing import Seal
from goldenhour_contracts.base import Message

routes = api.router("admin", "/api/admin")

_OPEN = [Depends(api.open_to_all)]


class NewSecondFactor(Message):
    secret: str
    uri: str
    """For a QR code."""


class ConfirmedSecondFactor(Message):
    recovery_codes: list[str]
    """Each stands in once for the app's code. They are never shown again."""
    session: Session


@routes.post("/session/second-factor", dependencies=_OPEN, openapi_extra=audit.SIGN_IN)
async def begin_second_factor(body: SignIn, here: api.Here) -> NewSecondFactor:
    """Nothing changes for the account until a code has confirmed the secret."""
    user, _ = await check_password(here, body)
    admission.require_password_allowed((await options.read(here.db)).value, user)
    secret = await second_factor.begin(here.db, here.get(Seal), user)
    return NewSecondFactor(
        secret=secret, uri=pyotp.TOTP(secret).provisioning_uri(user.username, issuer_name="Goldenhour")
    )


@routes.post("/session/second-factor/confirm", dependencies=_OPEN, openapi_extra=audit.SIGN_IN)
async def confirm_second_factor(body: SignIn, device: devices.CallingDevice, here: api.Here) -> ConfirmedSecondFactor:
    """Takes the app's first code. It ends the account's sessions and PINs, and opens a new session."""
    user, site = await check_password(here, body)
    await devices.require_not_revoked(here.db, device)  # Later, the refusal would lose her recovery codes.
    wanted, passwords, seal = (await options.read(here.db)).value, here.get(Passwords), here.get(Seal)
    admission.require_password_allowed(wanted, user)
    await passwords.count_attempt(second_factor.counted_as(user.id))
    history.actor.set(history.Actor(author_of(user), seal))
    async with here.db.transaction() as tx:
        confirmed = await second_factor.confirm(tx, seal, site, user, body.code or "")
    if confirmed is None:
        raise admission.wrong_code()
    user, codes = confirmed
    await passwords.forgive(second_factor.counted_as(user.id))
    await emergency.tell_of_use(here, wanted, user, site)
    return ConfirmedSecondFactor(recovery_codes=codes, session=await open_session(here, user, site, device))


@routes.delete("/sites/{site}/users/{username}/second-factor", responses=publishing.NOT_CONFIRMED)
async def reset_second_factor(
    site: SiteOrInstall, username: Username, admin: Keeper, here: api.Here, response: Response
) -> publishing.Confirmation:
    """For an owner. It ends the account's sessions and PINs."""
    if "owner" not in admin.roles:
        raise Forbidden("owner-only", "Only an owner may reset a second factor.")
    async with here.db.transaction() as tx:
        user_id = await second_factor.reset(tx, site, username)
    await here.get(Passwords).forgive(second_factor.counted_as(user_id))
    return publishing.Confirmation(behind=await publishing.confirm(here, response))
