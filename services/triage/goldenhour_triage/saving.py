"""Loads a visit, applies the rules, and stores the revisions with their events, all in the caller's transaction."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from uuid import UUID

from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.cards import Card, CardContent, CardSaved, CardVoided, LevelChanged, Patient, Registration
from goldenhour_contracts.people import Author
from goldenhour_triage import (
    advice,
    cards,
    checks,
    room,
    search_store,
    search_terms,
    store,
    void_notices,
    voiding,
    waiting,
)
from goldenhour_triage.ambulances import marks
from goldenhour_triage.cards import Conditions, Stored
from goldenhour_triage.store import LockedVisit


async def save_card(
    tx: Transaction, caller: Caller, card_id: UUID, sent: CardContent, conditions: Conditions
) -> tuple[Card, bool]:
    """Returns the card's newest revision, and whether this call created the card."""
    site = caller.site_id
    visit = await store.open_visit(tx, site, cards.visit_key(site, sent.visit_id), sent.visit_id, sent.ticket or None)
    checks.check_card(sent, caller.site, visit.now)
    before = await store.cards_of_visit(tx, site, visit.key) if visit.triaged else []
    stored = next((known for known in before if known.card.id == card_id), None)
    sent_digest = cards.digest(sent)
    voiding.refuse_revival(stored, sent_digest, conditions)
    if not cards.is_news(stored, sent_digest, conditions):
        assert stored is not None
        return stored.card, False

    given = None if sent.registration == Registration() else sent.registration
    patient = checks.completed(sent.patient, caller.site, visit.now)
    # A card that was written before the registration was corrected, and comes late, must not undo that.
    differs = given is not None and visit.registration not in (None, given)
    if differs and conditions.if_match is None and given in await store.past_registrations(tx, site, visit.key):
        given, patient = None, cards.identified(patient, visit.patient)
    registration = given or visit.registration
    # Whoever names the newest revision has seen its patient, and may take the name off on purpose.
    if conditions.if_match is None and registration == visit.registration:
        patient = cards.named(patient, visit.patient)
    ticket = sent.ticket or (stored.card.ticket if stored else None) or visit.ticket
    if sent.incident is None:
        incident = stored.card.incident if stored else waiting.incident_of(known.card for known in before)
        sent = sent.model_copy(update={"incident": incident})
    card = cards.written(
        sent.model_copy(update={"registration": registration, "patient": patient, "ticket": ticket}),
        card_id=card_id,
        key=visit.key,
        stored=stored,
        first_card=voiding.first_card(known.card for known in before),
        author=caller.author,
        now=visit.now,
    )
    card = advice.advised(marks.still_true(card, stored.card if stored else None), caller.site)
    card_digest = cards.digest(card)
    if stored and not cards.is_news(stored, card_digest, conditions):
        return stored.card, False

    if visit.patient and given and given != visit.registration:
        visit = await _name_patient(tx, site, visit, patient)
    visit = await _aliased(tx, site, visit, patient)
    card = card.model_copy(update={"alias": visit.alias})
    revision = Stored(card, cards.claimed_at(sent.triaged_at, stored), [sent_digest, card_digest], ())
    after = []
    for known in before:
        if known is stored:
            after.append(await _add(tx, site, visit, revision))
        elif given and given != visit.registration:
            after.append(await _register_card(tx, site, caller.author, visit, known, given, patient))
        else:
            after.append(known.card)
    if stored is None:
        after.append(await _add(tx, site, visit, revision))
    await _conclude(tx, site, visit, registration, before, after)
    # It was written before its match was undone, and has come after. It is kept, and at once corrected.
    if _holds_wrong_crew(card, visit):
        await take_off_crew(tx, caller, await store.lock_visit(tx, site, visit.key) or visit)
        card = await store.card(tx, site, card_id) or card
    return card, stored is None


async def _aliased(tx: Transaction, site: str, visit: LockedVisit, patient: Patient) -> LockedVisit:
    if visit.alias or "".join([*patient.given_names, patient.family_name or ""]).strip():
        return visit
    return replace(visit, alias=await store.give_alias(tx, site, visit.key))


def _holds_wrong_crew(card: Card, visit: LockedVisit) -> bool:
    mark = card.from_crew
    if mark is None or card.voided or mark.run_key not in visit.undone_runs:
        return False
    return bool(mark.fields) or not mark.undone


async def take_off_crew(tx: Transaction, caller: Caller, visit: LockedVisit) -> list[UUID]:
    """Corrects each card that holds the word of a crew whose match was undone, and gives their ids."""
    site = caller.site_id
    before = await store.cards_of_visit(tx, site, visit.key)
    after, corrected = [], []
    for known in before:
        card = known.card
        if _holds_wrong_crew(card, visit):
            card = marks.taken_off(card)
            patient = cards.named(card.patient, visit.patient)
            visit = await _aliased(tx, site, visit, patient)
            signed = {"revision": card.revision + 1, "saved_at": visit.now, "saved_by": caller.author}
            card = card.model_copy(update={"patient": patient, "alias": visit.alias, **signed})
            card = advice.advised(card, caller.site)
            await _add(tx, site, visit, Stored(card, known.claimed_at, [cards.digest(card)], ()))
            corrected.append(card.id)
        after.append(card)
    await _conclude(tx, site, visit, visit.registration, before, after)
    return corrected


