"""Keeps the region alive: ambulances that drive their runs, standing crews' positions, and hospitals' reports."""

import itertools
import math
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any
from uuid import uuid4

from goldenhour_sandbox.demo import centre_fiction
from goldenhour_sandbox.demo import region_fiction as region
from goldenhour_sandbox.demo.api import Api, Refused
from goldenhour_sandbox.demo.region import FINDER, HOSPITALS
from goldenhour_sandbox.demo.region_fiction import Point, point

TICK_SECONDS = 5
TICKS_TO_A_REPORT = 24
TICKS_TO_A_STANDING_FIX = 6
SPEED_KMH = 50
STAGES = ("set_out", "on_scene", "left_scene", "at_hospital", "left_hospital", "back")
STANDING_TICKS = {"on_scene": 9, "at_hospital": 9, "back": 6}
TICKS_TO_ACKNOWLEDGE = 4
"""For every hospital but the user's own."""
KM_IN_A_DEGREE = 111.2


def towards(here: Point, there: Point, km: float) -> tuple[Point, float]:
    """The place after `km` in a straight line, and the heading."""
    north = there["latitude"] - here["latitude"]
    east = there["longitude"] - here["longitude"]
    narrowing = math.cos(math.radians(here["latitude"]))
    left = math.hypot(north, east * narrowing) * KM_IN_A_DEGREE
    heading = math.degrees(math.atan2(east * narrowing, north)) % 360
    if left <= km:
        return there, heading
    return point(here["latitude"] + north * km / left, here["longitude"] + east * km / left), heading


@dataclass
class _Ambulance:
    name: str
    place: Point
    stage: str = "back"
    ticks: int = 0
    """Since the stage began."""
    heading: float = 0
    run: dict[str, Any] = field(default_factory=dict)


