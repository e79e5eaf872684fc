"""Keeps what the hospital has said about each of its visits, and tells `triage` when that changes."""

from datetime import datetime
from uuid import UUID, uuid5

from goldenhour_bed_status.shelf import VisitRow, shelf_of, write_in_bulk
from goldenhour_chassis.database import Transaction
from goldenhour_contracts.admissions import PatientRegistered
from goldenhour_contracts.cards import Patient
from goldenhour_formats import folding
from goldenhour_formats.hl7.adt import Adt, PatientId, Person

_VISITS = UUID("a3d0c7e4-6b19-4f52-8c0e-91b5d2f7a648")
_BEGINS, _ENDS = ("A01", "A04"), ("A03", "A11")
LATEST_VISITS = 20


async def follow(tx: Transaction, site: str, event: Adt, received_at: datetime) -> None:
    """Call it inside a savepoint, so that nothing is written unless all of it is valid."""
    changes: list[tuple[PatientId, PatientRegistered]] = []
    if event.event == "A40":
        for survivor, absorbed in event.merges:
            own = await _visits_of(tx, site, survivor.id)
            for visit in await _visits_of(tx, site, absorbed):
                base = visit.model_copy(update={"patient": _filled(visit.patient, own[0].patient)}) if own else visit
                changes.append((survivor.id, _about(base, survivor)))
            changes += [(survivor.id, new) for visit in own if (new := _about(visit, survivor)) != visit]
    elif event.person and event.event in (*_BEGINS, *_ENDS, "A08", "A13"):
        visits = await _visits_of(tx, site, event.person.id)
        changes = [(event.person.id, new) for new in _changed(site, event, event.person, visits, received_at)]
    for patient_id, visit in changes:
        patient, issuer = map(folding.key, patient_id)
        tx.publish(site, visit)
        write_in_bulk(
            tx,
            """insert into adt_visits (site, key, hospital_id_key, issuer_key, event) values ($1, $2, $3, $4, $5)
               on conflict (site, key) do update set (hospital_id_key, issuer_key, event) = ($3, $4, $5)""",
            *(site, visit.key, patient, issuer, visit.model_dump_json()),
        )
        if shelf := shelf_of(tx):
            shelf.visits[visit.key] = VisitRow(patient, issuer, visit)


async def _visits_of(tx: Transaction, site: str, patient_id: PatientId) -> list[PatientRegistered]:
    """The latest first. An id without an issuer may be any issuer's."""
    patient, issuer = map(folding.key, patient_id)
    if shelf := shelf_of(tx):
        if patient in shelf.patients:
            own = (row for row in shelf.visits.values() if row.hospital_id_key == patient)
            visits = (row.visit for row in own if not issuer or row.issuer_key in ("", issuer))
            return sorted(visits, key=lambda visit: visit.at, reverse=True)[:LATEST_VISITS]
        shelf.send(tx)
    rows = await tx.fetch(
        """select event from adt_visits
           where (site, hospital_id_key) = ($1, $2) and (issuer_key in ($3, '') or $3 = '')
           order by (event ->> 'at')::timestamptz desc limit $4""",
        *(site, patient, issuer, LATEST_VISITS),
    )
    return [PatientRegistered.model_validate_json(row[0]) for row in rows]


def _filled(patient: Patient, better: Patient) -> Patient:
    return patient.model_copy(update={name: value for name, value in better if value})


def _about(visit: PatientRegistered, person: Person) -> PatientRegistered:
    sent = {name: value for name, value in person.details.items() if name in Patient.model_fields}
    if isinstance(national_id := sent.get("national_id"), str):
        sent["national_id"] = folding.identifier(national_id)
    erased = {name for name in visit.erased if name not in sent} | {name for name in sent if not sent[name]}
    patient = Patient.model_validate({**dict(visit.patient), **sent})
    return visit.model_copy(update={"patient": patient, "erased": sorted(erased)})


def _changed(
    site: str, event: Adt, person: Person, visits: list[PatientRegistered], now: datetime
) -> list[PatientRegistered]:
    number = folding.identifier(event.visit_number)
    known = next((visit for visit in visits if number in ("", visit.visit_number)), None)
    if event.event not in (*_BEGINS, "A08"):
        ended = event.event in _ENDS
        return [known.model_copy(update={"ended": ended})] if known and known.ended != ended else []
    # Without a number, nothing says that a new registration is the visit that we know.
    if known and not number and event.event in _BEGINS and (known.ended or (now - known.at).days):
        known = None
    visit = known or PatientRegistered(
        key=uuid5(_VISITS, "\n".join((site, *person.id, number or now.isoformat()))),
        # An update may be about a visit of last month, which must not pass for today's.
        at=now if event.event in _BEGINS else min(event.admitted_at or now, now),
        visit_number=number,
        patient=visits[0].patient if visits else Patient(),
        ended=event.event == "A08" and event.discharged_at is not None,
    )
    update = {
        "ticket": folding.identifier(event.ticket) or visit.ticket,
        "registration": visit.registration.model_copy(update=event.registration.model_dump(exclude_none=True)),
        "ended": visit.ended and event.event == "A08",
    }
    visit = _about(visit, person).model_copy(update=update)
    others = [new for old in visits if old is not known and not old.ended and (new := _about(old, person)) != old]
    return others + ([] if visit == known else [visit])
