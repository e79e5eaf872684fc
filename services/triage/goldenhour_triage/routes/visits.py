"""Visits: announcing, listing and registering them."""

from datetime import UTC, datetime
from typing import Annotated
from urllib.parse import quote, urlencode
from uuid import UUID

from fastapi import Depends

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.base import FilledLine, Message
from goldenhour_contracts.cards import Card, Patient, Registration, Ticket
from goldenhour_triage import cards, room, saving, store
from goldenhour_triage.ambulances import shapes
from goldenhour_triage.ambulances import store as ambulances
from goldenhour_triage.hospital.linking import Linker
from goldenhour_triage.store import Visit

routes = api.router("triage", "/api/triage")


class Announcement(Message):
    visit_id: FilledLine
    ticket: Ticket | None = None


class AnnouncedVisit(Visit):
    link: str
    """Opens the visit's card in the web app. Put the install's address before it."""


class Visits(Message):
    visits: list[Visit]


class VisitWithCards(Visit):
    cards: list[Card]
    """Each card's newest revision, oldest card first."""
    ambulance: shapes.AmbulanceArrival | None = None
    """The one that it is matched to."""


class RegistrationBody(Registration):
    patient: Patient | None = None
    """What is given here replaces what the visit's cards say about the patient."""


async def _visit(db: Queries, site: str, key: UUID) -> Visit:
    visit = await store.visit(db, site, key)
    if visit is None:
        raise NotFound("visit-unknown", "There is no such visit.")
    return visit


@routes.post("/{site}/visits")
async def announce_visit(
    site: str, body: Announcement, desk: Annotated[Caller, Depends(api.Guard("visits:announce"))], here: api.Here
) -> AnnouncedVisit:
    """Puts a visit on the tablet's list. Announcing it again changes only its ticket."""
    key = cards.visit_key(site, body.visit_id)
    audit.touch(key)
    async with here.db.transaction() as tx:
        await store.open_visit(tx, site, key, body.visit_id, body.ticket or None)
        await store.call_again(tx, site, key, body.ticket or None)
        await room.note_arrival(tx, desk, key)
        visit = await _visit(tx, site, key)
    here.get(Linker).look()
    query = urlencode({"site": site, "visit": visit.visit_id, "ticket": visit.ticket or ""}, quote_via=quote)
    return AnnouncedVisit(**dict(visit), link=f"/#/open?{query}")


@routes.get("/{site}/visits")
async def list_visits(site: str, _: Annotated[Caller, Depends(api.Guard("visits:list"))], here: api.Here) -> Visits:
    """Every open visit: those awaiting triage by arrival, then the others, latest first."""
    visits = await store.open_visits(here.db, site)
    awaiting = sorted((visit for visit in visits if visit.level is None), key=lambda visit: visit.opened_at)
    return Visits(visits=awaiting + [visit for visit in visits if visit.level is not None])


@routes.get("/{site}/visits/{visit_key}")
async def read_visit(
    site: str, visit_key: UUID, reader: Annotated[Caller, Depends(api.Guard("cards:read"))], here: api.Here
) -> VisitWithCards:
    visit = await _visit(here.db, site, visit_key)
    stored = await store.cards_of_visit(here.db, site, visit_key)
    kept = await ambulances.of_visit(here.db, site, visit_key)
    ambulance = shapes.shown(kept, reader.site, datetime.now(UTC)) if kept else None
    return VisitWithCards(**dict(visit), cards=[known.card for known in stored], ambulance=ambulance)


@routes.put("/{site}/visits/{visit_key}/registration")
async def register_visit(
    site: str,
    visit_key: UUID,
    body: RegistrationBody,
    clerk: Annotated[Caller, Depends(api.Guard("visits:register"))],
    here: api.Here,
) -> Visit:
    """Gives every card of the visit a new revision, oldest card first, and so exports each again."""
    registration = Registration(main_book_no=body.main_book_no, ward_book_no=body.ward_book_no)
    async with here.db.transaction() as tx:
        await saving.register(tx, clerk, visit_key, registration, body.patient)
        return await _visit(tx, site, visit_key)
