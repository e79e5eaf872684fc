"""A site's settings to a file and back."""

import asyncio
import hashlib
import secrets
from contextlib import suppress
from typing import Annotated

from fastapi import Query, Request, Response

from goldenhour_admin import checks, publishing, settings_file
from goldenhour_admin.changes import Change
from goldenhour_admin.importing import Import, NeededSecrets
from goldenhour_admin.passwords import Passwords
from goldenhour_admin.routes.parameters import Admin
from goldenhour_admin.settings_file import FiledDestination, FiledUser, SettingsFile
from goldenhour_chassis import api, audit, bodies, settings
from goldenhour_chassis.errors import Conflict
from goldenhour_chassis.sealing import Seal
from goldenhour_contracts.base import Message
from goldenhour_contracts.destinations import SECRET_FIELDS
from goldenhour_contracts.settings import DestinationChanged, MonitorChanged, UserChanged

routes = api.router("admin", "/api/admin")

_FILE_BODY = {
    "requestBody": {
        "required": True,
        "description": "An exported file as it is, in UTF-8 or UTF-16.",
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


class ImportPlan(Message):
    changes: list[Change]
    secrets_needed: list[NeededSecrets]
    """Until they are entered, such a destination is paused and such a user cannot sign in."""
    digest: str
    """Of `changes`. Give it to the import as `expect`."""


class Imported(ImportPlan, publishing.Confirmation):
    pass


class _OnlyCheckedError(Exception):
    """Rolls a check back."""


async def _read(request: Request) -> SettingsFile:
    await asyncio.to_thread(checks.time_zones)
    return await asyncio.to_thread(settings_file.read, await bodies.read_body(request))


def _plan(done: Import) -> ImportPlan:
    digest = hashlib.sha256("".join(change.model_dump_json() for change in done.changes).encode()).hexdigest()
    return ImportPlan(changes=done.changes, secrets_needed=done.needed, digest=digest)


@routes.get("/sites/{site}/export", response_model=SettingsFile)
async def export_settings(site: str, _: Admin, here: api.Here) -> Response:
    """The site's own settings, destinations, monitors and users: no secret, password hash or token."""
    seal = here.get(Seal)
    async with here.db.transaction() as tx:
        await publishing.lock(tx, site)
        local = (e.value for e in await settings.every(tx, UserChanged, site) if not e.value.single_sign_on)
        users = {user.username: user.model_dump() for user in local}
        file = SettingsFile(
            format="goldenhour-settings/1",
            site=await settings.site(tx, site),
            destinations={
                e.name: FiledDestination(settings=e.value, secrets=sorted(seal.open(e.sealed_secrets)))
                for e in await settings.every(tx, DestinationChanged, site)
                if e.value
            },
            monitors={e.name: e.value for e in await settings.every(tx, MonitorChanged, site) if e.value},
            users={name: FiledUser.model_validate(users[name]) for name in sorted(users)},
        )
    text = file.model_dump_json(indent=2, exclude={"destinations": {"__all__": {"settings": set(SECRET_FIELDS)}}})
    headers = {"Content-Disposition": f'attachment; filename="goldenhour-{site}.json"'}
    return Response(text + "\n", media_type="application/json", headers=headers)


@routes.post("/sites/{site}/import/check", openapi_extra=_FILE_BODY | audit.NOTHING)
async def check_import(site: str, admin: Admin, here: api.Here, request: Request) -> ImportPlan:
    """Says what the import would do, or refuses as it would, and changes nothing."""
    file = await _read(request)
    with suppress(_OnlyCheckedError):
        async with here.db.transaction() as tx:
            trial = Import(tx, admin, here.get(Seal), unknown_password_hash="never committed")
            await trial.apply(file)
            raise _OnlyCheckedError
    return _plan(trial)


@routes.post("/sites/{site}/import", openapi_extra=_FILE_BODY, responses=publishing.NOT_CONFIRMED)
async def import_settings(
    site: str,
    admin: Admin,
    here: api.Here,
    request: Request,
    response: Response,
    expect: Annotated[str | None, Query(description="The check's `digest`: refuses any other changes.")] = None,
) -> Imported:
    """All or nothing. What the file does not name stays as it is."""
    file = await _read(request)
    unknown = await here.get(Passwords).hash(secrets.token_urlsafe(32)) if file.users else ""
    async with here.db.transaction() as tx:
        done = Import(tx, admin, here.get(Seal), unknown)
        await done.apply(file)
        plan = _plan(done)
        if expect not in (None, plan.digest):
            raise Conflict("import-outdated", "The settings have changed since the check. Check the file again.")
        has_monitors = any(event.value for event in await settings.every(tx, MonitorChanged, site))
    return Imported(**dict(plan), behind=await publishing.confirm(here, response, monitors=has_monitors))
