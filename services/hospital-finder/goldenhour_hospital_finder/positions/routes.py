"""Sending and reading positions."""

from datetime import UTC, datetime
from typing import Annotated, Literal
from urllib.parse import parse_qsl
from uuid import UUID

from fastapi import Query, Request

from goldenhour_chassis import api, audit, bodies
from goldenhour_chassis.errors import Invalid
from goldenhour_contracts.base import Moment
from goldenhour_contracts.hospitals import OpaqueId
from goldenhour_contracts.positions import DeviceContent
from goldenhour_hospital_finder.devices import store as devices
from goldenhour_hospital_finder.positions import access, osmand, pages, store
from goldenhour_hospital_finder.positions.access import Sender, Tracker
from goldenhour_hospital_finder.positions.models import (
    FixBatch,
    FixReceipt,
    LatestFixes,
    PositionPage,
    RunTrack,
    SentFix,
)
from goldenhour_hospital_finder.positions.recorder import Recorder
from goldenhour_hospital_finder.runs import access as run_access
from goldenhour_hospital_finder.runs import store as runs
from goldenhour_hospital_finder.runs.access import RunReader

routes = api.router("hospital-finder", "/api/finder")

_UNREGISTERED = DeviceContent()


@routes.post("/{site}/positions", openapi_extra=audit.NOTHING)
async def send_position(site: str, fix: SentFix, sender: Sender, here: api.Here) -> FixReceipt:
    """Answers once the fix is on disk."""
    await access.require_own(here.db, sender, [fix])
    return await here.get(Recorder).record(site, [fix])


@routes.post("/{site}/positions/batch", openapi_extra=audit.NOTHING)
async def send_positions(site: str, batch: FixBatch, sender: Sender, here: api.Here) -> FixReceipt:
    """Stores all or none. They may be of several devices, in any order."""
    await access.require_own(here.db, sender, batch.positions)
    return await here.get(Recorder).record(site, batch.positions)


@routes.get("/{site}/osmand", name="send_osmand_query", openapi_extra=audit.NOTHING)
@routes.post("/{site}/osmand", openapi_extra=audit.NOTHING)
async def send_osmand(site: str, request: Request, tracker: Tracker, here: api.Here) -> FixReceipt:
    """The OsmAnd HTTP protocol, as a query, a form or JSON. A `tracker` token may be in `token`, or in Basic auth."""
    now, given, body = datetime.now(UTC), dict(request.query_params), (await bodies.read_body(request)).strip()
    if body.startswith((b"{", b"[")):
        fixes = osmand.from_body(body, given.get("id") or given.get("deviceid"), now)
    else:
        try:
            given |= parse_qsl(body.decode(), errors="strict", max_num_fields=200)
        except ValueError:
            raise Invalid(
                "form-invalid", "Send JSON, or a form in UTF-8 of at most 200 fields.", field="body"
            ) from None
        fix = osmand.from_parameters(given, now)
        device = await devices.get(here.db, site, fix.device_id) if fix.speed_kmh else None
        fixes = [osmand.in_kmh(fix, (device or _UNREGISTERED).speed_unit)]
    await access.require_own(here.db, tracker, fixes)
    return await here.get(Recorder).record(site, fixes)


@routes.get("/{site}/positions")
async def list_positions(
    site: str,
    reader: RunReader,
    here: api.Here,
    device_id: OpaqueId | None = None,
    run_key: UUID | None = None,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 1000,
    cursor: str | None = None,
    order: Literal["asc", "desc"] = "asc",
) -> PositionPage:
    """Everything that was sent, by time. A crew's account must name one of its own runs."""
    run = await runs.get(here.db, site, run_key) if run_key else None
    if run_key and run is None:
        raise runs.unknown("run_key")
    if run:
        await run_access.require_own(here.db, reader, run)
    elif not run_access.sees_all(reader):
        raise run_access.other_crew()
    return await pages.page(
        here.db, site, device_id=device_id, run=run, limit=limit, cursor=cursor, descending=order == "desc"
    )


@routes.get("/{site}/positions/latest")
async def latest_positions(site: str, reader: RunReader, here: api.Here, at: Moment | None = None) -> LatestFixes:
    """Each unit's newest believable fix, now or as of a time. A crew's account gets only its own, and only now."""
    own = await access.own_units(here.db, reader)
    if own is not None and at is not None:
        raise run_access.other_crew()
    units = await store.latest(here.db, site, at, units=own)
    return LatestFixes(at=at or datetime.now(UTC), units=[units[unit] for unit in sorted(units)])


@routes.get("/{site}/runs/{key}/track")
async def read_track(site: str, key: UUID, reader: RunReader, here: api.Here) -> RunTrack:
    run = await runs.get(here.db, site, key)
    if run is None:
        raise runs.unknown()
    await run_access.require_own(here.db, reader, run)
    audit.touch(key)
    return await store.track(here.db, site, run)