async def register(
    tx: Transaction, caller: Caller, key: UUID, registration: Registration, patient: Patient | None
) -> None:
    visit = await store.lock_visit(tx, caller.site_id, key)
    if visit is None:
        raise NotFound("visit-unknown", "There is no such visit.")
    checks.check_registration(registration, patient, caller.site, visit.now)
    if patient is not None:
        patient = checks.completed(patient, caller.site, visit.now)
    await identify(tx, caller.site_id, caller.author, visit, registration, patient)


async def identify(
    tx: Transaction,
    site: str,
    by: Author,
    visit: LockedVisit,
    registration: Registration | None,
    patient: Patient | None,
    *,
    erased: Collection[str] = (),
) -> None:
    """Gives a visit and each of its cards what has been checked. `erased` names fields of the patient to clear."""
    if patient is not None:
        visit = await _name_patient(tx, site, visit, patient, erased)
    before = await store.cards_of_visit(tx, site, visit.key)
    after = [await _register_card(tx, site, by, visit, known, registration, patient, erased) for known in before]
    await _conclude(tx, site, visit, registration, before, after)


async def void_card(tx: Transaction, caller: Caller, card_id: UUID, reason: str, if_match: str | None) -> Card:
    site = caller.site_id
    unlocked = await store.card(tx, site, card_id)
    visit = await store.lock_visit(tx, site, unlocked.visit_key) if unlocked else None
    if visit is None:
        raise NotFound("card-unknown", "There is no such card.")
    before = await store.cards_of_visit(tx, site, visit.key)
    stored = next(known for known in before if known.card.id == card_id)
    if stored.card.voided:
        return stored.card
    cards.require_newest(stored.card, if_match)

    void = voiding.voided(stored.card, reason, caller.author, visit.now)
    await _add(tx, site, visit, replace(stored, card=void))
    first = voiding.first_card(known.card for known in before if known is not stored)
    after = []
    for known in before:
        card = void if known is stored else voiding.following(known.card, first, caller.author, visit.now)
        if card is not void and card is not known.card:
            await _add(tx, site, visit, replace(known, card=card))
        after.append(card)
    await _conclude(tx, site, visit, visit.registration, before, after)

    notice = CardVoided(
        visit_key=visit.key, card_id=card_id, revision=void.revision, voided_at=visit.now, voided_by=caller.author
    )
    tx.publish(site, notice, journey_id=visit.run_key)
    await void_notices.add(tx, site, notice)
    return void


async def _name_patient(
    tx: Transaction, site: str, visit: LockedVisit, given: Patient, erased: Collection[str] = ()
) -> LockedVisit:
    patient = cards.identified(visit.patient or Patient(), given, erased)
    await store.name_patient(tx, site, visit.key, patient)
    return replace(visit, patient=patient)


async def _register_card(
    tx: Transaction,
    site: str,
    by: Author,
    visit: LockedVisit,
    known: Stored,
    registration: Registration | None,
    patient: Patient | None,
    erased: Collection[str] = (),
) -> Card:
    card = cards.registered(known.card, registration, patient, by, visit.now, erased)
    if card is known.card:
        return card
    return await _add(tx, site, visit, Stored(card, known.claimed_at, [cards.digest(card)], ()))


async def _add(tx: Transaction, site: str, visit: LockedVisit, revision: Stored) -> Card:
    tx.publish(site, CardSaved(card=revision.card), journey_id=visit.run_key)
    await store.add_revision(tx, site, revision.card, list(revision.newest_digests), revision.claimed_at)
    return revision.card


async def _conclude(
    tx: Transaction,
    site: str,
    visit: LockedVisit,
    registration: Registration | None,
    before: Sequence[Stored],
    after: Sequence[Card],
) -> None:
    """Keeps the visit's registration, level and search terms, and announces the level if it has changed."""
    level_events = visit.level_events
    standing, stood = voiding.standing(after), voiding.standing(known.card for known in before)
    current = cards.current(standing) if standing else None
    was = cards.current(stood) if stood else None
    if current and (was is None or (was.id, was.level, was.ticket) != (current.id, current.level, current.ticket)):
        level_events += 1
        shown = current.model_dump(include={"visit_key", "visit_id", "ticket", "level", "triaged_at"})
        tx.publish(site, LevelChanged(revision=level_events, card_id=current.id, **shown), journey_id=visit.run_key)
    elif was and not current:
        level_events += 1
        shown = {"visit_key": visit.key, "visit_id": was.visit_id, "ticket": visit.ticket}
        tx.publish(
            site,
            LevelChanged(revision=level_events, card_id=was.id, level=None, triaged_at=None, **shown),
            journey_id=visit.run_key,
        )
    # The queue system may have given the visit a new ticket since its current card was written.
    new_ticket = current.ticket if current and (was is None or was.ticket != current.ticket) else None
    await room.follow_cards(tx, site, visit.key, [known.card for known in before], after)
    store.update_visit(tx, site, visit.key, registration, current, new_ticket or None, level_events)
    search_store.index(tx, site, visit.key, search_terms.of_visit(site, after, visit.patient, registration))
