"""Turns dispatch's jobs and medical records into runs. A batch costs one read, and its writes travel together."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from uuid import UUID

from goldenhour_chassis import tombstones
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope, Event
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.crews import CrewSaved
from goldenhour_contracts.medical_records import MedicalRecordSaved
from goldenhour_contracts.registers import StaffSaved, VehicleSaved
from goldenhour_contracts.runs import Run
from goldenhour_hospital_finder.runs import commands, following, store
from goldenhour_hospital_finder.runs.commands import RunWork
from goldenhour_hospital_finder.runs.following import Told
from goldenhour_hospital_finder.runs.receiving import Receiver
from goldenhour_hospital_finder.runs.store import Stored


class _Untouched(dict[tuple[str, UUID], list[tuple[Stored, Receiver]]]):
    """By site and call, the locked runs that no event of this batch has been applied to."""


async def read_ahead(tx: Transaction, events: Sequence[tuple[Envelope, Event]]) -> None:
    calls = {
        (it.site, event.call.id) for it, event in events if isinstance(event, CallSaved) and event.call.assignments
    }
    if calls:
        tx.notes(_Untouched).update(await store.lock_of_calls(tx, calls))


async def _locked_runs(tx: Transaction, site: str, call_id: UUID) -> list[tuple[Stored, Receiver]]:
    runs = tx.notes(_Untouched).pop((site, call_id), None)
    return (await store.lock_of_calls(tx, [(site, call_id)]))[site, call_id] if runs is None else runs


def _told(stored: Stored) -> Told:
    return Told.model_validate_json(stored.told) if stored.told else Told()


def _begin(work: RunWork, run: Run, told: Told, said_at: datetime) -> None:
    run = following.follow(run, Told(), told, said_at, work.now)
    commands.record(work, None, Stored(run, told=told.model_dump_json()), Receiver())


async def call_saved(here: Runtime, tx: Transaction, envelope: Envelope, event: CallSaved) -> None:
    call = event.call
    if not call.assignments:
        return
    known, work = await _locked_runs(tx, envelope.site, call.id), RunWork(here, tx, envelope.site)
    for job in call.assignments:
        runs = [(stored, receiver) for stored, receiver in known if stored.run.assignment_id == job.id]
        # Only the run of a job that is over can have been erased, so a new job costs no query.
        if not runs and not (job.released_at and await tombstones.is_erased(tx, envelope.site, "run", job.id)):
            told = following.told_by_call(Told(), call, job, first_patient=True)
            _begin(work, following.run_of_job(call, job, work.now), told, call.saved_at)
        for stored, receiver in runs:
            before = _told(stored)
            told = following.told_by_call(before, call, job, first_patient=stored.run.key == job.id)
            if told != before:
                run = following.follow(stored.run, before, told, call.saved_at, work.after(stored.run))
                commands.record(work, stored, stored._replace(run=run, told=told.model_dump_json()), receiver)


async def record_saved(here: Runtime, tx: Transaction, envelope: Envelope, event: MedicalRecordSaved) -> None:
    record = event.record
    known, work = await _locked_runs(tx, envelope.site, record.call_id), RunWork(here, tx, envelope.site)
    runs = [(stored, receiver) for stored, receiver in known if stored.run.assignment_id == record.assignment_id]
    if not runs:  # The job is older than this service.
        return
    own = next((it for it in runs if it[0].run.record_id == record.id), None)
    first = runs[0][0]
    if own is None and first.run.record_id is not None:
        told = following.told_by_record(following.told_of_further_patient(_told(first)), record)
        further = following.run_of_further_patient(first.run, record.id, work.now)
        if await tombstones.is_erased(tx, envelope.site, "run", further.key):
            return
        _begin(work, further, told, record.saved_at)
        doubted = _told(first).model_copy(update={"one_of_several": True})
        commands.record(work, first, first._replace(told=doubted.model_dump_json()), runs[0][1])
        return
    stored, receiver = own or runs[0]
    before = _told(stored)
    told = following.told_by_record(before, record)
    if told != before or own is None:
        run = following.follow(stored.run, before, told, record.saved_at, work.after(stored.run))
        run = run.model_copy(update={"record_id": record.id})
        commands.record(work, stored, stored._replace(run=run, told=told.model_dump_json()), receiver)


async def crew_saved(tx: Transaction, envelope: Envelope, event: CrewSaved) -> None:
    crew = event.crew
    seats = [f"staff:{member.staff_id}" for member in crew.members]
    seats += [f"vehicle:{crew.vehicle_id}"] if crew.vehicle_id else []
    tx.write(
        """insert into crew_seats values ($1, $2, $3, $4, $5, $6, $7, $8)
           on conflict (site, crew_id) do update set vehicle_id = $3, call_sign = $4, active = $5, seats = $6,
               since = least(crew_seats.since, $7), until = case when not $5 then least(crew_seats.until, $8) end
           where (crew_seats.call_sign, crew_seats.active, crew_seats.seats) is distinct from ($4, $5, $6)""",
        *(envelope.site, crew.id, crew.vehicle_id, crew.call_sign, crew.active, seats),
        *(min(crew.shift_start or crew.saved_at, crew.saved_at), None if crew.active else crew.saved_at),
    )


async def seat_saved(tx: Transaction, envelope: Envelope, event: StaffSaved | VehicleSaved) -> None:
    tx.write(
        "insert into seat_accounts values ($1, $2, $3) on conflict (site, seat) do update set username = $3",
        envelope.site,
        f"{'staff' if isinstance(event, StaffSaved) else 'vehicle'}:{event.id}",
        event.value.username,
    )


def set_up(runtime: Runtime) -> None:
    runtime.inbox.read_ahead(read_ahead)
    runtime.inbox.on(CallSaved, partial(call_saved, runtime))
    runtime.inbox.on(MedicalRecordSaved, partial(record_saved, runtime))
    runtime.inbox.on(CrewSaved, crew_saved)
    runtime.inbox.on(StaffSaved, seat_saved)
    runtime.inbox.on(VehicleSaved, seat_saved)
