"""One patient's way from the call to the bed, as the requests that each role makes."""

from datetime import UTC, datetime
from random import randrange
from typing import Any, NamedTuple
from uuid import uuid4

from goldenhour_sandbox.demo import centre_fiction as centre
from goldenhour_sandbox.demo import fiction, region_fiction, wards_fiction
from goldenhour_sandbox.demo.api import PATIENCE_SECONDS, Api, DemoError, until
from goldenhour_sandbox.demo.centre import DISPATCH
from goldenhour_sandbox.demo.seeding import TRIAGE

Json = dict[str, Any]
REGION = f"/api/finder/{centre.SITE_ID}"
RECEIVING = f"/api/finder/{fiction.SITE_ID}"
BEDS = f"/api/beds/{fiction.SITE_ID}"


class Team(NamedTuple):
    """Each role's token."""

    dispatcher: str
    crew: str
    nurse: str
    ward: str


def with_id(body: Json, national_id: str) -> Json:
    """Of a call or a medical record."""
    return body | {"patient": body["patient"] | {"national_id": national_id}}


def new_id() -> str:
    """The gateway takes nobody without one, and two patients in beds may not share one."""
    return wards_fiction.serial_code(randrange(1000, 1_000_000))


async def ready_beds(api: Api, token: str) -> list[str]:
    beds = (await api.call(token, "GET", f"{BEDS}/beds")).json()
    return [bed["id"] for bed in beds if bed["state"] == "ready" and not bed["retired"] and not bed["overflow"]]


class Journey:
    def __init__(self, api: Api, team: Team) -> None:
        self._api, self._team = api, team
        self.key = str(uuid4())
        """Of the crew's job, and so of its run."""
        self.national_id = new_id()
        self._call = f"{DISPATCH}/calls/{uuid4()}"
        self._record = f"{self._call}/records/{uuid4()}"
        self._run = f"{REGION}/runs/{self.key}"
        self._stay = f"{BEDS}/admissions/{uuid4()}"

    async def send_crew(self, call: Json, crew_id: str) -> Json:
        await self._api.call(self._team.dispatcher, "PUT", self._call, with_id(call, self.national_id))
        await self._api.call(self._team.dispatcher, "POST", f"{self._call}/queue", {})
        job = f"{self._call}/assignments/{self.key}"
        return await self._api.json(self._team.dispatcher, "PUT", job, {"crew_id": crew_id})

    async def tap(self, *steps: str) -> None:
        for step in steps:
            path = f"{DISPATCH}/assignments/{self.key}/taps/{uuid4()}"
            await self._api.call(self._team.crew, "PUT", path, {"step": step})

    async def write_record(self, record: Json) -> None:
        body = with_id(record, self.national_id) | {"assignment_id": self.key}
        await self._api.call(self._team.crew, "PUT", self._record, body)

    async def run(self) -> Json:
        return await self._api.json(self._team.crew, "GET", self._run, awaited=True)

    async def advice(self, casualty: Json) -> Json:
        async def lacks_the_record() -> list[str]:
            return [] if (await self.run())["record_id"] else ["The medical record did not reach the run"]

        if faults := await until(lacks_the_record, PATIENCE_SECONDS):
            raise DemoError(faults[0])
        await self._api.call(self._team.crew, "PUT", f"{self._run}/casualty", casualty)
        return await self._api.json(self._team.crew, "POST", f"{REGION}/advice", {"run_key": self.key, "limit": 1000})

    async def reserve(self, hospital_id: str = region_fiction.LINKED_HOSPITAL) -> Json:
        choice = {"hospital_id": hospital_id}
        run = await self._api.json(self._team.crew, "PUT", f"{self._run}/hospital", choice)
        reservation: Json = run["reservations"][-1]
        return reservation

    async def take_over(self) -> Json:
        path = f"{TRIAGE}/ambulances/{self.key}/visit"
        return await self._api.json(self._team.nurse, "PUT", path, {}, awaited=True)

    async def save_card(self, card: Json) -> Json:
        return await self._api.json(self._team.nurse, "PUT", f"{TRIAGE}/cards/{uuid4()}", card)

    async def admit(
        self, card: Json, bed_id: str | None, doctor: Json = wards_fiction.CITY_DOCTOR, **form: Any
    ) -> Json:
        """The form names only the visit: who the patient is comes from her card."""
        form |= {"visit_id": card["visit_id"], "bed_id": bed_id, "attending_doctor": doctor}
        stay = await self._api.json(self._team.ward, "PUT", self._stay, form)
        for change in ({"action": "seen"}, {"action": "closed", "reason": "admitted"}):
            path = f"{TRIAGE}/visits/{card['visit_key']}/changes/{uuid4()}"
            await self._api.call(self._team.nurse, "PUT", path, change)
        return stay

    async def examine(self, vitals: Json) -> None:
        body = {"vitals": vitals, "measured_at": datetime.now(UTC).isoformat()}
        await self._api.call(self._team.ward, "PUT", f"{self._stay}/examinations/{uuid4()}", body)

    async def step(self, action: str, **details: str) -> Json:
        body = {"action": action, **details}
        return await self._api.json(self._team.ward, "PUT", f"{self._stay}/steps/{uuid4()}", body)

    async def page(self) -> Json:
        return await self._api.json(self._team.nurse, "GET", f"{RECEIVING}/journeys/{self.key}", awaited=True)

    async def has_step(self, *kinds: str) -> bool:
        return any(step["kind"] in kinds for step in (await self.page())["steps"])
