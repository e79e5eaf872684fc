"""The feed's state, and the messages that need a person."""

import re
from datetime import date, datetime
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Path

from goldenhour_bed_status.adt import applying, locations, store
from goldenhour_bed_status.adt.applier import Applier
from goldenhour_bed_status.adt.locations import AdtMapping
from goldenhour_bed_status.adt.store import AdtState, Stored
from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict, Invalid, NotFound
from goldenhour_contracts.base import FilledLine, Message
from goldenhour_contracts.beds import BedId
from goldenhour_contracts.people import Author
from goldenhour_contracts.settings import Site
from goldenhour_formats.hl7 import charsets
from goldenhour_formats.hl7.adt import Location
from goldenhour_formats.hl7.message import NotHl7

routes = api.router("bed-status", "/api/beds")

Reader = Annotated[Caller, Depends(api.Guard("beds:read"))]
Writer = Annotated[Caller, Depends(api.Guard("beds:write"))]
Number = Annotated[int, Path(ge=1, lt=2**63)]

MOST_HELD = 100
MOST_DISMISSED = 20
SHOWN_BYTES = 8000
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f]")


class AdtLocation(Message):
    ward: str
    room: str
    bed: str


class AdtMessage(Message):
    number: int
    received_at: datetime
    code: str
    """Why it was held."""
    detail: str
    text: str
    """Its first 8,000 bytes, with a line for each segment."""
    retrying: bool
    event: str = ""
    name: str = ""
    birth_date: date | None = None
    hospital_id: str = ""
    location: AdtLocation | None = None
    behind: int = 0
    """Later messages of the same patient that wait for it."""
    dismissed_by: Author | None = None
    dismissed_because: str | None = None


class AdtMessages(Message):
    held: list[AdtMessage]
    """The oldest 100, oldest first."""
    dismissed: list[AdtMessage]
    """The last 20."""
    mappings: list[AdtMapping]


class AdtBedChoice(Message):
    bed_id: BedId


class AdtDismissal(Message):
    reason: FilledLine


def _shown(stored: Stored, site: Site, waiting: dict[int, int]) -> AdtMessage:
    stored = stored._replace(data=stored.data[:SHOWN_BYTES])
    text, _ = charsets.decode(stored.data, site.adt_feed.encoding if site.adt_feed else charsets.DEFAULT_ENCODING)
    shown = AdtMessage(
        number=stored.number,
        received_at=stored.received_at,
        code=stored.code or "",
        detail=stored.detail or "",
        text=_UNPRINTABLE.sub("\ufffd", re.sub(r"\r\n?", "\n", text)),
        retrying=stored.state == "new",
        behind=sum(waiting.get(subject, 0) for subject in stored.subjects),
        dismissed_by=Author.model_validate_json(stored.dismissed_by) if stored.dismissed_by else None,
        dismissed_because=stored.dismissed_because,
    )
    try:
        _, event = applying.read(stored, site)
    except NotHl7:
        return shown
    about: dict[str, object] = {"event": event.event}
    if event.location:
        about["location"] = AdtLocation(**event.location._asdict())
    if person := event.person:
        about |= {"name": person.name, "birth_date": person.details.get("birth_date"), "hospital_id": person.id.value}
    return shown.model_copy(update=about)


def _location(stored: Stored, site: Site) -> Location:
    try:
        if location := applying.read(stored, site)[1].location:
            return location
    except NotHl7:
        pass
    raise Invalid("adt-no-location", "The message names no location.")


async def _take_up(tx: Transaction, here: api.Here, site: str, number: int, *also: store.State) -> Stored:
    await store.lock(tx, site)
    stored = await store.one(tx, site, number)
    if stored is None:
        raise NotFound("adt-message-unknown", "There is no such message.")
    if stored.code is None or stored.state not in ("held", "new", *also):
        raise Conflict("adt-not-held", "The message is no longer held.")
    tx.after_commit(here.get(Applier).look)
    return stored


@routes.get("/{site}/adt/state", openapi_extra=audit.NOTHING)
async def read_adt_state(
    site: str, caller: Annotated[Caller, Depends(api.Guard("beds:wall"))], here: api.Here
) -> AdtState:
    return await store.state(here.db, site, caller.site.adt_feed)


@routes.get("/{site}/adt/messages")
async def list_adt_messages(site: str, reader: Reader, here: api.Here) -> AdtMessages:
    waiting = await store.waiting_by_subject(here.db, site)
    return AdtMessages(
        held=[_shown(each, reader.site, waiting) for each in await store.held(here.db, site, MOST_HELD)],
        dismissed=[_shown(each, reader.site, {}) for each in await store.last_dismissed(here.db, site, MOST_DISMISSED)],
        mappings=await locations.remembered(here.db, site),
    )


@routes.post("/{site}/adt/retry", status_code=202)
async def retry_adt_messages(site: str, writer: Writer, here: api.Here) -> AdtState:
    """Has every held message tried again, in the order of their arrival."""
    async with here.db.transaction() as tx:
        await store.lock(tx, site)
        await store.try_again(tx, site, codes=None)
        tx.after_commit(here.get(Applier).look)
        return await store.state(tx, site, writer.site.adt_feed)


@routes.post("/{site}/adt/messages/{number}/retry", status_code=202)
async def retry_adt_message(site: str, number: Number, writer: Writer, here: api.Here) -> AdtState:
    async with here.db.transaction() as tx:
        await _take_up(tx, here, site, number)
        await store.try_again(tx, site, number=number)
        return await store.state(tx, site, writer.site.adt_feed)


@routes.post("/{site}/adt/messages/{number}/bed", status_code=202)
async def map_adt_location(site: str, number: Number, body: AdtBedChoice, writer: Writer, here: api.Here) -> AdtState:
    """Remembers that the message's location is this bed, and tries again what was held for an unknown one."""
    async with here.db.transaction() as tx:
        stored = await _take_up(tx, here, site, number)
        location = _location(stored, writer.site)
        if await locations.find(tx, site, location) != body.bed_id:
            await locations.remember(tx, site, location, body.bed_id, writer.author)
        await store.try_again(tx, site, number=number, codes=[locations.UNKNOWN])
        return await store.state(tx, site, writer.site.adt_feed)


@routes.post("/{site}/adt/messages/{number}/dismiss")
async def dismiss_adt_message(
    site: str, number: Number, body: AdtDismissal, writer: Writer, here: api.Here
) -> AdtState:
    """The message is kept and never applied. Those behind it go on."""
    if not body.reason.strip():
        raise Invalid("missing", "It holds only spaces.", field="reason")
    async with here.db.transaction() as tx:
        if (await _take_up(tx, here, site, number, "dismissed")).state != "dismissed":
            await store.dismiss(tx, site, number, writer.author, body.reason)
            await store.try_again(tx, site)
        return await store.state(tx, site, writer.site.adt_feed)


@routes.delete("/{site}/adt/mappings/{mapping_id}")
async def forget_adt_location(site: str, mapping_id: UUID, writer: Writer, here: api.Here) -> AdtState:
    """Patients stay where they are."""
    async with here.db.transaction() as tx:
        await locations.forget(tx, site, mapping_id)
        return await store.state(tx, site, writer.site.adt_feed)
