"""Saving and reading medical records. A crew reads those of the calls that it has or had a job on."""

from typing import Annotated
from uuid import UUID

from fastapi import Path, Response
from fastapi.responses import JSONResponse
from pydantic.json_schema import SkipJsonSchema

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.conditions import Conditional, etag
from goldenhour_chassis.errors import Invalid, NotFound
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.medical_records import MedicalRecord, MedicalRecordContent
from goldenhour_dispatch.calls import store as calls
from goldenhour_dispatch.calls.callers import CrewOrDispatcher, HandingIn, Ignored
from goldenhour_dispatch.crews.access import require_job_on
from goldenhour_dispatch.medical import saving, store

routes = api.router("dispatch", "/api/dispatch")


class MedicalRecordBody(MedicalRecordContent):
    """A record as it was read may be sent back: the fields that the server sets are ignored."""

    id: SkipJsonSchema[UUID | None] = None
    call_id: Ignored = None
    revision: Ignored = None
    content_revision: Ignored = None
    saved_at: Ignored = None
    saved_by: Ignored = None
    operator_id: Ignored = None
    job: Ignored = None


async def _require_reader(here: Runtime, by: Caller, call_id: UUID) -> None:
    call = await calls.get(here.db, by.site_id, call_id)
    if call is None:
        raise calls.unknown()
    await require_job_on(here.db, by, call)


def _answer(record: MedicalRecord | None, response: Response) -> MedicalRecord:
    if record is None:
        raise NotFound("record-unknown", "This call has no such record or revision.")
    audit.touch(record.id)
    response.headers["ETag"] = etag(record.content_revision)
    return record


@routes.put(
    "/{site}/calls/{call_id}/records/{record_id}",
    response_model=MedicalRecord,
    responses={201: {"model": MedicalRecord, "description": "The record is new."}},
)
async def save_medical_record(
    site: str,
    call_id: UUID,
    record_id: UUID,
    body: MedicalRecordBody,
    by: HandingIn,
    here: api.Here,
    response: Response,
    when: Conditional,
) -> MedicalRecord | Response:
    """For the job's crew or a dispatcher, also after the call has ended.

    Without a condition, a body equal to any earlier revision changes nothing. A session's `hand_in` token gets only
    the record's `id` and `revision` back.
    """
    if body.id not in (None, record_id):
        raise Invalid("other-record", "It differs from the record's id in the path.", field="id")
    audit.touch(record_id)
    async with here.db.transaction() as tx:
        record, created = await saving.save(tx, by, call_id, record_id, body, when)
    response.status_code = 201 if created else 200
    if by.claims.only:
        return JSONResponse({"id": str(record.id), "revision": record.revision}, response.status_code)
    return _answer(record, response)


@routes.get("/{site}/calls/{call_id}/records")
async def list_medical_records(site: str, call_id: UUID, by: CrewOrDispatcher, here: api.Here) -> list[MedicalRecord]:
    """One for each patient, the oldest first."""
    await _require_reader(here, by, call_id)
    records = await store.of_call(here.db, site, call_id)
    for record in records:
        audit.touch(record.id)
    return records


@routes.get("/{site}/calls/{call_id}/records/{record_id}")
async def read_medical_record(
    site: str, call_id: UUID, record_id: UUID, by: CrewOrDispatcher, here: api.Here, response: Response
) -> MedicalRecord:
    await _require_reader(here, by, call_id)
    return _answer(await store.get(here.db, site, call_id, record_id), response)


@routes.get("/{site}/calls/{call_id}/records/{record_id}/revisions/{revision}")
async def read_medical_revision(
    site: str,
    call_id: UUID,
    record_id: UUID,
    revision: Annotated[int, Path(ge=1, lt=2**31)],
    by: CrewOrDispatcher,
    here: api.Here,
    response: Response,
) -> MedicalRecord:
    await _require_reader(here, by, call_id)
    return _answer(await store.get(here.db, site, call_id, record_id, revision), response)
