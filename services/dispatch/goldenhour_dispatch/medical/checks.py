"""Values of a medical record that have the right type and still cannot be true."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import combinations
from typing import get_args
from zoneinfo import ZoneInfo

from goldenhour_chassis.birth_dates import birth_date_faults
from goldenhour_chassis.errors import FieldFault, Invalid
from goldenhour_contracts.calls import CrewStage
from goldenhour_contracts.medical_records import JobFacts, MedicalRecordContent

CLOCK_SLACK = timedelta(minutes=5)
"""How far ahead a device's clock, or a watch, may be."""
MINUTE = timedelta(minutes=1)
"""People type times to the minute, and taps have seconds."""

_ALIVE = ("improved", "unchanged", "worse")
_DETAILS = {
    "in-the-future": "It is in the future.",
    "too-early": "Nobody is that old.",
    "before-the-call": "It is before the call was received.",
    "before-birth": "It is before the date of birth.",
    "out-of-order": "It does not fit between the job's other times.",
    "above-systolic": "It is above the systolic pressure.",
    "outcome-alive": "The outcome says that the patient is alive.",
    "fruitless-conveyed": "A fruitless call conveys nobody.",
}


def check(content: MedicalRecordContent, job: JobFacts, timezone: str, now: datetime) -> None:
    found = [*_of_patient(content, ZoneInfo(timezone), now), *_of_result(content), *_of_times(content, job, now)]
    first_of_each = dict(reversed(found))
    if found:
        raise Invalid.of([FieldFault(field=at, code=code, detail=_DETAILS[code]) for at, code in first_of_each.items()])


def terms(content: MedicalRecordContent) -> dict[str, tuple[str, str | None]]:
    """Each field that holds a dictionary's key, with that dictionary."""
    return {
        "home_address.location_type": ("location_type", content.home_address.location_type),
        "home_address.address_type": ("address_type", content.home_address.address_type),
        "home_address_source": ("address_source", content.home_address_source),
        "fruitless": ("fruitless", content.fruitless),
        "outcome": ("outcome", content.outcome),
        "conveyance": ("conveyance", content.conveyance),
    }


def _of_patient(content: MedicalRecordContent, zone: ZoneInfo, now: datetime) -> Iterator[tuple[str, str]]:
    if born := content.patient.birth_date:
        if faults := birth_date_faults(born, now.astimezone(zone).date()):
            yield faults[0].field, faults[0].code
        elif content.died_at and content.died_at.astimezone(zone).date() < born:
            yield "died_at", "before-birth"
    systolic, diastolic = content.vitals.systolic, content.vitals.diastolic
    if systolic is not None and diastolic is not None and diastolic > systolic:
        yield "vitals.diastolic", "above-systolic"


def _of_result(content: MedicalRecordContent) -> Iterator[tuple[str, str]]:
    if content.died_at and content.outcome in _ALIVE:
        yield "died_at", "outcome-alive"
    if content.fruitless not in (None, "no") and content.conveyance not in (None, "left_on_scene"):
        yield "conveyance", "fruitless-conveyed"


def _of_times(content: MedicalRecordContent, job: JobFacts, now: datetime) -> Iterator[tuple[str, str]]:
    """Only a time that was typed into this record is ever at fault: a tap is not the writer's to answer for."""
    typed = {
        **{f"corrected_times.{stage}": at for stage, at in content.corrected_times.items()},
        **{f"handovers.{index}.at": each.at for index, each in enumerate(content.handovers)},
        "ended_at": content.ended_at,
        "died_at": content.died_at,
    }
    for field, at in typed.items():
        if at and at > now + CLOCK_SLACK:
            yield field, "in-the-future"
        elif at and at < job.received_at - MINUTE and field != "died_at":
            yield field, "before-the-call"
    course = [(f"corrected_times.{stage}", job.times[stage]) for stage in get_args(CrewStage) if stage in job.times]
    if job.ended_at:
        course.append(("ended_at", job.ended_at))
    for (first, earlier), (second, later) in combinations(course, 2):
        if later < earlier - MINUTE:
            yield from ((field, "out-of-order") for field in (first, second) if typed.get(field))