class Traffic:
    def __init__(self, api: Api, owner: str) -> None:
        self._api, self._owner, self._chance = api, owner, Random(1)
        self._patients = itertools.cycle(region.PATIENTS)
        self._fleet = [_Ambulance(name, station) for name, station in region.AMBULANCES.items()]
        self._places: dict[str, Point] = {}
        self._own_reports: dict[tuple[str, str], str] = {}
        self._ticks = 0

    async def start(self) -> None:
        """Ends the runs that an earlier start left. Every second ambulance begins with a patient on board."""
        await self._report()
        for number, ambulance in enumerate(self._fleet):
            found = await self._send("GET", f"/runs?open=true&device_id={ambulance.name}")
            for run in found["runs"]:
                await self._send("POST", f"/runs/{run['key']}/cancel", {})
            await self._enter(ambulance, "set_out")
            if number % 2 == 0:
                ambulance.place = ambulance.run["scene"]
                await self._enter(ambulance, "on_scene")
                await self._enter(ambulance, "left_scene", region.OWN_HOSPITAL if number == 0 else None)
        await self.tick()

    async def tick(self) -> None:
        self._ticks += 1
        now, fixes = datetime.now(UTC).isoformat(), []
        for ambulance in self._fleet:
            try:
                await self._advance(ambulance)
            except Refused:  # The user has cancelled its run.
                ambulance.stage, ambulance.ticks = "back", 0
            motion = {"speed_kmh": 0 if ambulance.stage in STANDING_TICKS else SPEED_KMH, "heading": ambulance.heading}
            fixes.append({"device_id": ambulance.name, "at": now, **ambulance.place, **motion})
        await self._send("POST", "/positions/batch", {"positions": fixes})
        if self._ticks % TICKS_TO_A_STANDING_FIX == 1:
            for site, places in ((region.SITE_ID, region.STANDING), (centre_fiction.SITE_ID, centre_fiction.STANDING)):
                fixes = [{"device_id": vehicle, "at": now, **place} for vehicle, place in places.items()]
                await self._send("POST", "/positions/batch", {"positions": fixes}, site)
        if self._ticks % TICKS_TO_ACKNOWLEDGE == 0:
            for run in (await self._send("GET", "/runs?open=true"))["runs"]:
                if run["device_id"] not in region.AMBULANCES:
                    await self._acknowledge(run)
        if self._ticks % TICKS_TO_A_REPORT == 0:
            await self._report()

    async def _send(self, method: str, path: str, body: object = None, site: str | None = None) -> dict[str, Any]:
        return await self._api.json(self._owner, method, (f"/api/finder/{site}" if site else FINDER) + path, body)

    async def _advance(self, ambulance: _Ambulance) -> None:
        ambulance.ticks += 1
        if ambulance.stage == "left_scene" and ambulance.ticks % TICKS_TO_ACKNOWLEDGE == 0:
            await self._hear_from_the_hospital(ambulance)
        if ambulance.stage in STANDING_TICKS:
            done = ambulance.ticks >= STANDING_TICKS[ambulance.stage]
        else:
            goal = self._goal(ambulance)
            ambulance.place, ambulance.heading = towards(ambulance.place, goal, SPEED_KMH * TICK_SECONDS / 3600)
            done = ambulance.place == goal
        if done:
            await self._enter(ambulance, STAGES[(STAGES.index(ambulance.stage) + 1) % len(STAGES)])

    def _goal(self, ambulance: _Ambulance) -> Point:
        if ambulance.stage == "set_out":
            return dict(ambulance.run["scene"])
        if ambulance.stage == "left_scene":
            return self._places.get(ambulance.run["hospital_id"], ambulance.place)
        return region.AMBULANCES[ambulance.name]

    async def _hear_from_the_hospital(self, ambulance: _Ambulance) -> None:
        """It also learns where the user has sent it."""
        ambulance.run = await self._send("GET", f"/runs/{ambulance.run['key']}")
        await self._acknowledge(ambulance.run)

    async def _acknowledge(self, run: dict[str, Any]) -> None:
        for held in run["reservations"]:
            if not (held["ended_at"] or held["acknowledged_at"] or held["hospital_id"] == region.OWN_HOSPITAL):
                with suppress(Refused):
                    await self._send("POST", f"/inbound/{held['id']}/acknowledge", {})

    async def _enter(self, ambulance: _Ambulance, stage: str, hospital_id: str | None = None) -> None:
        if stage == "set_out":
            station, off = region.AMBULANCES[ambulance.name], self._chance.uniform
            scene = point(station["latitude"] + off(-0.012, 0.012), station["longitude"] + off(-0.003, 0.015))
            run: dict[str, Any] = {"key": uuid4().hex, "device_id": ambulance.name, "scene": scene, "times": {}}
        else:
            run = await self._send("GET", f"/runs/{ambulance.run['key']}")
        if stage == "on_scene":
            run |= next(self._patients)
        if stage == "left_scene" and not run["hospital_id"]:
            run["hospital_id"] = hospital_id or await self._advised(run["key"])
        run["times"][stage] = datetime.now(UTC).isoformat()
        ambulance.run = await self._send("PUT", f"/runs/{run['key']}", run)
        ambulance.stage, ambulance.ticks = stage, 0

    async def _advised(self, key: str) -> str | None:
        ranks = (await self._send("POST", "/advice", {"run_key": key, "limit": 1}))["ranks"]
        return ranks[0]["id"] if ranks else None

    async def _report(self) -> None:
        """A report that the user has made stands for a quarter of an hour."""
        recent = datetime.now(UTC) - timedelta(minutes=15)
        for site, hospitals in HOSPITALS.items():
            usual = {hospital.id: hospital.usually_waiting for hospital in hospitals}
            for standing in (await self._send("GET", "/hospitals", site=site))["hospitals"]:
                hospital, report = standing["hospital"], standing["report"]
                if site == region.SITE_ID and hospital["point"]:
                    self._places[hospital["id"]] = hospital["point"]
                which, waiting = (site, hospital["id"]), usual.get(hospital["id"])
                by_another = report and report["at"] != self._own_reports.get(which)
                if waiting is None or (by_another and datetime.fromisoformat(report["at"]) > recent):
                    continue
                saved = await self._send("POST", f"/hospitals/{hospital['id']}/capacity", self._load(waiting), site)
                self._own_reports[which] = saved["at"]

    def _load(self, usual: int) -> dict[str, Any]:
        waiting = round(usual * self._chance.uniform(0.6, 1.4))
        return {
            "full": waiting >= 18,
            "waiting_to_be_seen": waiting,
            "waiting_for_trolley": waiting // 8,
            "waiting_for_ward": 2 * usual + self._chance.randint(0, 3),
            "waiting_for_intensive_care": usual // 5,
        }
