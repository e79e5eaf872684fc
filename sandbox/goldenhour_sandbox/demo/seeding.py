"""Sets the demo's site up. Doing so again only points it at the new ports and refills the waiting room."""

import re
from typing import Any
from uuid import uuid4

from goldenhour_sandbox.demo import fiction
from goldenhour_sandbox.demo.api import Api, together
from goldenhour_sandbox.hospital import CHANNELS, Hospital

ADMIN = f"/api/admin/sites/{fiction.SITE_ID}"
TRIAGE = f"/api/triage/{fiction.SITE_ID}"


async def seed_site(api: Api, owner: str, monitor_host: str, monitor_port: int) -> None:
    await api.put_setting(owner, ADMIN, fiction.SITE)
    monitor = {"label": fiction.MONITOR_LABEL, "host": monitor_host, "port": monitor_port, "simulator": True}
    await api.put_setting(owner, f"{ADMIN}/monitors/{fiction.MONITOR_NAME}", monitor)


async def seed_serial_monitor(api: Api, owner: str) -> None:
    await api.put_setting(owner, f"{ADMIN}/monitors/{fiction.SERIAL_MONITOR_NAME}", fiction.SERIAL_MONITOR)


async def seed_destinations_and_users(api: Api, owner: str, hospital: Hospital) -> None:
    settings: dict[str, dict[str, Any]] = {
        **{f"destinations/{channel}": hospital.destination(channel) for channel in CHANNELS},
        **{f"users/{name}": {**user, "password": fiction.PASSWORD} for name, user in fiction.USERS.items()},
    }
    await together(*(api.put_setting(owner, f"{ADMIN}/{path}", body) for path, body in settings.items()))


async def fill_waiting_room(api: Api, owner: str) -> None:
    visits = (await api.json(owner, "GET", f"{TRIAGE}/visits"))["visits"]
    for _ in range(fiction.WAITING_VISITS - sum(visit["level"] is None for visit in visits)):
        await _announce_visit(api, owner)


async def _announce_visit(api: Api, token: str) -> None:
    """Does what a queue system does when a patient draws the next ticket."""
    visits = (await api.json(token, "GET", f"{TRIAGE}/visits"))["visits"]
    drawn = [int(match[1]) for visit in visits if (match := re.fullmatch(r"R([0-9]{1,8})", visit["ticket"] or ""))]
    ticket = f"R{max(drawn, default=0) + 1:03}"
    await api.call(token, "POST", f"{TRIAGE}/visits", {"visit_id": str(uuid4()), "ticket": ticket})
