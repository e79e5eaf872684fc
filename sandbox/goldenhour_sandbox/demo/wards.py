"""Sets the wards up. A second start adds only what is missing, so the user's own work stays."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from uuid import NAMESPACE_URL, UUID, uuid5

from goldenhour_sandbox import adt
from goldenhour_sandbox.demo import fiction
from goldenhour_sandbox.demo import wards_fiction as tehran
from goldenhour_sandbox.demo.api import Api, DemoError, Refused, together
from goldenhour_sandbox.gateway import Gateway

ADMIN = f"/api/admin/sites/{tehran.SITE_ID}"
BEDS = f"/api/beds/{tehran.SITE_ID}"


def _id(*names: object) -> UUID:
    return uuid5(NAMESPACE_URL, ":".join(map(str, ("goldenhour:demo", *names))))


def _ago(hours: float) -> str:
    return (datetime.now(UTC) - timedelta(hours=hours)).isoformat()


async def seed_tehran(api: Api, owner: str, gateway: Gateway, feed_port: int) -> None:
    await api.put_setting(owner, ADMIN, {**tehran.SITE, "adt_feed": {"port": feed_port}})
    settings = {f"users/{name}": {**user, "password": fiction.PASSWORD} for name, user in tehran.USERS.items()}
    settings["destinations/hislive"] = gateway.destination()
    await together(*(api.put_setting(owner, f"{ADMIN}/{path}", body) for path, body in settings.items()))
    await seed_wards(api, owner, tehran.SITE_ID, tehran.WARDS)


async def seed_city_wards(api: Api, owner: str, gateway: Gateway) -> None:
    await seed_wards(api, owner, fiction.SITE_ID, tehran.CITY_WARDS)
    await api.put_setting(owner, f"/api/admin/sites/{fiction.SITE_ID}/destinations/hislive", gateway.destination())


async def seed_wards(api: Api, owner: str, site: str, wards: list[tehran.Ward]) -> None:
    for ward in wards:
        # The user may have renamed a ward, or given its name or a bed's place to another.
        with suppress(Refused):
            body = {"name": ward.name, "type": ward.type, "emergency": ward.name == tehran.EMERGENCY.name}
            await api.create(owner, f"/api/beds/{site}/wards/{_id(site, ward.name)}", body)
            for number in range(1, ward.beds + 1):
                bed_id = ward.bed_id(number)
                place = {"ward": ward.name, "room": str((number - 1) // ward.beds_in_a_room + 1), "number": str(number)}
                kind = {"type": ward.bed_type, "isolation": bed_id in tehran.ISOLATION_BEDS}
                bed = {**place, **kind, "national_id": f"DEMO-{'' if site == tehran.SITE_ID else 'CITY-'}{bed_id}"}
                await api.create(owner, f"/api/beds/{site}/beds/{bed_id}", bed)


async def fill_wards(api: Api, owner: str, feed_port: int) -> None:
    """Gives the hospital in Tehran its past week and its patients, once."""
    feed = await api.json(owner, "GET", f"{BEDS}/adt/state")
    if feed["last_message_at"]:
        return
    nurse = await api.sign_in(tehran.SITE_ID, "ward", fiction.PASSWORD)
    # The board is already open to the user, who may be first to a bed.
    for number, stay in enumerate(tehran.STAYS):
        with suppress(Refused):
            await _seed_stay(api, owner, nurse, number, stay)
    for bed_id, note in tehran.OUT_OF_SERVICE.items():
        with suppress(Refused):
            await api.call(nurse, "POST", f"{BEDS}/beds/{bed_id}/state", {"state": "out_of_service", "note": note})
    for number, bed in enumerate(tehran.FED_BEDS, len(tehran.STAYS)):
        await _feed(feed_port, number, bed)


async def _seed_stay(api: Api, owner: str, nurse: str, number: int, stay: tehran.Stay) -> None:
    path = f"{BEDS}/admissions/{_id('stay', number)}"
    form = tehran.admission(number) | dict(stay.form) | {"bed_id": stay.bed_id, "admitted_at": _ago(stay.hours_ago)}
    if stay.level:
        form["visit_id"] = f"V-{1000 + number}"
        card = {name: form[name] for name in ("visit_id", "patient")}
        card |= {"level": stay.level, "triaged_at": _ago(stay.hours_ago + 0.2)}
        await api.create(owner, f"/api/triage/{tehran.SITE_ID}/cards/{_id('card', number)}", card)
    if not await api.create(nurse, path, form):
        return
    steps = list(stay.steps)
    if stay.left_hours_ago:
        steps.append({"action": "discharge", "at": _ago(stay.left_hours_ago), "condition": "recovered"})
    for step in steps:
        await api.call(nurse, "PUT", f"{path}/steps/{_id('step', number, step['action'])}", step)


async def _feed(port: int, number: int, bed: tuple[str, ...]) -> None:
    patient, doctor = tehran.patient(number), tehran.DOCTOR
    visit = adt.Visit(
        patient_id=f"P-{1000 + number}",
        given_name=patient["given_names"][0],
        family_name=patient["family_name"],
        number=f"V-{1000 + number}",
        national_id=patient["national_id"],
        bed=bed,
        doctor=(doctor["number"], doctor["family_name"], doctor["given_name"]),
    )
    try:
        code = await adt.send(port, adt.message("A01", visit, control_id=f"DEMO-{number}"))
    except TimeoutError:
        code = "nothing"
    if code != "AA":
        raise DemoError(f"The ADT feed on port {port} answered {code}")
