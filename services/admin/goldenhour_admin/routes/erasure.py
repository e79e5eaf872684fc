"""Retention, legal holds and erasure."""

from typing import Annotated
from uuid import UUID

from fastapi import Depends, Response
from pydantic import Field

from goldenhour_admin.privacy import erasures, holds, retention, standings
from goldenhour_admin.privacy.erasures import Erasure
from goldenhour_admin.privacy.holds import Hold
from goldenhour_admin.routes.parameters import Name
from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.bus import NoAnswer
from goldenhour_chassis.errors import Conflict, Unavailable
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import FilledLine, Message, Whole
from goldenhour_contracts.privacy import RecordKind, RecordRef

routes = api.router("admin", "/api/admin")

Reader = Annotated[Caller, Depends(api.Guard("privacy:read"))]
Officer = Annotated[Caller, Depends(api.Guard("privacy:write"))]


class RetentionSetting(Message):
    days: Annotated[int, Field(ge=retention.LEAST_DAYS, le=retention.MOST_DAYS), Whole] | None
    """How long a record is kept after its last change, once it has ended. Null keeps everything."""


class HoldRequest(Message):
    reason: FilledLine
    """Such as a case's number. It is kept as written, so it should not name the patient."""


class Holds(Message):
    holds: list[Hold]


class ErasureRequest(Message):
    records: list[RecordRef] = Field(min_length=1, max_length=200)
    reason: FilledLine
    """Such as a request's number. It outlives the erasure, so it must not name the patient."""


class Erasures(Message):
    erasures: list[Erasure]
    """Newest first: the last 100 by hand, the last 100 by retention, and every unfinished one."""


def _name_of(caller: Caller) -> str:
    return " ".join(filter(None, (*caller.author.given_names, caller.author.family_name))) or caller.author.id


@routes.get("/sites/{site}/privacy/retention", openapi_extra=audit.NOTHING)
async def read_retention(site: Name, _: Reader, here: api.Here) -> RetentionSetting:
    return RetentionSetting(days=await retention.days_of(here.db, site))


@routes.put("/sites/{site}/privacy/retention")
async def save_retention(site: Name, body: RetentionSetting, _: Officer, here: api.Here) -> RetentionSetting:
    """It first erases an hour later, so a mistake can be taken back."""
    audit.note(days=body.days or "")
    async with here.db.transaction() as tx:
        await retention.set_days(tx, site, body.days)
    return body


@routes.get("/sites/{site}/privacy/holds", openapi_extra=audit.NOTHING)
async def list_holds(site: Name, _: Reader, here: api.Here) -> Holds:
    return Holds(holds=await holds.every(here.db, site))


@routes.put("/sites/{site}/privacy/holds/{kind}/{key}")
async def place_hold(site: Name, kind: RecordKind, key: UUID, body: HoldRequest, by: Officer, here: api.Here) -> Hold:
    """It needs no other service. 410 `record-erased` once an erasure of the record has been accepted."""
    audit.touch(key)
    async with here.db.transaction() as tx:
        return await holds.place(tx, site, RecordRef(kind=kind, key=key), body.reason, _name_of(by))


@routes.delete("/sites/{site}/privacy/holds/{kind}/{key}", status_code=204)
async def lift_hold(site: Name, kind: RecordKind, key: UUID, _: Officer, here: api.Here) -> None:
    audit.touch(key)
    async with here.db.transaction() as tx:
        await holds.lift(tx, site, RecordRef(kind=kind, key=key))


@routes.get("/sites/{site}/privacy/erasures", openapi_extra=audit.NOTHING)
async def list_erasures(site: Name, _: Reader, here: api.Here) -> Erasures:
    return Erasures(erasures=await erasures.latest(here.db, site))


@routes.put(
    "/sites/{site}/privacy/erasures/{erasure_id}",
    responses={202: {"model": Erasure, "description": "Accepted; `behind` names who has yet to confirm it."}},
)
async def erase_records(
    site: Name, erasure_id: UUID, body: ErasureRequest, by: Officer, here: api.Here, response: Response
) -> Erasure:
    """Erases the records for good. A repeat erases nothing more, and answers 200 once the erasure has finished.

    409 `record-held`, `record-in-use` or `call-has-other-records` refuses all of them.
    """
    records = list(dict.fromkeys(body.records))
    for record in records:
        audit.touch(record.key)
    if (erasure := await erasures.one(here.db, site, erasure_id)) is None:
        await _accept(here, site, erasure_id, records, body.reason, _name_of(by))
        erasure = await erasures.one(here.db, site, erasure_id)
        assert erasure is not None
    if set(erasure.records) != set(records):
        raise Conflict("erasure-id-taken", "An erasure of other records has this id.", field="erasure_id")
    response.status_code = 200 if erasure.finished_at else 202
    return erasure


async def _accept(here: Runtime, site: str, erasure_id: UUID, records: list[RecordRef], reason: str, by: str) -> None:
    try:
        found = await standings.ask(here.bus, standings.concerned(records), site, records)
        # A medical record's run is found by the call, whose other runs and own standing do not count.
        calls = {whole for it in found.records if it.record.kind == "medical-record" for whole in it.part_of}
        if others := list(calls.difference(records)):
            runs = (await standings.ask(here.bus, ["hospital-finder"], site, others)).records
            hers = [it for it in runs if set(it.part_of).intersection(records)]
            found = found.model_copy(update={"records": found.records + hers})
    except NoAnswer:
        detail = "A service that must say whether these records are in use did not answer. Nothing was erased."
        raise Unavailable("erasure-unchecked", detail, headers={"Retry-After": "5"}) from None
    async with here.db.transaction() as tx:
        await holds.lock(tx, site)
        if await erasures.one(tx, site, erasure_id) is None:
            mentioned = standings.mentioned(found)
            held = mentioned & await holds.among(tx, site, [it.key for it in mentioned])
            standings.require_erasable(records, found, held)
            await erasures.begin(tx, site, erasure_id, records, reason=reason, by=by)
