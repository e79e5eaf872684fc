"""Setting a PIN on a shared device, and signing in by it."""

from dataclasses import replace
from datetime import timedelta
from typing import Annotated

from fastapi import Depends
from pydantic import Field

from goldenhour_admin import devices, pins
from goldenhour_admin.passwords import Passwords
from goldenhour_admin.routes.parameters import Anyone
from goldenhour_admin.routes.sessions import Credential, Session, claims_of, credential, open_session
from goldenhour_admin.sign_in import admission, identities
from goldenhour_chassis import api, audit, settings
from goldenhour_chassis.access import Caller
from goldenhour_chassis.errors import Forbidden, Invalid
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Message
from goldenhour_contracts.settings import User, UserChanged

routes = api.router("admin", "/api/admin")

PIN_LASTS = timedelta(days=30)
PIN_SET_WITHIN = timedelta(minutes=5)

Device = Annotated[Caller, Depends(api.Guard("session:unlock"))]


class Pin(Message):
    pin: str = Field(pattern=r"^[0-9]{6}$")


class NewPin(Pin):
    password: str = Field(default="", max_length=1024)
    """Asked again, so that whoever finds a tablet unlocked cannot give himself a way back in.
    A user of single sign-on has none: her session must come from the provider within the last five minutes."""


async def _user(here: Runtime, caller: Caller) -> User:
    known = await settings.one(here.db, UserChanged, caller.claims.site, caller.author.id.removeprefix("user:"))
    if known is None:
        raise Invalid("not-a-session", "Only a user has a PIN, not an API token.")
    return known.value


async def _check_password(here: Runtime, user: User, site: str, password: str) -> None:
    passwords, counted_as = here.get(Passwords), f"{site}/{user.username}"
    await passwords.count_attempt(counted_as)
    stored = await here.db.fetchval("select password_hash from accounts where id = $1", user.id)
    if not await passwords.matches(stored, password):
        raise Invalid("wrong-password", "The password is wrong.", field="password")
    await passwords.forgive(counted_as)


@routes.post("/session/pin", status_code=201)
async def set_pin(body: NewPin, caller: Anyone, here: api.Here) -> Credential:
    """Answers the token that the device keeps. The PIN works only with that token, and the token only with the PIN."""
    user, site = await _user(here, caller), caller.claims.site
    if pins.is_obvious(body.pin):
        raise Invalid("pin-obvious", "One repeated digit, or a run of digits, is too easy to guess.", field="pin")
    if not user.single_sign_on:
        await _check_password(here, user, site, body.password)
    elif not await identities.just_opened(here.db, user, caller.claims.jti, PIN_SET_WITHIN):
        raise Forbidden("sso-again", "Use single sign-on again, and set the PIN within five minutes.")

    claims = claims_of(user, site, PIN_LASTS, "session:unlock", caller.claims.device)
    device = credential(here, claims)
    await pins.add(here.db, claims.jti, user.id, body.pin, device.expires_at)
    return device


@routes.post("/session/unlock", openapi_extra=audit.SIGN_IN)
async def unlock(body: Pin, device: Device, calling: devices.CallingDevice, here: api.Here) -> Session:
    """Takes the device's token. The fifth wrong PIN in a row ends the PIN; the password goes on working."""
    await pins.check(here.db, device.claims.jti, body.pin)
    issued_to = device.claims.device or await pins.bind(here.db, device.claims.jti, calling.id)
    user = await _user(here, device)
    await admission.after_pin(here, user, device.claims.site)
    return await open_session(here, user, device.claims.site, replace(calling, id=issued_to))


@routes.delete("/session/pin", status_code=204)
async def remove_pin(device: Device, here: api.Here) -> None:
    """Takes the device's token, and ends its PIN."""
    await pins.remove(here.db, device.claims.jti)
