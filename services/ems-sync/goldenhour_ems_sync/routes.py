"""Each record's report, the central registers and the backlog."""

from typing import Annotated
from uuid import UUID

from fastapi import Depends, Path, Query

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_ems_sync import access, comparing, reports, resolving
from goldenhour_ems_sync.models import CentralBacklog, CentralRegister, CentralReport, CentralResolution, Kind, Register

routes = api.router("ems-sync", "/api/ems")

Anyone = Annotated[Caller, Depends(api.Guard("dispatch:look-up"))]
Reader = Annotated[Caller, Depends(api.Guard("registers:read"))]
Writer = Annotated[Caller, Depends(api.Guard("registers:write"))]
PRINTABLE = r"^[^\x00-\x1f]{1,255}$"


def may_read_words(caller: Caller) -> bool:
    """A refusal may quote a call, and a nurse's `clinical:read` is for triage cards."""
    return caller.may("calls:read") or "clinical" in caller.roles


@routes.get("/{site}/reports")
async def list_reports_in_trouble(site: str, caller: Reader, here: api.Here) -> list[CentralReport]:
    """Up to 500 records that need a person, those that may have arrived first."""
    return await reports.in_trouble(here.db, site, clinical=may_read_words(caller))


@routes.get("/{site}/reports/{kind}/{id}")
async def read_reports(
    site: str, kind: Kind, id: Annotated[str, Path(pattern=PRINTABLE)], caller: Anyone, here: api.Here
) -> list[CentralReport]:
    """For whoever may read the record. Empty without a destination."""
    return await reports.of_record(here.db, site, kind, id) if await access.may_read(here.db, caller, kind, id) else []


@routes.post("/{site}/deliveries/{delivery_id}/resolve")
async def resolve_delivery(
    site: str, delivery_id: UUID, wanted: CentralResolution, caller: Writer, here: api.Here
) -> CentralReport:
    """Settles a card or medical record that may have arrived, or sends a rejected record again as it is."""
    audit.note(central_id=wanted.central_id, send_again=wanted.send_again)
    return await resolving.resolve(here, site, delivery_id, wanted, clinical=may_read_words(caller))


@routes.get("/{site}/central/{register}")
async def read_central_register(
    site: str,
    register: Register,
    _: Reader,
    here: api.Here,
    destination: Annotated[str | None, Query(pattern=PRINTABLE)] = None,
) -> CentralRegister:
    """Asks the central database now. Without `destination`, the site's first."""
    return await comparing.central_register(here, site, register, destination)


@routes.get("/{site}/backlog")
async def read_backlog(site: str, _: Reader, here: api.Here) -> list[CentralBacklog]:
    return await reports.backlog(here.db, site)
