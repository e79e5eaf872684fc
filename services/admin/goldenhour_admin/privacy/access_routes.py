"""Finding a patient, reporting who had her data, and exporting it. Names and identifiers travel only in bodies."""

import asyncio
from collections.abc import Iterable
from datetime import date
from typing import Annotated

from fastapi import Depends, Response
from pydantic import AfterValidator, Field

from goldenhour_admin.privacy import archive, finding, reporting
from goldenhour_admin.privacy.asking import Inquiry
from goldenhour_admin.privacy.finding import RecordsFound
from goldenhour_admin.privacy.gathering import Gathering
from goldenhour_admin.privacy.reporting import AccessReport
from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.errors import Invalid, Unavailable
from goldenhour_contracts.base import Line, Message
from goldenhour_contracts.disclosure import FoundRecord
from goldenhour_contracts.privacy import RecordRef
from goldenhour_formats import folding

routes = api.router("admin", "/api/admin")

Officer = Annotated[Caller, Depends(api.Guard("privacy:read"))]

MOST_ACCESSES = 500
_ZIP = "application/zip"


def _each_once(records: list[RecordRef]) -> list[RecordRef]:
    return list(dict.fromkeys(records))


class PatientSearch(Message):
    text: Line = ""
    """A name, national id, phone number, ticket, visit id, call number, hospital's number or record's key."""
    birth_date: date | None = None
    """With a text, it rules out only the records that have another date."""


class PatientRecords(Message):
    records: Annotated[list[RecordRef], Field(min_length=1, max_length=200), AfterValidator(_each_once)]


class PatientExport(PatientRecords):
    with_void_cards: bool = False
    """A void card may be another patient's."""
    allow_incomplete: bool = False
    """Gives what there is in place of a 503. The file's name, its index and its manifest then say so."""


def _touch(records: Iterable[RecordRef]) -> None:
    for record in records:
        audit.touch(record.key)


def _calls_of(described: Iterable[FoundRecord]) -> list[RecordRef]:
    return [link for record in described if record.kind == "medical-record" for link in record.links]


@routes.post("/sites/{site}/privacy/search")
async def search_patient_records(site: str, body: PatientSearch, _: Officer, here: api.Here) -> RecordsFound:
    """Changes nothing. The audit trail gets the keys that were found, and never the text."""
    if not folding.words(body.text) and (body.text.strip() or body.birth_date is None):
        raise Invalid("missing", "Give a text with a letter or digit, or a birth date.", field="text")
    return await finding.search(Inquiry(here.bus), site, body.text.strip(), body.birth_date)


@routes.post("/sites/{site}/privacy/report", openapi_extra=audit.READ)
async def read_access_report(site: str, body: PatientRecords, _: Officer, here: api.Here) -> AccessReport:
    """Who read or changed these records, and who was sent them. Changes nothing."""
    _touch(body.records)
    inquiry = Inquiry(here.bus)
    medical = await finding.describe(inquiry, site, [it for it in body.records if it.kind == "medical-record"])
    return await reporting.report(inquiry, here.db, site, body.records, _calls_of(medical.values()), MOST_ACCESSES)


@routes.post(
    "/sites/{site}/privacy/export",
    response_class=Response,
    responses={200: {"content": {_ZIP: {"schema": {"type": "string", "format": "binary"}}}}},
)
async def export_patient_data(site: str, body: PatientExport, officer: Officer, here: api.Here) -> Response:
    """One ZIP. 503 `export-incomplete` names the services that did not answer, and the PDFs that are not ready."""
    _touch(body.records)
    inquiry = Inquiry(here.bus)
    gathered = Gathering(inquiry, site)
    await gathered.fetch(body.records, with_void_cards=body.with_void_cards)
    described = list((await finding.describe(inquiry, site, body.records)).values())
    report = await reporting.report(inquiry, here.db, site, body.records, _calls_of(described), None)
    gathered.files["access-report.json"] = (await asyncio.to_thread(report.model_dump_json, indent=2)).encode()
    manifest = await asyncio.to_thread(gathered.manifest, described, report.unanswered)
    if not (manifest.complete or body.allow_incomplete):
        lacking = ", ".join(manifest.unanswered or manifest.missing[:5])
        raise Unavailable("export-incomplete", f"Not available now: {lacking}.", headers={"Retry-After": "5"})
    audit.note(complete=manifest.complete, with_void_cards=body.with_void_cards)
    content = await asyncio.to_thread(archive.zipped, officer.site, manifest, report, gathered.files)
    name = f"patient-data-{manifest.made_at:%Y%m%d-%H%M%S}{'' if manifest.complete else '-INCOMPLETE'}.zip"
    return Response(content, media_type=_ZIP, headers={"Content-Disposition": f'attachment; filename="{name}"'})
