"""How people sign in. These settings are the whole install's, so their site is `_`."""

import asyncio
from contextlib import suppress
from typing import Annotated
from urllib.parse import urlsplit
from uuid import UUID

from cryptography.fernet import InvalidToken
from fastapi import Depends
from pydantic import Field

from goldenhour_admin import changes, grants, history, publishing
from goldenhour_admin.routes.parameters import Keeper, SiteOrInstall, require_may_grant
from goldenhour_admin.sign_in import emergency, options
from goldenhour_admin.sign_in.options import OpenIdProvider, SignInSettings
from goldenhour_admin.sign_in.provider import Conversation, ProviderFault
from goldenhour_chassis import api, audit, settings
from goldenhour_chassis.access import Caller
from goldenhour_chassis.addresses import check_url
from goldenhour_chassis.certificates import read_certificates
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Forbidden, Invalid
from goldenhour_chassis.sealing import Seal
from goldenhour_contracts.base import WHOLE_INSTALL, Message
from goldenhour_contracts.people import Role
from goldenhour_contracts.settings import UserChanged

routes = api.router("admin", "/api/admin")


class SignInSettingsBody(SignInSettings):
    client_secret: str | None = Field(default=None, min_length=1, max_length=1024)
    """Never returned. Left out, it stays, unless the issuer, the client or the certificate changes."""


class LocalAccount(Message):
    id: UUID
    site: str
    username: str
    roles: list[Role]
    disabled: bool


class SavedSignInSettings(Message):
    settings: SignInSettings
    local_accounts: list[LocalAccount]
    """Those that can be emergency accounts."""


async def _of_the_install(site: SiteOrInstall, admin: Keeper) -> Caller:
    if site != WHOLE_INSTALL:
        raise Forbidden("other-site", "Sign-in is set for the whole install, under the site `_`.")
    return admin


InstallAdmin = Annotated[Caller, Depends(_of_the_install)]


async def _local_accounts(db: Queries) -> list[LocalAccount]:
    rows = await db.fetch("select site, event from settings where type = $1", UserChanged.type_name())
    users = ((row["site"], UserChanged.model_validate_json(row["event"]).value) for row in rows)
    accounts = [LocalAccount(site=site, **user.model_dump()) for site, user in users if not user.single_sign_on]
    return sorted(accounts, key=lambda account: (account.site, account.username))


async def _check_provider(db: Queries, provider: OpenIdProvider) -> None:
    for name, url in (("issuer", provider.issuer), ("redirect_uri", provider.redirect_uri)):
        try:
            check_url(url, field=name, allow_plain_http=False)
            usable = not (urlsplit(url).query or "#" in url)
        except Invalid:
            usable = False
        if not usable:
            raise Invalid("sso-address", "Give an https:// address with no login, ? or #.", field=f"provider.{name}")
    if provider.ca_certificate:
        await asyncio.to_thread(read_certificates, provider.ca_certificate, field="provider.ca_certificate")
    sites = {WHOLE_INSTALL, *await settings.site_ids(db)}
    for number, rule in enumerate(provider.rules):
        if rule.site not in sites:
            raise Invalid("site-unknown", "There is no such site.", field=f"provider.rules.{number}.site")
        if rule.role == "tracker":
            raise Invalid("token-only", "The role tracker is for a token.", field=f"provider.rules.{number}.role")


def _client(provider: OpenIdProvider | None) -> object:
    return provider and (provider.issuer, provider.client_id, provider.ca_certificate)


async def _secrets(body: SignInSettingsBody, before: SignInSettings, kept: dict[str, str]) -> dict[str, str]:
    """Asks the provider only about news, so that the settings can be changed while it is down."""
    if body.provider is None:
        return {}
    secret = body.client_secret or (_client(body.provider) == _client(before.provider) and kept.get("client_secret"))
    if not secret:
        raise Invalid("missing", "Give the client's secret.", field="client_secret")
    if body.client_secret or body.require_single_sign_on > before.require_single_sign_on:
        try:
            async with Conversation(body.provider) as conversation:
                await conversation.check(secret)
        except ProviderFault as fault:
            raise Invalid(fault.code, fault.detail, field=fault.field) from None
    return {"client_secret": secret}


@routes.get("/sites/{site}/sign-in")
async def read_sign_in_settings(_: InstallAdmin, here: api.Here) -> SavedSignInSettings:
    stored = await options.read(here.db)
    return SavedSignInSettings(settings=stored.value, local_accounts=await _local_accounts(here.db))


@routes.put("/sites/{site}/sign-in")
async def save_sign_in_settings(body: SignInSettingsBody, admin: InstallAdmin, here: api.Here) -> SavedSignInSettings:
    """A new provider or secret is tried first. With a rule for `owner` or `clinical`, only an owner may change it."""
    wanted, seal = SignInSettings.model_validate(body.model_dump()), here.get(Seal)
    if wanted.provider:
        await _check_provider(here.db, wanted.provider)
    elif wanted.require_single_sign_on:
        raise Invalid("sso-off", "Set up a provider before requiring it.", field="require_single_sign_on")
    accounts = await _local_accounts(here.db)
    if not set(wanted.emergency_accounts) <= {account.id for account in accounts}:
        raise Invalid("user-unknown", "An emergency account must be a local user.", field="emergency_accounts")
    stored = await options.read(here.db)
    kept: dict[str, str] = {}
    with suppress(InvalidToken):  # With the key lost, the secret is entered again.
        kept = seal.open(stored.sealed_secrets)
    secrets = await _secrets(body, stored.value, kept)

    async with here.db.transaction() as tx:
        await publishing.lock(tx, WHOLE_INSTALL)
        before = (await options.read(tx)).value
        if wanted.provider != before.provider:
            require_may_grant(
                admin, [rule.role for it in (wanted.provider, before.provider) if it for rule in it.rules]
            )
            if wanted.provider and grants.sees_patients(rule.role for rule in wanted.provider.rules):
                audit.grant()
        await emergency.require_way_back(tx, wanted, "emergency_accounts")
        await options.write(tx, options.Stored(wanted, seal.close(secrets)))
        names = {account.id: f"{account.site}/{account.username}" for account in accounts}
        was, now = (_Shown.of(each, names) for each in (before, wanted))
        if change := changes.compare("sign-in", "", was, now, changes.secret_changes(kept, secrets)):
            await history.record(tx, WHOLE_INSTALL, change)
    return SavedSignInSettings(settings=wanted, local_accounts=accounts)


class _Shown(Message):
    """The settings as the history tells them."""

    provider: dict[str, object]
    rules: list[str]
    emergency_accounts: list[str]
    require_single_sign_on: bool
    require_second_factor: bool

    @classmethod
    def of(cls, value: SignInSettings, names: dict[UUID, str]) -> "_Shown":
        provider = value.provider
        return cls(
            provider=provider.model_dump(exclude={"rules"}) if provider else {},
            rules=[f"{rule.group}: {rule.site}/{rule.role}" for rule in (provider.rules if provider else [])],
            emergency_accounts=[names.get(each, str(each)) for each in value.emergency_accounts],
            require_single_sign_on=value.require_single_sign_on,
            require_second_factor=value.require_second_factor,
        )
