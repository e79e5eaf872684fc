"""Listing signed-in devices, and revoking a lost one."""

from datetime import UTC, datetime
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Response

from goldenhour_admin import devices, history, publishing
from goldenhour_admin.changes import Change
from goldenhour_admin.routes.parameters import Keeper, SiteOrInstall
from goldenhour_chassis import access, api, settings
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.base import WHOLE_INSTALL, Message
from goldenhour_contracts.settings import Revocation, TokenRevoked

routes = api.router("admin", "/api/admin")


class SignedInDevice(Message):
    id: UUID
    """Its lock screen shows the first eight characters."""
    agent: str
    """Its system and browser, where they could be told."""
    usernames: list[str]
    """Of this site, the latest to sign in first."""
    signed_in_at: datetime
    seen_at: datetime
    """An open app reports every minute, also while it is locked."""
    revoked: bool


class SignedInDevices(Message):
    devices: list[SignedInDevice]


@routes.get("/sites/{site}/devices")
async def list_signed_in_devices(site: SiteOrInstall, _: Keeper, here: api.Here) -> SignedInDevices:
    """Those that one of the site's users has signed in on within 31 days, the latest first."""
    rows = await here.db.fetch(
        """select device as id, max(agent) as agent, array_agg(username order by last_at desc) as usernames,
                  max(last_at) as signed_in_at, max(seen_at) as seen_at,
                  exists (select from settings s where (s.type, s.site, s.name) = ($3, $4, $5 || device::text)) revoked
           from device_users d join accounts a on a.id = d.user_id
           where d.site = $1 and last_at > now() - $2::interval group by device order by signed_in_at desc""",
        *(site, devices.LISTED_FOR, TokenRevoked.type_name(), WHOLE_INSTALL, access.DEVICE_PREFIX),
    )
    return SignedInDevices(devices=[SignedInDevice(**row) for row in rows])


@routes.delete("/sites/{site}/devices/{device_id}", responses=publishing.NOT_CONFIRMED)
async def revoke_signed_in_device(
    site: SiteOrInstall, device_id: UUID, _: Keeper, here: api.Here, response: Response
) -> publishing.Confirmation:
    """Ends every session, PIN and hand-in token on it, also those of other sites' users. It cannot be undone."""
    name = access.device_setting(device_id)
    async with here.db.transaction() as tx:
        if not await tx.fetchval("select true from device_users where (site, device) = ($1, $2)", site, device_id):
            raise NotFound("signed-in-device-unknown", "Nobody of this site has signed in on such a device.")
        await publishing.lock(tx, WHOLE_INSTALL)
        if not await settings.one(tx, TokenRevoked, WHOLE_INSTALL, name):
            await publishing.publish(tx, WHOLE_INSTALL, TokenRevoked(name=name, value=Revocation(at=datetime.now(UTC))))
            await history.record(tx, site, Change(kind="device", name=str(device_id)[:8], action="revoked", fields=[]))
    return publishing.Confirmation(behind=await publishing.confirm(here, response))


@routes.get("/session/device", status_code=204)
async def check_device(caller: Annotated[access.Caller, Depends(api.Guard("device:check"))], here: api.Here) -> None:
    """Takes a session's `device` token. The answer is 401 `device-revoked` once the device is revoked."""
    await here.db.execute("update device_users set seen_at = now() where device = $1", caller.claims.device)
