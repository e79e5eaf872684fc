"""What the install's settings ask of someone whose password or PIN was right."""

from datetime import timedelta

from goldenhour_admin.passwords import Passwords
from goldenhour_admin.sign_in import emergency, identities, options, second_factor
from goldenhour_admin.sign_in.options import SignInSettings
from goldenhour_chassis.access import allows
from goldenhour_chassis.errors import Forbidden, Unauthorized
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.settings import User

PROVIDERS_WORD_LASTS = timedelta(hours=13)
"""A PIN renews no roles, so it serves for one shift after she last signed in at the provider."""


def require_password_allowed(wanted: SignInSettings, user: User) -> None:
    if wanted.require_single_sign_on and user.id not in wanted.emergency_accounts:
        raise Forbidden("sso-required", "This install requires single sign-on.")


def _require_none_needed(wanted: SignInSettings, user: User) -> None:
    if wanted.require_second_factor and allows(user.roles, "settings:manage"):
        raise Forbidden("second-factor-needed", "Administrators need a second factor here. Set one up to sign in.")


def wrong_code() -> Unauthorized:
    return Unauthorized("wrong-code", "The code is wrong, or was used already.")


async def after_password(here: Runtime, user: User, site: str, code: str | None) -> None:
    wanted = (await options.read(here.db)).value
    require_password_allowed(wanted, user)
    if not await second_factor.is_enrolled(here.db, user):
        _require_none_needed(wanted, user)
    elif not code:
        raise Unauthorized("code-required", "Also give `code`: the authenticator app's, or a recovery code.")
    else:
        passwords = here.get(Passwords)
        await passwords.count_attempt(second_factor.counted_as(user.id))
        if not await second_factor.spend(here.db, here.get(Seal), user, code):
            raise wrong_code()
        await passwords.forgive(second_factor.counted_as(user.id))
    await emergency.tell_of_use(here, wanted, user, site)


async def after_pin(here: Runtime, user: User, site: str) -> None:
    """It asks for no code: enrolling ends her PINs, so this one was set in a session that a code had opened."""
    wanted = (await options.read(here.db)).value
    if user.single_sign_on:
        issuer = wanted.provider.issuer if wanted.provider else ""
        if not await identities.vouched_for(here.db, user, issuer, PROVIDERS_WORD_LASTS):
            raise Forbidden("sso-again", "Use single sign-on first. The PIN then works again.")
        return
    require_password_allowed(wanted, user)
    if not await second_factor.is_enrolled(here.db, user):
        _require_none_needed(wanted, user)
    await emergency.tell_of_use(here, wanted, user, site)
