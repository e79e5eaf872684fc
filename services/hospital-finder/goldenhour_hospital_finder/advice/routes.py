"""Advice for one patient and for a major incident. Neither stores anything."""

from datetime import UTC, datetime
from typing import Annotated
from uuid import UUID

from pydantic import BaseModel, ConfigDict, Field

from goldenhour_chassis import api
from goldenhour_chassis.errors import Invalid
from goldenhour_contracts.base import Moment, Whole
from goldenhour_contracts.places import Point
from goldenhour_contracts.runs import Casualty
from goldenhour_hospital_finder.advice import gathering
from goldenhour_hospital_finder.advice.answers import AdvisedHospital, HospitalRank, explain, shortlist
from goldenhour_hospital_finder.advice.gathering import Origin, OriginKind
from goldenhour_hospital_finder.advice.ranking import demand_of, rank
from goldenhour_hospital_finder.advice.spreading import spread
from goldenhour_hospital_finder.runs import access, store

routes = api.router("hospital-finder", "/api/finder")


class HospitalQuestion(BaseModel):
    model_config = ConfigDict(extra="forbid")

    run_key: UUID | None = None
    """Gives the place and the casualty, unless they are sent too."""
    origin: Point | None = None
    casualty: Casualty | None = None
    at: Moment | None = None
    """Now when left out or in the future."""
    limit: Annotated[int, Field(ge=1, le=1000), Whole] = 5


class HospitalAdvice(BaseModel):
    at: datetime
    origin: OriginKind
    """Where the travel is counted from. With `unknown`, only the wait counts."""
    needs: list[str]
    """Those that were weighed, with `children` for a child."""
    unknown_needs: list[str]
    """Not in the region's list. They rule no hospital out."""
    total: int
    """How many hospitals were ranked."""
    ranks: list[HospitalRank]
    """The best `limit`, then the nearest and the run's own if they are not among them."""


class CasualtyGroup(BaseModel):
    model_config = ConfigDict(extra="forbid")

    casualty: Casualty
    count: Annotated[int, Field(ge=0, le=1000), Whole]


class IncidentQuestion(BaseModel):
    model_config = ConfigDict(extra="forbid")

    origin: Point
    groups: list[CasualtyGroup] = Field(min_length=1, max_length=12)
    at: Moment | None = None


class IncidentShare(BaseModel):
    group: int
    """An index into the question's `groups`."""
    count: int
    last_minutes: int
    """Until the last of them is treated."""
    hospital: AdvisedHospital


class IncidentPlan(BaseModel):
    at: datetime
    shares: list[IncidentShare]
    """The gravest group's first. Empty only without casualties, or without a hospital that has a place."""


def _past(at: datetime | None, now: datetime) -> datetime | None:
    return at if at and at < now else None


def _check_ages(casualty: Casualty, field: str) -> None:
    if casualty.age_from is not None and casualty.age_to is not None and casualty.age_from > casualty.age_to:
        raise Invalid("ages-reversed", "It is below `age_from`.", field=f"{field}.age_to")


@routes.post("/{site}/advice")
async def preview_hospital_advice(
    site: str, body: HospitalQuestion, caller: access.RunReader, here: api.Here
) -> HospitalAdvice:
    """Hospitals that can treat the patient come first, then by travel and expected wait."""
    now = datetime.now(UTC)
    at, run = _past(body.at, now), None
    if body.run_key:
        if (run := await store.get(here.db, site, body.run_key)) is None:
            raise store.unknown("run_key")
        await access.require_own(here.db, caller, run)
    casualty = body.casualty or (run.casualty if run else Casualty())
    _check_ages(casualty, "casualty")
    if body.origin:
        origin = Origin(body.origin, "given")
    elif run:
        origin = await gathering.origin_of(here.db, site, run, at, now)
    else:
        raise Invalid("origin-missing", "Send `origin` or `run_key`.", field="origin")
    known = await gathering.known_needs(here.db, site, casualty)
    demand = demand_of(casualty, known)
    candidates = await gathering.candidates(here, caller, origin.point, at, now, body.run_key)
    return HospitalAdvice(
        at=at or now,
        origin=origin.kind,
        needs=list(demand.needs),
        unknown_needs=[need for need in casualty.needs if need not in known],
        total=len(candidates),
        ranks=shortlist(rank(candidates, demand), demand, body.limit, run.hospital_id if run and not at else None),
    )


@routes.post("/{site}/advice/incident")
async def preview_incident_plan(
    site: str, body: IncidentQuestion, caller: access.RunReader, here: api.Here
) -> IncidentPlan:
    """Spreads casualties over hospitals. It reserves nothing: each ambulance's own pick does."""
    now = datetime.now(UTC)
    at = _past(body.at, now)
    for index, group in enumerate(body.groups):
        _check_ages(group.casualty, f"groups.{index}.casualty")
    known = await gathering.known_needs(here.db, site, *(group.casualty for group in body.groups))
    groups = [(demand_of(group.casualty, known), group.count) for group in body.groups]
    candidates = await gathering.candidates(here, caller, body.origin, at, now)
    shares = [
        IncidentShare(
            group=share.group,
            count=share.patients,
            last_minutes=round(share.last_minutes),
            hospital=explain(share.judged, groups[share.group][0]),
        )
        for share in spread(candidates, groups)
    ]
    return IncidentPlan(at=at or now, shares=shares)
