"""Sets the dispatch centre up. A second start adds only what is missing, so the user's own work stays."""

from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import NAMESPACE_URL, uuid5

from goldenhour_sandbox.central import Central
from goldenhour_sandbox.demo import centre_fiction as centre
from goldenhour_sandbox.demo import fiction
from goldenhour_sandbox.demo.api import Api, together

ADMIN = f"/api/admin/sites/{centre.SITE_ID}"
DISPATCH = f"/api/dispatch/{centre.SITE_ID}"
SHIFT_HOURS = 24


async def seed_centre(api: Api, owner: str, central: Central) -> None:
    await api.put_setting(owner, ADMIN, centre.SITE)
    settings = {f"users/{name}": {**user, "password": fiction.PASSWORD} for name, user in centre.USERS.items()}
    settings["destinations/central"] = central.destination()
    await together(*(api.put_setting(owner, f"{ADMIN}/{path}", body) for path, body in settings.items()))
    new_crews = await seed_crews(api, owner, centre.REGISTERS, centre.CREWS)
    if not (await api.json(owner, "GET", f"{DISPATCH}/list-sizes"))["gazetteer"]:
        await api.call(owner, "POST", f"{DISPATCH}/imports/gazetteer", _gazetteer())
    for number, call in enumerate(centre.CALLS):
        # A crew from an earlier start may be in the user's hands by now.
        await _seed_call(api, owner, number, call if call.crew in new_crews else call._replace(crew=None))


async def seed_crews(
    api: Api, owner: str, registers: dict[str, dict[str, dict[str, Any]]], crews: dict[str, tuple[str, str, str, str]]
) -> set[str]:
    """Gives the crews that are new."""
    for register, entries in registers.items():
        for code, entry in entries.items():
            await api.create(owner, f"{DISPATCH}/{register}/{code}", entry)
    return {code for code, crew in crews.items() if await api.create(owner, f"{DISPATCH}/crews/{code}", _crew(*crew))}


def _gazetteer() -> bytes:
    lines = ["city,district,street,building,latitude,longitude"]
    for place in (centre.address(street, house) for street in centre.STREETS for house in centre.HOUSES):
        parts = [*(place[name] for name in ("city", "district", "street", "building")), *place["point"].values()]
        lines.append(",".join(map(str, parts)))
    return "\n".join(lines).encode()


def shift() -> dict[str, str]:
    start = datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
    return {"shift_start": start.isoformat(), "shift_end": (start + timedelta(hours=SHIFT_HOURS)).isoformat()}


def _crew(facility: str, vehicle: str, leader: str, driver: str) -> dict[str, Any]:
    return {
        "facility_id": facility,
        "vehicle_id": vehicle,
        **shift(),
        "members": [{"staff_id": leader, "leader": True}, {"staff_id": driver}],
    }


async def _seed_call(api: Api, owner: str, number: int, call: centre.Call) -> None:
    call_id = uuid5(NAMESPACE_URL, f"goldenhour:demo:call:{number}")
    path, job = f"{DISPATCH}/calls/{call_id}", uuid5(call_id, "job")
    body = {
        "caller_number": f"+3804400000{number:02}",
        "received_at": (datetime.now(UTC) - timedelta(minutes=call.minutes_ago)).isoformat(),
        "priority": call.priority,
        "complaint": {"chief": call.complaint},
        "address": centre.address(call.street, call.house),
    }
    if not await api.create(owner, path, body):
        return
    if call.crew is None:
        await api.call(owner, "POST", f"{path}/queue", {})
        return
    await api.call(owner, "PUT", f"{path}/assignments/{job}", {"crew_id": call.crew})
    for step in ("set_out", "on_scene", "finished")[: 3 if call.finished else 2]:
        await api.call(owner, "PUT", f"{DISPATCH}/assignments/{job}/taps/{uuid5(job, step)}", {"step": step})
