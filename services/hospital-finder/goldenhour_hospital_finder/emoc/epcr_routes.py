"""ePCRs, which are runs."""

from uuid import uuid4

from fastapi import Request, Response

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_contracts.runs import Run, RunContent
from goldenhour_hospital_finder.devices import store as devices
from goldenhour_hospital_finder.emoc import described, paging, reading, records, refusals, run_lists
from goldenhour_hospital_finder.emoc.reading import Document
from goldenhour_hospital_finder.emoc.routing import result, route
from goldenhour_hospital_finder.hospitals import store as hospitals
from goldenhour_hospital_finder.runs import access, commands, life, store
from goldenhour_hospital_finder.runs.access import RunReader, RunWriter
from goldenhour_hospital_finder.runs.commands import RunWork

ONE = "/ePCR/{ePCR_id}"


async def own_run(db: Queries, caller: Caller, run_id: str, *, lock: bool = False) -> Run:
    run = await store.by_id(db, caller.site_id, run_id, lock=lock)
    if run is None:
        raise refusals.missing("ePCR_id")
    await access.require_own(db, caller, run)
    audit.touch(run.key)
    return run


async def _hospital_after(db: Queries, site: str, run: Run | None, sent: Document) -> str | None:
    """A destination that names no hospital is kept as text, unless a reservation would have to follow it."""
    if "destination" not in sent or (run and run.hospital_id and sent["destination"] == records.destination_shown(run)):
        return run.hospital_id if run else None
    destination = reading.text(sent, "destination")
    if hospital := await hospitals.resolve(db, site, destination):
        return hospital.id
    if destination and run and life.active(run):
        raise refusals.no_such_destination()
    return None


@route("POST", "/ePCR/", described.single(body=described.EPCR))
async def add_epcr(request: Request, writer: RunWriter, here: api.Here) -> Response:
    """It reserves nothing, even with a `destination`."""
    sent, site = await reading.body(request), writer.site_id
    if any(sent.get(key) in (None, "") for key in ("ePCR_id", "device_id")):
        raise refusals.no_ids()
    run_id, device_id = reading.filled(sent, "ePCR_id"), reading.filled(sent, "device_id")
    async with here.db.transaction() as tx:
        crew = await access.crew_for_device(tx, writer, device_id)
        hospital_id = await _hospital_after(tx, site, None, sent)
        content = records.merged(RunContent(device_id=device_id), sent, reading.zone_of(writer.site), hospital_id)
        device = await devices.get(tx, site, device_id)
        call_sign = (crew and crew.call_sign) or (device and device.call_sign) or device_id
        try:
            work, crew_id = RunWork(here, tx, site, writer.author), crew.id if crew else None
            await commands.save_run(work, uuid4(), content, run_id=run_id, crew_id=crew_id, call_sign=call_sign[:32])
        except Conflict:
            raise refusals.exists("ePCR_id") from None
    return result()


@route("GET", "/ePCR/", described.listing(described.EPCR, described.EPCR_FILTERS))
async def list_epcrs(request: Request, reader: RunReader, here: api.Here) -> Response:
    """Oldest first. Any text field is a filter."""
    query, zone = reading.query(request, None), reading.zone_of(reader.site)
    want, filters = paging.wanted(query), {key: it for key, it in query.items() if key not in paging.PARAMETERS}
    matches = await run_lists.runs(here.db, reader.site_id, filters, zone)
    if (crew_ids := await access.crew_ids(here.db, reader)) is not None:
        matches.keep("crew_id = any(?)", crew_ids)

    def item(body: str) -> Document:
        run = Run.model_validate_json(body)
        audit.touch(run.key)
        return records.epcr(run, zone)

    return await matches.answer(request, query, want, item)


@route("GET", ONE, described.single(described.ONE_EPCR, by="ePCR_id"))
async def read_epcr(request: Request, reader: RunReader, here: api.Here) -> Response:
    """With the site's `emoc_code_shapes` the result is an array of one, or of none."""
    as_code = reader.site.emoc_code_shapes
    try:
        run = await own_run(here.db, reader, reading.item_id(request, "ePCR_id"))
    except NotFound:
        if as_code:
            return result([])
        raise
    item = records.epcr(run, reading.zone_of(reader.site))
    del item["device_id"]
    return result([item] if as_code else item)


@route("PUT", ONE, described.single(body=described.EPCR_CHANGES, by="ePCR_id"))
async def change_epcr(request: Request, writer: RunWriter, here: api.Here) -> Response:
    """Merges the keys that are given. An empty string or null clears one."""
    run_id, sent = reading.item_id(request, "ePCR_id"), await reading.body(request)
    async with here.db.transaction() as tx:
        run = await own_run(tx, writer, run_id, lock=True)
        if sent.get("ePCR_id", run_id) != run_id:
            raise refusals.bad("ePCR_id", "cannot be changed")
        hospital_id = await _hospital_after(tx, writer.site_id, run, sent)
        content = records.merged(run, sent, reading.zone_of(writer.site), hospital_id)
        if content.device_id != run.device_id:
            await access.crew_for_device(tx, writer, content.device_id)
        await commands.save_run(RunWork(here, tx, writer.site_id, writer.author), run.key, content)
    return result()


@route("DELETE", ONE, described.single(by="ePCR_id"))
async def cancel_epcr(request: Request, writer: RunWriter, here: api.Here) -> Response:
    """Cancels the run, which ends its reservation and frees its id. 409 for the run of a dispatch job."""
    run_id = reading.item_id(request, "ePCR_id")
    async with here.db.transaction() as tx:
        run = await own_run(tx, writer, run_id, lock=True)
        access.require_no_job(run)
        await commands.cancel(RunWork(here, tx, writer.site_id, writer.author), run.key)
    return result()
