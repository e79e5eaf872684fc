"""Finds calls and medical records for a data-protection officer, and gives her all that is kept of one."""

import re
from collections.abc import Sequence

import asyncpg

from goldenhour_chassis import disclosure
from goldenhour_chassis.database import Queries
from goldenhour_chassis.disclosure import MOST_FOUND, json_file
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.calls import CallStep, EmergencyCall, EmsPatient
from goldenhour_contracts.disclosure import (
    Disclosed,
    DiscloseRecord,
    FindRecords,
    FoundRecord,
    FoundRecords,
    Withheld,
    keys_of,
)
from goldenhour_contracts.medical_records import MedicalRecord
from goldenhour_contracts.privacy import RecordRef
from goldenhour_dispatch.medical import store as medical
from goldenhour_formats import folding, loose_patterns

_CALLS = """select body, (select count(*) from medical_records where (site, call_id) = ($1, calls.id)) as patients
            from calls where site = $1 and ({}) order by number desc"""
_RECORDS = """select body, (select number from calls where (site, id) = ($1, newest.call_id))
              from medical_records newest join medical_revisions kept
                  on (kept.site, record_id, kept.revision) = (newest.site, id, newest.revision)
              where newest.site = $1 and ({}) order by place desc"""
# The family name stands on both sides, for a script that writes a whole name as one word.
_NAMED = """(select concat_ws('|', concat_ws(' ', it ->> 'family_name', it ->> 'given_name', it ->> 'family_name'),
                              it ->> 'patronymic', it ->> 'national_id', it ->> 'phone', {more}) ~ all($2::text[])
                    and coalesce(it ->> 'birth_date' = $3, $3::text is null or $2 <> '{{}}')
             from (select body -> 'patient' as it offset 0) patient) and $2 is not null"""


def _identity(patient: EmsPatient, *phones: str) -> dict[str, object]:
    return {
        "name": disclosure.full_name(patient.given_name, patient.patronymic, patient.family_name),
        "birth_date": patient.birth_date,
        "national_id": patient.national_id,
        "phones": list(dict.fromkeys(filter(None, (patient.phone, *phones)))),
    }


def _found_call(row: asyncpg.Record) -> FoundRecord:
    call = EmergencyCall.model_validate_json(row["body"])
    return FoundRecord(
        kind="call",
        key=call.id,
        at=call.received_at,
        label=f"#{call.number}",
        shared=max(call.casualties, row["patients"]) > 1,
        links=[RecordRef(kind="call", key=call.merged_into)] if call.merged_into else [],
        **_identity(call.patient, call.caller_number),
    )


def _found_record(row: asyncpg.Record) -> FoundRecord:
    record = MedicalRecord.model_validate_json(row["body"])
    return FoundRecord(
        kind="medical-record",
        key=record.id,
        at=record.job.received_at,
        label=f"#{row['number']}",
        links=[RecordRef(kind="call", key=record.call_id)],
        **_identity(record.patient),
    )


async def _find(db: Queries, asked: FindRecords) -> FoundRecords:
    async def rows(query: str, where: str, *args: object) -> list[asyncpg.Record]:
        return await db.fetch(f"{query.format(where)} limit {MOST_FOUND + 1}", asked.site, *args)

    if asked.near:
        near = keys_of(asked.near, "call")
        merged = """array(select (step ->> 'other_call_id')::uuid from call_revisions
                          where site = $1 and call_id = any($2) and step ->> 'action' = 'merged')"""
        calls = await rows(_CALLS, f"id = any($2::uuid[] || {merged})", near)
        own = keys_of(asked.near, "medical-record")
        records = await rows(_RECORDS, "newest.call_id = any($2) or id = any($3)", near, own)
    else:
        typed = loose_patterns.patterns(asked.text) if asked.text else []
        wanted = typed, asked.birth_date and asked.birth_date.isoformat(), loose_patterns.typed_key(asked.text)
        number = re.fullmatch(r"[#№]?\s*([0-9]{1,18})", folding.identifier(asked.text))
        named = _NAMED.format(more="body ->> 'caller_number'")
        calls = await rows(_CALLS, f"id = $4 or number = $5 or {named}", *wanted, int(number[1]) if number else None)
        named = _NAMED.format(more="body ->> 'document'")
        records = await rows(_RECORDS, f"id = $4 or {named}", *wanted)
    return disclosure.found([_found_call(row) for row in calls], [_found_record(row) for row in records])


def is_one_of(named: EmsPatient, hers: Sequence[EmsPatient]) -> bool:
    """Whether a call surely names the patient of these medical records."""

    def same(other: EmsPatient) -> bool:
        if named.national_id and other.national_id:
            return folding.key(named.national_id) == folding.key(other.national_id)
        names = [folding.words(f"{it.family_name} {it.given_name}") for it in (named, other)]
        dates = {named.birth_date, other.birth_date} - {None}
        return bool(named.family_name and named.given_name) and names[0] == names[1] and len(dates) < 2

    return any(map(same, hers))


async def _call(db: Queries, asked: DiscloseRecord) -> Disclosed:
    site, call_id = asked.site, asked.record.key
    rows = await db.fetch(
        "select step, body from call_revisions where (site, call_id) = ($1, $2) order by revision", site, call_id
    )
    if not rows:
        return Disclosed()
    calls = [EmergencyCall.model_validate_json(row["body"]) for row in rows]
    records, ticked = await medical.of_call(db, site, call_id), keys_of(asked.among, "medical-record")
    hers = [record.patient for record in records if record.id in ticked]
    others = [record.patient for record in records if record.id not in ticked]
    shared = bool(others) or calls[-1].casualties > 1

    def anothers(named: EmsPatient) -> bool:
        if not shared or named == EmsPatient():
            return False
        return not is_one_of(named, hers) if hers else len(others) > 1 and is_one_of(named, others)

    shown = [call.model_copy(update={"patient": EmsPatient()}) if anothers(call.patient) else call for call in calls]
    steps = [CallStep.model_validate_json(row["step"]) for row in rows]
    revisions = [{"step": step, "call": call} for step, call in zip(steps, shown, strict=True)]
    return Disclosed(
        files=[json_file("call.json", shown[-1]), json_file("revisions.json", revisions)],
        withheld=[Withheld(what="patient-of-call", id=str(call_id))] if shown != calls else [],
    )


async def _disclose(db: Queries, asked: DiscloseRecord) -> Disclosed:
    if asked.record.kind == "call":
        return await _call(db, asked)
    rows = await db.fetch(
        "select body from medical_revisions where (site, record_id) = ($1, $2) order by revision",
        *(asked.site, asked.record.key),
    )
    if not rows:
        return Disclosed()
    revisions = [MedicalRecord.model_validate_json(row[0]) for row in rows]
    return Disclosed(files=[json_file("medical-record.json", revisions[-1]), json_file("revisions.json", revisions)])


def set_up(runtime: Runtime) -> None:
    disclosure.vouch_for_trail(runtime)
    disclosure.answer(runtime, FindRecords, _find)
    disclosure.answer(runtime, DiscloseRecord, _disclose)
