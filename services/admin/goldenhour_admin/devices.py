"""The tablets and browsers that people sign in on. Every token issued to one names it, so they can all end together."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated
from uuid import UUID, uuid4, uuid5

from fastapi import Depends, Header

from goldenhour_chassis import access, settings
from goldenhour_chassis.database import Database
from goldenhour_contracts.base import WHOLE_INSTALL
from goldenhour_contracts.settings import TokenRevoked

LISTED_FOR = timedelta(days=31)
"""After a sign-in: a PIN set in that session has ended by then, and so has every other token."""

_SYSTEMS = ("Android", "iPad", "iPhone", "CrOS", "Windows", "Macintosh", "Linux")
_BROWSERS = {"Edg": "Edge", "Firefox": "Firefox", "Chrome": "Chrome", "Safari": "Safari"}


@dataclass(frozen=True)
class Device:
    id: UUID
    agent: str


def describe(user_agent: str) -> str:
    """Only words of our own are kept, never the client's."""
    system = next((name for name in _SYSTEMS if name in user_agent), "")
    browser = next((name for mark, name in _BROWSERS.items() if mark in user_agent), "")
    return f"{system} {browser}".strip()


async def _calling_device(
    key: Annotated[
        UUID | None,
        Header(
            alias="Goldenhour-Device",
            description="A random UUID that the device keeps. Without it, each sign-in counts as a device of its own.",
        ),
    ] = None,
    user_agent: Annotated[str, Header(include_in_schema=False)] = "",
) -> Device:
    # The id is listed and the key is not, so nobody can sign in as another's device in order to revoke it.
    return Device(uuid5(key, "device") if key else uuid4(), describe(user_agent))


CallingDevice = Annotated[Device, Depends(_calling_device)]


async def require_not_revoked(db: Database, device: Device) -> None:
    if await settings.one(db, TokenRevoked, WHOLE_INSTALL, access.device_setting(device.id)):
        raise access.device_revoked()


async def note_sign_in(db: Database, device: Device, site: str, user_id: UUID) -> None:
    """Refuses a revoked device."""
    await require_not_revoked(db, device)
    async with db.transaction() as tx:
        await tx.execute(
            "delete from device_users where site = $1 and last_at < now() - $2::interval", site, LISTED_FOR
        )
        await tx.execute(
            """insert into device_users (device, site, user_id, agent) values ($1, $2, $3, $4)
               on conflict (device, user_id) do update set last_at = now(), seen_at = now()""",
            *(device.id, site, user_id, device.agent),
        )
