"""Keeps patients passing from the call to the bed and out again, and leaves some for the visitor to take over.

Each crew's work, and each patient's time in the department, is a generator that yields to wait for one tick.
"""

import itertools
from collections.abc import AsyncIterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from random import Random
from uuid import uuid4

from goldenhour_sandbox.demo import centre_fiction as centre
from goldenhour_sandbox.demo import flow_fiction, region_fiction
from goldenhour_sandbox.demo.api import Api, Refused
from goldenhour_sandbox.demo.centre import DISPATCH, seed_crews
from goldenhour_sandbox.demo.flow_fiction import Case
from goldenhour_sandbox.demo.journey import BEDS, REGION, Journey, Json, Team, new_id, ready_beds, with_id
from goldenhour_sandbox.demo.region_fiction import LINKED_HOSPITAL, point

Work = AsyncIterator[None]

TICK_SECONDS = 20
TICKS_ON_THE_WAY = (18, 30)
FIRST_TICKS_ON_THE_WAY = (3, 13, 23)
"""Apart, so that the crews never all hand over at once."""
TICKS_AT_THE_DOOR = (6, 12)
TICKS_TO_THE_BED = (12, 30)
BEDS_TAKEN = 4
EARLIER_PATIENTS = 3
HOURS_OF_EARLIER_RUNS = (20, 15, 10, 6, 3)


