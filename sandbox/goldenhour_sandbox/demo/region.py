"""Sets the region up. A second start adds only what is missing, so the user's own work stays."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import NAMESPACE_URL, uuid4, uuid5

from goldenhour_sandbox.demo import centre_fiction, fiction
from goldenhour_sandbox.demo import region_fiction as region
from goldenhour_sandbox.demo.api import Api, Refused, together
from goldenhour_sandbox.demo.centre import shift

ADMIN = f"/api/admin/sites/{region.SITE_ID}"
DISPATCH = f"/api/dispatch/{region.SITE_ID}"
FINDER = f"/api/finder/{region.SITE_ID}"
HOSPITALS = {region.SITE_ID: region.HOSPITALS, centre_fiction.SITE_ID: region.KYIV_HOSPITALS}
DIVERSION_HOURS = 6


async def seed_region(api: Api, owner: str) -> None:
    """What signing in and the walk need."""
    await api.put_setting(owner, ADMIN, region.SITE)
    users = {f"{ADMIN}/users/{name}": {**user, "password": fiction.PASSWORD} for name, user in region.USERS.items()}
    await together(*(api.put_setting(owner, path, body) for path, body in users.items()))
    await _seed_hospitals(api, owner, centre_fiction.SITE_ID, region.MADE_UP)


async def fill_region(api: Api, owner: str) -> None:
    await _seed_hospitals(api, owner, region.SITE_ID, region.CREDIT)
    await _seed_crews(api, owner)
    standings, now = (await api.json(owner, "GET", f"{FINDER}/hospitals"))["hospitals"], datetime.now(UTC)
    silent = {hospital.id for hospital in region.HOSPITALS if hospital.usually_waiting is None}
    for standing in standings:
        hospital_id = standing["hospital"]["id"]
        path = f"{FINDER}/hospitals/{hospital_id}"
        if hospital_id in silent and standing["report"] is None:
            report = {"at": (now - timedelta(hours=3)).isoformat(), "full": False, "waiting_to_be_seen": 2}
            await api.call(owner, "POST", f"{path}/capacity", report)
        if hospital_id == region.DIVERTING and not standing["diversions"]:
            diversion = {**region.DIVERSION, "ends_at": (now + timedelta(hours=DIVERSION_HOURS)).isoformat()}
            await api.call(owner, "PUT", f"{path}/diversions/{uuid4()}", diversion)


async def _seed_hospitals(api: Api, owner: str, site: str, note: str) -> None:
    for hospital in HOSPITALS[site]:
        body: dict[str, Any] = {
            name: getattr(hospital, name) for name in ("name", "short_name", "point", "grade", "capabilities")
        }
        body |= {"note": note, "accounts": ["hospital"] if hospital.id == region.OWN_HOSPITAL else []}
        body["linked_site"] = fiction.SITE_ID if hospital.id == region.LINKED_HOSPITAL else None
        with suppress(Refused):  # The user may have given its name to another.
            await api.create(owner, f"/api/finder/{site}/hospitals/{hospital.id}", body)


async def _seed_crews(api: Api, owner: str) -> None:
    for register, entries in region.REGISTERS.items():
        for code, entry in entries.items():
            await api.create(owner, f"{DISPATCH}/{register}/{code}", entry)
    for code in region.CREWS:
        crew = {"facility_id": "F1", "vehicle_id": f"V{code}", "members": [{"staff_id": f"S{code}", "leader": True}]}
        await api.create(owner, f"{DISPATCH}/crews/{code}", crew | shift())
    call_id = uuid5(NAMESPACE_URL, "goldenhour:demo:region:call")
    path, job = f"{DISPATCH}/calls/{call_id}", uuid5(call_id, "job")
    if await api.create(owner, path, region.CALL):
        with suppress(Refused):  # The console is already open to the user.
            await api.call(owner, "PUT", f"{path}/assignments/{job}", {"crew_id": next(iter(region.CREWS))})
            for step in ("acknowledged", "set_out", "on_scene"):
                await api.call(owner, "PUT", f"{DISPATCH}/assignments/{job}/taps/{uuid5(job, step)}", {"step": step})
