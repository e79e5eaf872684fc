"""What a run takes from its call and its medical record. Pure rules.

A value is taken only when dispatch's word on it changes, so what a crew has chosen or corrected here stays.
"""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any, Literal
from uuid import UUID, uuid5

from pydantic import Field

from goldenhour_contracts import cards
from goldenhour_contracts.base import Message, Moment
from goldenhour_contracts.calls import Assignment, CrewStage, EmergencyCall, EmsPatient
from goldenhour_contracts.medical_records import MedicalRecord
from goldenhour_contracts.places import Point, PostalAddress
from goldenhour_contracts.runs import Run, RunContent, RunStage
from goldenhour_contracts.vitals import Vitals
from goldenhour_hospital_finder.runs import life

_LINE = 255
_STAGES: Mapping[CrewStage, RunStage] = {
    "set_out": "set_out",
    "on_scene": "on_scene",
    "transporting": "left_scene",
    "at_hospital": "at_hospital",
}


class Patient(Message):
    sex: Literal["male", "female", "unknown"] | None = None
    age: int | None = None
    complaint: str = ""


class CallWord(Message):
    patient: Patient = Patient()
    identity: cards.Patient | None = None
    times: dict[CrewStage, Moment] = Field(default_factory=dict)
    finished_at: Moment | None = None
    called_off: bool = False
    scene_address: str = ""
    scene: Point | None = None


class RecordWord(Message):
    patient: Patient = Patient()
    identity: cards.Patient | None = None
    history: cards.History | None = None
    vitals: Vitals = Vitals()
    times: dict[CrewStage, Moment] = Field(default_factory=dict)
    finished_at: Moment | None = None


class Told(Message):
    """Dispatch's last word on one run, with the revisions that last changed it."""

    call: CallWord = CallWord()
    call_revision: int = 0
    record: RecordWord = RecordWord()
    record_revision: int = 0
    one_of_several: bool = False
    """The crew has found a further patient, so the caller may have named either."""


def _identity(patient: EmsPatient) -> cards.Patient | None:
    named = cards.Patient(
        given_names=[name.strip() for name in (patient.given_name, patient.patronymic) if name.strip()],
        family_name=patient.family_name.strip() or None,
        birth_date=patient.birth_date,
        national_id=patient.national_id.strip() or None,
    )
    return None if named == cards.Patient() else named.model_copy(update={"sex": patient.sex})


def identity(told: Told) -> cards.Patient | None:
    """All of it from the record or all from the call, which may be of two people."""
    if told.record.identity:
        return told.record.identity
    sexes = {told.call.patient.sex, told.record.patient.sex}
    return None if told.one_of_several or sexes >= {"male", "female"} else told.call.identity


def _age(patient: EmsPatient, on: date) -> int | None:
    born = patient.birth_date
    if born and 0 <= (years := on.year - born.year - ((on.month, on.day) < (born.month, born.day))) <= 130:
        return years
    if patient.age_years is None and (patient.age_months is not None or patient.age_days is not None):
        return 0
    return patient.age_years


def _address_line(address: PostalAddress) -> str:
    street = " ".join(filter(None, [address.street, address.building]))
    whole = ", ".join(filter(None, [street, address.city]))
    return (whole if address.street else address.typed or whole)[:_LINE]


def told_by_call(told: Told, call: EmergencyCall, job: Assignment, *, first_patient: bool) -> Told:
    """The call describes one patient: with several casualties, the first one of its first crew."""
    described = call.patient if first_patient and (job.slot == 0 or call.casualties == 1) else EmsPatient()
    word = CallWord(
        patient=Patient(
            sex=described.sex, age=_age(described, call.received_at.date()), complaint=call.complaint.chief
        ),
        identity=_identity(described) if call.casualties == 1 else None,
        times=job.times,
        finished_at=job.released_at if job.released == "finished" else None,
        called_off=job.released in ("cancelled", "diverted"),
        scene_address=_address_line(call.address),
        scene=call.address.point,
    )
    if call.revision <= told.call_revision or word == told.call:
        return told
    return told.model_copy(update={"call": word, "call_revision": call.revision})