class Flow:
    def __init__(self, api: Api, owner: str) -> None:
        self._api, self._owner, self._chance = api, owner, Random(1)
        self._cases = itertools.cycle(flow_fiction.CASES)
        self._shifts: dict[str, Work] = {}
        self._in_department: list[Work] = []
        self._fixes: list[Json] = []
        self._board: Json = {}

    async def start(self) -> None:
        """The first start also gives the overview a few whole journeys."""
        first_start = await seed_crews(self._api, self._owner, centre.FLOW_REGISTERS, centre.FLOW_CREWS)
        for crew, ticks in zip(centre.FLOW_CREWS, FIRST_TICKS_ON_THE_WAY, strict=True):
            self._shifts[crew] = self._job(crew, ticks)
        await self._keep_the_tours_call()
        if first_start:
            with suppress(Refused):  # The console is already open to the visitor.
                await self._seed_the_past()
        await self.tick()

    async def _seed_the_past(self) -> None:
        """A takeover cannot be backdated, so only the last few patients came to the linked hospital."""
        crews, now = itertools.cycle(centre.FLOW_CREWS), datetime.now(UTC)
        others = itertools.cycle(each.id for each in region_fiction.KYIV_HOSPITALS if each.usually_waiting)
        for hours in HOURS_OF_EARLIER_RUNS:
            await self._earlier_run(next(crews), next(self._cases), now - timedelta(hours=hours), next(others))
        for case in itertools.islice(self._cases, EARLIER_PATIENTS):
            journey = await self._earlier_run(next(crews), case, now - self._minutes(4, 14), LINKED_HOSPITAL)
            from_crew = (await journey.take_over())["card"]
            await self._admit(journey, await journey.save_card(from_crew | {"level": case.level}))

    async def tick(self) -> None:
        """Work that fails is dropped, as when the visitor has cancelled its call, and the crew starts anew."""
        await self._keep_the_tours_call()
        await self._free_the_tours_crews()
        for crew, job in self._shifts.items():
            if not await _goes_on(job):
                self._shifts[crew] = self._job(crew, self._chance.randint(*TICKS_ON_THE_WAY))
        for patient in list(self._in_department):
            if not await _goes_on(patient):
                self._in_department.remove(patient)
        fixes, self._fixes = self._fixes, []
        if fixes:
            await self._api.call(self._owner, "POST", f"{REGION}/positions/batch", {"positions": fixes})

    async def _keep_the_tours_call(self) -> None:
        self._board = await self._api.json(self._owner, "GET", f"{DISPATCH}/board")
        waiting = [each["call"] for each in self._board["calls"] if not each["call"]["assignments"]]
        if all(call["caller_number"] != flow_fiction.TOUR_CALL["caller_number"] for call in waiting):
            path = f"{DISPATCH}/calls/{uuid4()}"
            await self._api.call(self._owner, "PUT", path, with_id(flow_fiction.TOUR_CALL, new_id()))
            await self._api.call(self._owner, "POST", f"{path}/queue", {})

    async def _free_the_tours_crews(self) -> None:
        """The tour leaves its crew at the door, and the next tour needs it."""
        for job in self._open_jobs(flow_fiction.TOUR_CALL["caller_number"]):
            with suppress(Refused):
                page = await self._api.json(self._owner, "GET", f"{REGION}/journeys/{job['id']}", awaited=True)
                if page["intervals"]["door_to_triage"] is not None:
                    await self._finish(job)

    def _open_jobs(self, caller: str) -> list[Json]:
        calls = [each["call"] for each in self._board["calls"] if each["call"]["caller_number"] == caller]
        return [job for call in calls for job in call["assignments"] if not job["released"]]

    async def _finish(self, job: Json) -> None:
        path = f"{DISPATCH}/assignments/{job['id']}/taps/{uuid4()}"
        await self._api.call(self._owner, "PUT", path, {"step": "finished"})

    async def _is_free(self, crew: str) -> bool:
        """Ends a job that an earlier start left, but not one that the visitor gave."""
        for job in self._open_jobs(flow_fiction.CALLERS[crew]):
            if job["crew_id"] == crew:
                await self._finish(job)
        found = await self._api.json(self._owner, "GET", f"{DISPATCH}/crews/{crew}")
        return bool(found["active"] and found["status"] == "free")

    async def _pick_up(
        self, crew: str, case: Case, left_scene: datetime, hospital_id: str = LINKED_HOSPITAL
    ) -> tuple[Journey, Json, Json]:
        """Gives the record and the scene too. Taps cannot be backdated, so the record corrects their times."""
        on_scene = left_scene - self._minutes(8, 16)
        called = on_scene - self._minutes(5, 13)
        address = centre.address(flow_fiction.STREETS[crew], self._chance.choice(centre.HOUSES))
        call = {"caller_number": flow_fiction.CALLERS[crew], "received_at": called.isoformat(), "priority": "emergency"}
        call_details = {"complaint": {"chief": case.complaint}, "address": address, "patient": case.patient}
        times = {"assigned": called + timedelta(minutes=1), "set_out": called + timedelta(minutes=2)}
        times |= {"on_scene": on_scene, "transporting": left_scene}
        record = case.record | {"corrected_times": {stage: at.isoformat() for stage, at in times.items()}}

        journey = Journey(self._api, Team(*[self._owner] * 4))
        await journey.send_crew(call | call_details, crew)
        await journey.tap("set_out", "on_scene", "transporting")
        await journey.write_record(record)
        await journey.advice({"critical": False})
        await journey.reserve(hospital_id)
        return journey, record, address["point"]

    async def _job(self, crew: str, ticks_on_the_way: int) -> Work:
        if not await self._is_free(crew):
            return
        case = next(self._cases)
        journey, _, scene = await self._pick_up(crew, case, datetime.now(UTC))
        for tick in range(ticks_on_the_way):
            self._note_position(crew, scene, tick / ticks_on_the_way)
            yield
        await journey.tap("at_hospital")
        for _ in range(self._chance.randint(*TICKS_AT_THE_DOOR)):
            self._note_position(crew, scene, 1)
            yield
        run = await journey.run()
        still_ours = run["hospital_id"] == LINKED_HOSPITAL and not run["cancelled_at"]
        if still_ours and not await journey.has_step("taken_over"):
            self._in_department.append(self._visit(journey, case, (await journey.take_over())["card"]))
        await journey.tap("returning", "finished")

    async def _visit(self, journey: Journey, case: Case, from_crew: Json) -> Work:
        card = await journey.save_card(from_crew | {"level": case.level})
        for _ in range(self._chance.randint(*TICKS_TO_THE_BED)):
            yield
        if not await journey.has_step("admitted", "visit_closed", "card_voided", "match_undone"):
            await self._admit(journey, card)

    async def _earlier_run(self, crew: str, case: Case, door: datetime, hospital_id: str) -> Journey:
        journey, record, _ = await self._pick_up(crew, case, door - self._minutes(6, 18), hospital_id)
        await journey.tap("at_hospital", "finished")
        record["corrected_times"]["at_hospital"] = door.isoformat()
        await journey.write_record(record)
        return journey

    async def _admit(self, journey: Journey, card: Json) -> None:
        """Whoever of the flow's patients has been in longest makes room."""
        found = await self._api.call(self._owner, "POST", f"{BEDS}/admissions/search", {"status": "in_bed"})
        own = [
            stay
            for stay in found.json()
            if (stay["attending_doctor"] or {}).get("number") == flow_fiction.DOCTOR["number"]
        ]
        for stay in sorted(own, key=lambda stay: stay["admitted_at"], reverse=True)[BEDS_TAKEN - 1 :]:
            step = {"action": "discharge", "condition": "recovered"}
            await self._api.call(self._owner, "PUT", f"{BEDS}/admissions/{stay['id']}/steps/{uuid4()}", step)
        if ready := await ready_beds(self._api, self._owner):
            await journey.admit(card, self._chance.choice(ready), flow_fiction.DOCTOR)

    def _note_position(self, crew: str, scene: Json, share_driven: float) -> None:
        door = region_fiction.LINKED_POINT
        place = point(*(scene[axis] + (door[axis] - scene[axis]) * share_driven for axis in ("latitude", "longitude")))
        self._fixes.append({"device_id": centre.FLOW_CREWS[crew][1], "at": datetime.now(UTC).isoformat(), **place})

    def _minutes(self, least: int, most: int) -> timedelta:
        return timedelta(minutes=self._chance.uniform(least, most))


async def _goes_on(work: Work) -> bool:
    try:
        await anext(work)
    except (StopAsyncIteration, Refused):
        return False
    return True
