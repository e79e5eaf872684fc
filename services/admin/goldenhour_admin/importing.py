"""Applies a file of settings in one transaction. A check is the same work, rolled back."""

import asyncio
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from goldenhour_admin import checks, feed_ports, imported_secrets, publishing
from goldenhour_admin.changes import Change
from goldenhour_admin.monitor_list import all_monitors, link_of
from goldenhour_admin.routes.sites import with_local_defaults
from goldenhour_admin.routes.users import UserBody, store_user
from goldenhour_admin.settings_file import FiledDestination, FiledUser, SettingsFile
from goldenhour_chassis import settings
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import FieldFault, Invalid, Problem
from goldenhour_chassis.sealing import Seal
from goldenhour_contracts.base import WHOLE_INSTALL, Message
from goldenhour_contracts.destinations import SECRET_FIELDS
from goldenhour_contracts.settings import (
    DestinationChanged,
    MonitorChanged,
    SettingChanged,
    SiteChanged,
    User,
    UserChanged,
)

MAX_FAULTS = 50


class NeededSecrets(Message):
    kind: Literal["destination", "user"]
    name: str
    secrets: list[str]


@dataclass
class Import:
    tx: Transaction
    admin: Caller
    seal: Seal
    unknown_password_hash: str
    """Of a password that nobody has, for the users that are new."""
    changes: list[Change] = field(default_factory=list)
    needed: list[NeededSecrets] = field(default_factory=list)
    _faults: list[FieldFault] = field(default_factory=list)

    async def apply(self, file: SettingsFile) -> None:
        """Raises `Invalid` with every fault that it found, which must end the transaction."""
        site = self.admin.site_id
        await publishing.lock(self.tx, WHOLE_INSTALL)  # Monitors' ports belong to the whole install.
        await publishing.lock(self.tx, site)
        if file.site:
            with self._at("site"):
                checks.check_site(file.site)
                event = SiteChanged(name=site, value=with_local_defaults(file.site))
                await self._publish(await settings.one(self.tx, SiteChanged, site, site), event)
        for name, destination in file.destinations.items():
            with self._at(f"destinations.{name}.settings"):
                await self._destination(name, destination)
        await self._monitors(file)
        if file.site:
            with self._at("site"):
                await feed_ports.require_free_for_feed(self.tx, site, file.site)
        users = {event.value.username: event.value for event in await settings.every(self.tx, UserChanged, site)}
        for name, user in file.users.items():
            with self._at(f"users.{name}"):
                await self._user(name, user, users.get(name))
        if self._faults:
            raise Invalid.of(self._faults[:MAX_FAULTS])

    @contextmanager
    def _at(self, place: str) -> Iterator[None]:
        try:
            yield
        except Problem as problem:
            faults = problem.errors or [FieldFault(field="", code=problem.code, detail=problem.detail)]
            self._faults += [it.model_copy(update={"field": f"{place}.{it.field}".rstrip(".")}) for it in faults]

    async def _publish(self, before: SettingChanged | None, event: SettingChanged) -> None:
        if event != before and (change := await publishing.publish(self.tx, self.admin.site_id, event)):
            self.changes.append(change)

    async def _destination(self, name: str, filed: FiledDestination) -> None:
        now = filed.settings
        own_secrets = SECRET_FIELDS & set(type(now).model_fields)
        if given := sorted(secret for secret in own_secrets if getattr(now, secret)):
            raise Invalid("secret-in-file", "Take it out of the file, and enter it after the import.", field=given[0])
        if not set(filed.secrets) <= own_secrets:
            raise Invalid("secret-unknown", f"Its `secrets` may name only {', '.join(sorted(own_secrets))}.")
        before = await settings.one(self.tx, DestinationChanged, self.admin.site_id, name)
        was, sealed = (before.value, before.sealed_secrets) if before else (None, "")
        if was and was.kind != now.kind:
            detail = f"It is a `{was.kind}` destination. Remove it first, or choose another name."
            raise Invalid("kind-changed", detail, field="kind")
        checks.check_addresses(now)
        stored = self.seal.open(sealed)
        held = imported_secrets.kept(was, now, stored)
        missing = imported_secrets.lacking(now, [*filed.secrets, *stored], held)
        await asyncio.to_thread(checks.check_destination, imported_secrets.as_if_complete(now, held, missing))
        if missing:
            self.needed.append(NeededSecrets(kind="destination", name=name, secrets=missing))
        value = now.model_copy(update={**dict.fromkeys(own_secrets), "paused": now.paused or bool(missing)})
        await self._publish(before, DestinationChanged(name=name, value=value, sealed_secrets=sealed if held else ""))

    async def _monitors(self, file: SettingsFile) -> None:
        site = self.admin.site_id
        for name, monitor in file.monitors.items():
            with self._at(f"monitors.{name}"):
                checks.check_monitor(monitor)
                await feed_ports.require_free_for_monitor(self.tx, monitor)
                before = await settings.one(self.tx, MonitorChanged, site, name)
                await self._publish(before, MonitorChanged(name=name, value=monitor))
        # Only now, so that a file can swap two monitors' ports.
        links = {(each.site, each.name): link_of(each) for each in await all_monitors(self.tx)}
        takers = Counter(links.values())
        for name in file.monitors:
            if (link := links.get((site, name))) and takers[link] > 1:
                with self._at(f"monitors.{name}"):
                    raise Invalid(f"{link[0]}-taken", f"Another monitor has this {link[0]}.", field=link[0])

    async def _user(self, name: str, filed: FiledUser, was: User | None) -> None:
        if was and was.single_sign_on:  # No export has her, so the file means someone else.
            raise Invalid("sso-account", "An account of single sign-on has this name. Choose another in the file.")
        if was and filed == FiledUser.model_validate(was.model_dump()):
            return
        body, password_hash = UserBody(**dict(filed)), None if was else self.unknown_password_hash
        _, change = await store_user(self.tx, self.admin, name, body, password_hash, known_password=False)
        self.changes += [change] if change else []
        if was is None:
            self.needed.append(NeededSecrets(kind="user", name=name, secrets=["password"]))
