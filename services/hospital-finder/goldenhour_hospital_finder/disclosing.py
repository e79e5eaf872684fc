"""Finds runs for a data-protection officer, and gives her all that is kept of one."""

import asyncpg

from goldenhour_chassis import disclosure
from goldenhour_chassis.database import Queries
from goldenhour_chassis.disclosure import MOST_FOUND, json_file
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.cards import Patient
from goldenhour_contracts.disclosure import (
    Disclosed,
    DiscloseRecord,
    FindRecords,
    FoundRecord,
    FoundRecords,
    ListSendings,
    keys_of,
)
from goldenhour_contracts.privacy import RecordRef
from goldenhour_contracts.runs import Run
from goldenhour_formats import loose_patterns
from goldenhour_hospital_finder.positions import store as positions
from goldenhour_hospital_finder.runs import following, offers_made


def _found(row: asyncpg.Record) -> FoundRecord:
    run = Run.model_validate_json(row["body"])
    patient = following.identity(following.Told.model_validate_json(row["told"] or "{}")) or Patient()
    links = {"call": run.call_id, "medical-record": run.record_id}
    return FoundRecord(
        kind="run",
        key=run.key,
        at=row["started_at"],
        label=run.call_sign or run.id,
        name=disclosure.full_name(*patient.given_names, patient.family_name),
        birth_date=patient.birth_date,
        national_id=patient.national_id or "",
        links=[RecordRef(kind=kind, key=key) for kind, key in links.items() if key],
    )


async def _find(db: Queries, asked: FindRecords) -> FoundRecords:
    """A run has a name only from its call or medical record, and is found through those."""
    key = loose_patterns.typed_key(asked.text)
    rows = await db.fetch(
        f"""select body, told, started_at from runs where site = $1 and (key = any($2) or call_id = any($3) or id = $4)
            order by place desc limit {MOST_FOUND + 1}""",
        *(asked.site, [key, *keys_of(asked.near, "run")], keys_of(asked.near, "call"), asked.text or None),
    )
    return disclosure.found([_found(row) for row in rows])


async def _disclose(db: Queries, asked: DiscloseRecord) -> Disclosed:
    """Without its copy of the call and the medical record, which are records of their own."""
    body = await db.fetchval("select body from runs where (site, key) = ($1, $2)", asked.site, asked.record.key)
    if body is None:
        return Disclosed()
    run = Run.model_validate_json(body)
    track = await positions.track(db, asked.site, run)
    return Disclosed(files=[json_file("run.json", run), json_file("track.json", track)])


def set_up(runtime: Runtime) -> None:
    disclosure.vouch_for_trail(runtime)
    disclosure.answer(runtime, FindRecords, _find)
    disclosure.answer(runtime, DiscloseRecord, _disclose)
    disclosure.answer(runtime, ListSendings, offers_made.sendings)
