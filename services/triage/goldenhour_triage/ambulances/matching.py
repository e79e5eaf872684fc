"""Takes an ambulance's patient over as a visit, or undoes that, in the caller's transaction."""

from uuid import UUID, uuid4

from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_contracts.journeys import ArrivalMatched
from goldenhour_triage import room, room_store, saving
from goldenhour_triage import store as visits
from goldenhour_triage.ambulances import store
from goldenhour_triage.ambulances.store import Kept


def unknown() -> NotFound:
    return NotFound("ambulance-unknown", "No such patient is sent to this site, or the news has not come yet.")


def _announce(tx: Transaction, caller: Caller, kept: Kept, visit: visits.LockedVisit, *, undone: bool) -> None:
    event = ArrivalMatched(
        region=kept.region, run_key=kept.run_key, visit_key=visit.key, undone=undone, at=visit.now, by=caller.author
    )
    tx.publish(caller.site_id, event, journey_id=kept.run_key)


async def take_over(tx: Transaction, caller: Caller, run_key: UUID, wanted: UUID | None) -> UUID:
    """Gives the visit's key. Whoever comes second gets the first one's visit."""
    site = caller.site_id
    kept = await store.of_run(tx, site, run_key, lock=True)
    if kept is None or (kept.offer is None and kept.visit_key is None and not kept.withdrawn):
        raise unknown()
    if kept.withdrawn:
        raise Conflict("ambulance-withdrawn", "This patient is no longer coming.")
    if kept.visit_key:
        if wanted not in (None, kept.visit_key):
            raise Conflict("ambulance-taken", "This patient was taken over as another visit.", field="visit_key")
        return kept.visit_key

    key = wanted or await room.issue_ticket(tx, caller, uuid4(), None)
    visit, waiter = await visits.lock_visit(tx, site, key), await room_store.lock(tx, site, key)
    if visit is None or waiter is None:
        raise NotFound("visit-unknown", "There is no such visit.", field="visit_key")
    if waiter.whereabouts.closed_at:
        raise Conflict("visit-closed", "This visit has been closed. Open it again first.", field="visit_key")
    if visit.run_key:
        raise Conflict("visit-has-ambulance", "This visit is matched to another ambulance.", field="visit_key")
    store.match(tx, site, run_key, key, visit.now, caller.author)
    _announce(tx, caller, kept, visit, undone=False)
    return key


async def undo(tx: Transaction, caller: Caller, run_key: UUID, seen: UUID | None) -> list[UUID]:
    """Gives the cards that lost the crew's values. `seen` is the visit that the caller takes the match to be with."""
    site = caller.site_id
    kept = await store.of_run(tx, site, run_key, lock=True)
    if kept is None:
        raise unknown()
    if kept.visit_key is None or seen not in (None, kept.visit_key):
        return []
    store.unmatch(tx, site, run_key, kept.visit_key)
    visit = await visits.lock_visit(tx, site, kept.visit_key)
    assert visit is not None
    _announce(tx, caller, kept, visit, undone=True)
    return await saving.take_off_crew(tx, caller, visit)
