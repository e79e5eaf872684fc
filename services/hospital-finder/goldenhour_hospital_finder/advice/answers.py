"""What the advice routes answer: each rank with its reasons, as codes that a client words."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from goldenhour_contracts.hospitals import Grade
from goldenhour_hospital_finder.advice.ranking import Demand, Judged
from goldenhour_hospital_finder.advice.waits import Basis

Lack = Literal["diverting", "diverting_need", "lacks", "full", "low_grade"]


class AdviceReason(BaseModel):
    code: Lack | Basis | Literal["treats", "nearest", "inbound", "was_full"]
    needs: list[str] | None = None
    """With `treats`, `lacks` and `diverting_need`."""
    count: int | None = None
    """Ambulances with `inbound`; patients with `queue_reported`."""
    at: datetime | None = None
    """When the report was made."""


class AdvisedHospital(BaseModel):
    id: str
    name: str
    short_name: str
    phone: str
    grade: Grade | None
    able: bool
    """It can treat this patient now. If not, `reasons` begin with what it lacks."""
    minutes: int
    """Until treatment: travel and wait."""
    travel_minutes: int | None
    """Null when the patient's place is not known."""
    travel_estimated: bool
    """From the distance, not from a routing server."""
    distance_km: float | None
    """In a straight line."""
    wait_minutes: int
    wait_assumed: bool
    """No fresh report tells the wait."""
    reasons: list[AdviceReason]
    no_free_bed: bool = False
    """A fresh report says that no emergency bed, or no ward bed, is free."""


class HospitalRank(AdvisedHospital):
    rank: int
    """1 is the best."""


def _reasons(judged: Judged, demand: Demand, *, nearest: bool) -> Iterator[AdviceReason]:
    short, report, basis = judged.shortfall, judged.candidate.report, judged.queue.basis
    if short.closed:
        yield AdviceReason(code="diverting")
    if short.missing:
        yield AdviceReason(code="lacks", needs=list(short.missing))
    if short.diverted:
        yield AdviceReason(code="diverting_need", needs=list(short.diverted))
    if short.full:
        yield AdviceReason(code="full")
    if short.low_grade:
        yield AdviceReason(code="low_grade")
    if not short.closed and (met := [need for need in demand.needs if need not in short.missing + short.diverted]):
        yield AdviceReason(code="treats", needs=met)
    if nearest:
        yield AdviceReason(code="nearest")
    ahead = None
    if report and basis == "queue_reported":
        ahead = (report.waiting_to_be_seen or 0) + (report.waiting_for_trolley or 0)
    yield AdviceReason(code=basis, count=ahead, at=report.at if report else None)
    if report and report.full and basis == "report_stale":
        yield AdviceReason(code="was_full")
    if judged.candidate.inbound:
        yield AdviceReason(code="inbound", count=judged.candidate.inbound)


def explain(judged: Judged, demand: Demand, *, nearest: bool = False) -> AdvisedHospital:
    hospital, travel = judged.candidate.hospital, judged.candidate.travel
    drive = round(travel.minutes) if travel else None
    return AdvisedHospital(
        id=hospital.id,
        name=hospital.name,
        short_name=hospital.short_name,
        phone=hospital.phone,
        grade=hospital.grade,
        able=judged.able,
        minutes=round(judged.minutes),
        travel_minutes=drive,
        travel_estimated=travel is not None and travel.estimated,
        distance_km=round(travel.km, 1) if travel else None,
        wait_minutes=round(judged.minutes) - (drive or 0),  # So that the parts add up.
        wait_assumed=judged.queue.basis not in ("wait_reported", "queue_reported"),
        reasons=list(_reasons(judged, demand, nearest=nearest)),
        no_free_bed=judged.queue.no_free_bed,
    )


def shortlist(ranked: Sequence[Judged], demand: Demand, limit: int, chosen: str | None) -> list[HospitalRank]:
    """The best, and wherever they rank the chosen one and the nearest: a crew may have to stop at the first door."""
    drives = [(each.candidate.travel.minutes, place) for place, each in enumerate(ranked) if each.candidate.travel]
    nearest = min(drives)[1] if drives else None
    return [
        HospitalRank(rank=place + 1, **dict(explain(judged, demand, nearest=place == nearest)))
        for place, judged in enumerate(ranked)
        if place < limit or place == nearest or (chosen is not None and judged.candidate.hospital.id == chosen)
    ]
