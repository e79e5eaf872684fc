"""What the advice rests on, read as it stood at one time."""

from datetime import datetime, timedelta
from typing import Literal, NamedTuple
from uuid import UUID

from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Queries
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.hospitals import BUILT_IN_CAPABILITIES
from goldenhour_contracts.places import Point
from goldenhour_contracts.runs import Casualty, Run
from goldenhour_hospital_finder.advice.present import Present, read_options
from goldenhour_hospital_finder.advice.ranking import Candidate
from goldenhour_hospital_finder.advice.travel import Roads
from goldenhour_hospital_finder.hospitals import capabilities
from goldenhour_hospital_finder.hospitals.standing import read_timing
from goldenhour_hospital_finder.positions import store as positions
from goldenhour_hospital_finder.runs import store as runs

FRESH_FIX = timedelta(minutes=10)

OriginKind = Literal["given", "scene", "ambulance", "unknown"]


class Origin(NamedTuple):
    point: Point | None
    kind: OriginKind


async def origin_of(db: Queries, site: str, run: Run, at: datetime | None, now: datetime) -> Origin:
    """The scene until the ambulance has left it, and then the ambulance. Each stands in for the other."""
    reached = {stage for stage, since in run.times.items() if at is None or since <= at}
    may_use_fix = reached - {"set_out", "on_scene"} or (run.scene is None and "on_scene" in reached)
    if may_use_fix:
        fixes = await positions.latest(db, site, at, units=[run.device_id], since=(at or now) - FRESH_FIX)
        if latest := fixes.get(run.device_id):
            return Origin(Point(latitude=latest.fix.latitude, longitude=latest.fix.longitude), "ambulance")
    return Origin(run.scene, "scene" if run.scene else "unknown")


async def known_needs(db: Queries, site: str, *casualties: Casualty) -> set[str]:
    known = set(BUILT_IN_CAPABILITIES)
    if all(known.issuperset(casualty.needs) for casualty in casualties):
        return known
    return {capability.key for capability in await capabilities.every(db, site)}


async def candidates(
    here: Runtime,
    caller: Caller,
    origin: Point | None,
    at: datetime | None,
    now: datetime,
    asking: UUID | None = None,
) -> list[Candidate]:
    """Every hospital that has a place. The run that is `asking` does not queue behind itself."""
    db, roads, site = here.db, here.get(Roads), caller.site_id
    options = list(
        filter(None, (await (read_options(db, site, at) if at else here.get(Present).options(site))).values())
    )
    oldest_fresh, diversions = await read_timing(db, site, at)
    inbound = await runs.inbound_counts(db, site, at or now, without_run=asking) if options else {}
    places = [option.place for option in options]
    travels = await roads.from_one(caller.site.osrm_url, origin, places) if origin else [None] * len(places)
    found = []
    for (key, _place, reported_at, while_fresh, once_old), travel in zip(options, travels, strict=True):
        hospital, _, report, stale, _, _, outlook = (
            once_old if reported_at and reported_at < oldest_fresh else while_fresh
        )
        found.append(Candidate(hospital, travel, report, stale, diversions.get(key, ()), inbound.get(key, 0), outlook))
    return found
