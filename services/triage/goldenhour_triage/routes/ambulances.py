"""The patients whom ambulances bring: listing them, taking one over, and undoing that."""

from datetime import UTC, datetime
from typing import Annotated
from uuid import UUID

from fastapi import Depends

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_contracts.base import Message
from goldenhour_triage import store as visits
from goldenhour_triage.ambulances import matching, shapes, store
from goldenhour_triage.ambulances.shapes import AmbulanceArrival, CrewCard
from goldenhour_triage.hospital.linking import Linker

routes = api.router("triage", "/api/triage")

Reader = Annotated[Caller, Depends(api.Guard("cards:read"))]
Writer = Annotated[Caller, Depends(api.Guard("cards:write"))]


class AmbulanceArrivals(Message):
    ambulances: list[AmbulanceArrival]
    """Those who have arrived first, then the critical, then the earliest."""


class TakeOverBody(Message):
    visit_key: UUID | None = None
    """An open visit that she already has. Without it she gets a new one, with a ticket."""


class TakenOver(Message):
    visit_key: UUID
    visit_id: str
    ticket: str | None
    card: CrewCard
    ambulance: AmbulanceArrival


class MatchUndone(Message):
    card_ids: list[UUID]
    """The cards that got a new revision, without the crew's values."""


@routes.get("/{site}/ambulances")
async def list_ambulances(site: str, caller: Reader, here: api.Here) -> AmbulanceArrivals:
    """Every patient who is sent to this site, taken over or not, until six hours after her arrival."""
    now = datetime.now(UTC)
    shown = [shapes.shown(kept, caller.site, now) for kept in await store.offers(here.db, site)]
    shown.sort(key=lambda it: (it.state != "arrived", not (it.casualty and it.casualty.critical), it.since or now))
    return AmbulanceArrivals(ambulances=shown)


@routes.get("/{site}/ambulances/{run_key}")
async def read_ambulance(site: str, run_key: UUID, caller: Reader, here: api.Here) -> AmbulanceArrival:
    """Of a patient who is withdrawn or expired, only the match is left. Without one it is 404 `ambulance-unknown`."""
    kept = await store.of_run(here.db, site, run_key)
    if kept is None or (kept.offer is None and kept.visit_key is None):
        raise matching.unknown()
    return shapes.shown(kept, caller.site, datetime.now(UTC))


@routes.put("/{site}/ambulances/{run_key}/visit")
async def take_over_ambulance(
    site: str, run_key: UUID, body: TakeOverBody, caller: Writer, here: api.Here
) -> TakenOver:
    """Safe to repeat. 404 `ambulance-unknown` also while the offer is still on its way: ask again."""
    async with here.db.transaction() as tx:
        tx.after_commit(here.get(Linker).look)
        key = await matching.take_over(tx, caller, run_key, body.visit_key)
        kept, visit = await store.of_run(tx, site, run_key), await visits.visit(tx, site, key)
    assert kept is not None and visit is not None
    ambulance = shapes.shown(kept, caller.site, datetime.now(UTC))
    card = shapes.card(kept, ambulance.report, visit.visit_id, visit.ticket, visit.patient)
    return TakenOver(visit_key=key, visit_id=visit.visit_id, ticket=visit.ticket, card=card, ambulance=ambulance)


@routes.delete("/{site}/ambulances/{run_key}/visit")
async def undo_ambulance_match(
    site: str, run_key: UUID, caller: Writer, here: api.Here, visit_key: UUID | None = None
) -> MatchUndone:
    """The visit stays, and its cards lose the crew's values. With `visit_key`, a match to another visit is left."""
    audit.touch(run_key)
    async with here.db.transaction() as tx:
        return MatchUndone(card_ids=await matching.undo(tx, caller, run_key, visit_key))
