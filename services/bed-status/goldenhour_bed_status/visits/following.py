"""Applies triage's events: a visit's stays follow its newest card."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from goldenhour_bed_status.stays import checks, commands, identity
from goldenhour_bed_status.stays import store as stays
from goldenhour_bed_status.stays.recording import record
from goldenhour_bed_status.visits import store
from goldenhour_bed_status.work import Work
from goldenhour_chassis import settings
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope, Event
from goldenhour_contracts.cards import Card, CardSaved, Patient
from goldenhour_contracts.settings import Site
from goldenhour_contracts.triage_details import CardSummary
from goldenhour_contracts.visits import VisitChanged

_SHARED = CardSummary.model_fields.keys() & Card.model_fields.keys()


def _summary(card: Card) -> CardSummary:
    shared = {name: getattr(card, name) for name in _SHARED}
    brought = card.from_crew is not None and not card.from_crew.undone
    return CardSummary(**shared, card_id=card.id, pregnant=card.assessment.pregnant, by_ambulance=brought)


def _patient(card: Card, site: Site) -> Patient:
    patient = checks.tidied(card.patient)
    if site.national_id_scheme == "iran" and patient.national_id and not checks.is_national_code(patient.national_id):
        return patient.model_copy(update={"national_id_unverified": True})
    return patient


async def _follow(work: Work, old: stays.Stored, visit: store.Visit) -> None:
    before = old.stay
    new = commands.with_visit(old, identity.typed(before.patient, before.patient, old.from_card), visit)
    if new.stay == before:
        return
    try:
        await record(work, before, new, "retriaged")
    except Conflict:
        # The card's national id is that of a patient in another bed. The rest of the card must still arrive.
        assert visit.patient is not None
        nameless = visit.patient.model_copy(update={"national_id": None, "national_id_unverified": False})
        if nameless == visit.patient:
            raise
        await _follow(work, old, visit._replace(patient=nameless))


class _NeverAdmitted(set[tuple[str, str]]):
    """Visits that had no stay when their site's lock was won. No event of triage's gives them one."""


async def _read_ahead(here: Runtime, tx: Transaction, events: Sequence[tuple[Envelope, Event]]) -> None:
    cards: dict[str, list[Card]] = defaultdict(list)
    for envelope, event in events:
        if isinstance(event, CardSaved):
            cards[envelope.site].append(event.card)
    for site, its_cards in cards.items():
        (await Work.begin(here, tx, site, its_cards[0].saved_by)).changed()
        found = await store.never_admitted(tx, site, [card.visit_id for card in its_cards])
        tx.notes(_NeverAdmitted).update((site, visit_id) for visit_id in found)


async def _card_saved(here: Runtime, tx: Transaction, envelope: Envelope, event: CardSaved) -> None:
    card, site = event.card, envelope.site
    patient = _patient(card, await settings.site(tx, site))
    if (site, card.visit_id) in tx.notes(_NeverAdmitted):
        store.keep_card(tx, site, card, _summary(card), patient)
        return
    work = await Work.begin(here, tx, site, card.saved_by)
    store.keep_card(tx, site, card, _summary(card), patient)
    work.changed()
    for stored in await stays.of_visit(tx, site, card.visit_id):
        if not (stored.stay.cancelled or stored.stay.completed_at):
            visit = await store.get(tx, site, card.visit_id)
            assert visit is not None
            await _follow(work, stored, visit)


async def _visit_changed(here: Runtime, tx: Transaction, envelope: Envelope, event: VisitChanged) -> None:
    work = await Work.begin(here, tx, envelope.site, event.by)
    store.keep_whereabouts(tx, envelope.site, event)
    work.changed()


def set_up(runtime: Runtime) -> None:
    runtime.inbox.read_ahead(partial(_read_ahead, runtime))
    runtime.inbox.on(CardSaved, partial(_card_saved, runtime), unhurried=True)
    runtime.inbox.on(VisitChanged, partial(_visit_changed, runtime), unhurried=True)
