"""Applies the waiting room's rules, and stores each change with its event, in the caller's transaction."""

from collections.abc import Sequence
from uuid import UUID

from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_contracts.cards import Card
from goldenhour_contracts.people import Author
from goldenhour_contracts.visits import Action, Purpose, VisitChanged, Whereabouts
from goldenhour_triage import cards, incidents, room_store, store, waiting
from goldenhour_triage.waiting import Waiter


async def _record(
    tx: Transaction, site: str, visit: Waiter, action: Action, new: Whereabouts, by: Author, request: UUID | None = None
) -> None:
    revision, run_key = await room_store.keep_whereabouts(tx, site, visit.key, new)
    event = VisitChanged(
        visit_key=visit.key,
        visit_id=visit.visit_id,
        revision=revision,
        ticket=visit.ticket,
        action=action,
        at=await room_store.now(tx),
        by=by,
        whereabouts=new,
    )
    await room_store.add_change(tx, site, event, request)
    tx.publish(site, event, journey_id=run_key)


async def _lock(tx: Transaction, site: str, key: UUID) -> Waiter:
    visit = await room_store.lock(tx, site, key)
    if visit is None:
        raise NotFound("visit-unknown", "There is no such visit.")
    return visit


async def note_arrival(tx: Transaction, caller: Caller, key: UUID) -> None:
    """Once, and only for a visit that did not begin with a card."""
    visit = await _lock(tx, caller.site_id, key)
    if visit.level is None and not await room_store.changes(tx, caller.site_id, key):
        await _record(tx, caller.site_id, visit, "arrived", visit.whereabouts, caller.author)


async def issue_ticket(tx: Transaction, caller: Caller, request: UUID, given: str | None) -> UUID:
    site, visit_id = caller.site_id, str(request)
    key = cards.visit_key(site, visit_id)
    last = await room_store.lock_desk(tx, site)
    if await room_store.lock(tx, site, key):
        return key
    in_use = {visit.ticket.upper() for visit in await room_store.waiters(tx, site) if visit.ticket}
    if given and given.upper() in in_use:
        raise Conflict("ticket-in-use", "An open visit already has this ticket.", field="ticket")
    ticket = given
    if not ticket:
        number, ticket = waiting.next_ticket(caller.site.ticket_prefix, last, in_use)
        await room_store.note_ticket(tx, site, number)
    await store.open_visit(tx, site, key, visit_id, ticket)
    await note_arrival(tx, caller, key)
    return key


async def call_next(tx: Transaction, caller: Caller, request: UUID, purpose: Purpose, to: str) -> UUID:
    site = caller.site_id
    await room_store.lock_desk(tx, site)
    if key := await room_store.changed_by(tx, site, request):
        return key
    while chosen := waiting.next_for(purpose, await room_store.waiters(tx, site)):
        # The desk keeps other callers out, but not a card or a closing of this very visit.
        if await _lock(tx, site, chosen.key) == chosen:
            await change(tx, caller, chosen.key, request, waiting.CallPatient(action="called", purpose=purpose, to=to))
            return chosen.key
    raise Conflict("nobody-waiting", "Nobody is waiting to be called.")


async def change(tx: Transaction, caller: Caller, key: UUID, request: UUID, wanted: waiting.Change) -> None:
    visit = await _lock(tx, caller.site_id, key)
    if earlier := await room_store.changed_by(tx, caller.site_id, request):
        if earlier != key:
            raise Conflict("other-visit", "This request's id was used for another visit.", field="request_id")
        return
    new = waiting.changed(visit.whereabouts, wanted, await room_store.now(tx))
    if new != visit.whereabouts:
        await _record(tx, caller.site_id, visit, wanted.action, new, caller.author, request)


async def follow_cards(tx: Transaction, site: str, key: UUID, before: Sequence[Card], after: Sequence[Card]) -> None:
    """What saving does to the room. `before` and `after` are the newest revisions of the visit's cards."""
    if not after:
        return
    counted, incident = waiting.standing(after), waiting.incident_of(after)
    first, current = (counted[0], counted[-1]) if counted else (None, None)
    visit = await room_store.keep_cards(tx, site, key, first, current, incident)
    saved = max(after, key=lambda card: card.saved_at)
    if incident and incident != waiting.incident_of(before):
        await incidents.note(tx, site, incident, saved.saved_by)
    if effect := waiting.after_cards(visit.whereabouts, before, after, saved.saved_at):
        await _record(tx, site, visit, *effect, saved.saved_by)
