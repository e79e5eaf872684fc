"""Gives visits the hospital's registrations: by itself where it is sure, else at a person's word."""

import asyncio
from uuid import UUID

from goldenhour_chassis import settings
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import OUTAGES, Database, Transaction
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell
from goldenhour_contracts.admissions import HOSPITAL_FEED, PatientRegistered
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import Patient
from goldenhour_triage import checks, saving
from goldenhour_triage import store as visits
from goldenhour_triage.hospital import matching, store
from goldenhour_triage.hospital.matching import Pair

_GATHER_SECONDS = 0.25
_UNASKED_SECONDS = 30


class Linker:
    """It looks after each commit of either side, so neither their order nor a race between them matters."""

    def __init__(self, db: Database) -> None:
        self._db, self._bell = db, Bell()
        self._bell.ring()

    def look(self) -> None:
        self._bell.ring()

    async def registered(self, tx: Transaction, envelope: Envelope, event: PatientRegistered) -> None:
        store.keep(tx, envelope, event)
        tx.after_commit(self.look)

    async def link_next(self) -> None:
        await self._bell.wait(_UNASKED_SECONDS)
        for pair in await store.due(self._db) + matching.sure(await store.candidates(self._db)):
            try:
                async with self._db.transaction() as tx:
                    await _link(tx, pair)
            except OUTAGES:
                self.look()
                raise
            except Exception as error:
                log.error("could not give a visit its registration", site=pair.site, exc_info=error)
                async with self._db.transaction() as tx:
                    await store.note_difference(tx, pair.site, pair.registration, pair.visit)
        await asyncio.sleep(_GATHER_SECONDS)


async def _identities(tx: Transaction, site: str, visit: visits.LockedVisit) -> list[Patient]:
    """Registering rewrites every card, so every card has a say."""
    cards = [known.card for known in await visits.cards_of_visit(tx, site, visit.key)]
    return [card.patient for card in cards if not card.voided] + ([visit.patient] if visit.patient else [])


async def _link(tx: Transaction, pair: Pair) -> None:
    site = pair.site
    visit = await visits.lock_visit(tx, site, pair.visit)
    kept = await store.lock(tx, site, pair.registration)
    if not visit or not kept or kept.state not in ("open", "due") or kept.visit_key not in (None, visit.key):
        return  # Another replica, or a person, was quicker.
    event, known = kept.event, await _identities(tx, site, visit)
    patient = checks.acceptable(event.patient, await settings.site(tx, site), visit.now)
    doubted = [each for each in known if matching.may_be_another(each, patient)]
    if before := kept.given:
        nameless = kept.was_nameless
        differs = not all(matching.is_correction(each, before, patient, was_nameless=nameless) for each in doubted)
    else:
        nameless = all(map(matching.is_nameless, known))
        differs = bool(doubted) or matching.numbers_differ(visit.registration, event.registration)
        differs = differs or await store.has_another(tx, site, event.key, visit.key)
    if differs:
        await store.note_difference(tx, site, event.key, visit.key)
        return
    numbers = matching.with_numbers(visit.registration, event.registration)
    await saving.identify(tx, site, HOSPITAL_FEED, visit, numbers, patient, erased=event.erased if before else ())
    await store.note_given(tx, site, event.key, visit.key, patient, nameless)


async def pick(tx: Transaction, clerk: Caller, visit_key: UUID, key: UUID, *, replace: bool) -> None:
    site = clerk.site_id
    visit = await visits.lock_visit(tx, site, visit_key)
    if visit is None:
        raise NotFound("visit-unknown", "There is no such visit.")
    kept = await store.lock(tx, site, key)
    if kept is None:
        raise NotFound("registration-unknown", "There is no such registration.", field="key")
    if kept.given and kept.visit_key != visit_key:
        raise Conflict("registration-taken", "Another visit has this registration.", field="key")
    known = await _identities(tx, site, visit)
    patient = checks.acceptable(kept.event.patient, clerk.site, visit.now)
    another = any(matching.may_be_another(each, patient) for each in known)
    if another and not replace:
        raise Conflict("other-person", "The visit may be another person's. Confirm with `replace`.", field="replace")
    numbers = matching.with_numbers(visit.registration, kept.event.registration)
    erased = list(Patient.model_fields) if another else []
    await saving.identify(tx, site, clerk.author, visit, numbers, patient, erased=erased)
    await store.note_given(tx, site, key, visit_key, patient, all(map(matching.is_nameless, known)))