def told_by_record(told: Told, record: MedicalRecord) -> Told:
    said = [*(diagnosis.text for diagnosis in record.diagnoses), record.history.symptoms]
    word = RecordWord(
        patient=Patient(
            sex=record.patient.sex,
            age=_age(record.patient, record.job.received_at.date()),
            complaint=next(filter(None, said), "")[:_LINE],
        ),
        identity=_identity(record.patient),
        history=None if record.history == cards.History() else record.history,
        vitals=record.vitals,
        times=record.corrected_times,
        finished_at=record.ended_at,
    )
    if record.revision <= told.record_revision or word == told.record:
        return told
    return told.model_copy(update={"record": word, "record_revision": record.revision})


def told_of_further_patient(first: Told) -> Told:
    """She shares the job and the scene with the first patient, and neither name, age nor sex."""
    word = first.call.model_copy(update={"patient": Patient(complaint=first.call.patient.complaint), "identity": None})
    return Told(call=word, call_revision=first.call_revision)


def run_of_job(call: EmergencyCall, job: Assignment, now: datetime) -> Run:
    content = RunContent(device_id=job.vehicle_id or job.crew_id)
    origin = {"call_sign": job.call_sign, "call_id": call.id, "assignment_id": job.id, "crew_id": job.crew_id}
    return life.begin(job.id, str(job.id), content, now, **origin)


def run_of_further_patient(first: Run, record_id: UUID, now: datetime) -> Run:
    key = uuid5(first.key, f"record {record_id}")
    origin = first.model_dump(include={"call_sign", "call_id", "assignment_id", "crew_id"})
    return life.begin(key, str(key), RunContent(device_id=first.device_id), now, record_id=record_id, **origin)


def _times(told: Told) -> dict[RunStage, datetime]:
    tapped = {**told.call.times, **told.record.times}
    times = {stage: tapped[name] for name, stage in _STAGES.items() if name in tapped}
    finished_at = told.record.finished_at or told.call.finished_at
    # A crew that turns for home without having carried the patient is not coming to any hospital.
    if "returning" in tapped and times.keys() & {"left_scene", "at_hospital"}:
        times["left_hospital"] = tapped["returning"]
    elif "returning" in tapped:
        finished_at = finished_at or tapped["returning"]
    return times | ({"back": finished_at} if finished_at else {})


def _casualty(told: Told) -> dict[str, Any]:
    call, record = told.call.patient, told.record.patient
    age = call.age if record.age is None else record.age
    return {"sex": record.sex or call.sex, "age_from": age, "age_to": age}


def _content(told: Told) -> dict[str, Any]:
    return {
        "complaint": told.record.patient.complaint or told.call.patient.complaint,
        "vitals": told.record.vitals,
        "scene_address": told.call.scene_address,
        "scene": told.call.scene,
    }


def _news(before: Mapping[Any, Any], after: Mapping[Any, Any]) -> dict[Any, Any]:
    """What is gone has the value None."""
    return {name: after.get(name) for name in {**before, **after} if before.get(name) != after.get(name)}


def follow(run: Run, before: Told, told: Told, said_at: datetime, now: datetime) -> Run:
    if run.cancelled_at:
        return run
    changes = _news(_content(before), _content(told))
    if "vitals" in changes:
        changes["vitals_at"] = said_at
    times = {**run.times, **_news(_times(before), _times(told))}
    changes["times"] = {stage: at for stage, at in times.items() if at}
    changes["casualty"] = run.casualty.model_copy(update=_news(_casualty(before), _casualty(told)))
    run = life.edit(run, run.model_copy(update=changes), now)
    return life.cancel(run, now) if told.call.called_off else run
