"""What a journey keeps of each event: times and staff, never the patient's identity or anything clinical. Pure."""

from datetime import datetime
from typing import Literal, NamedTuple
from uuid import UUID

from pydantic import Field

from goldenhour_contracts.admissions import AdmissionSaved
from goldenhour_contracts.base import Message
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.cards import CardSaved
from goldenhour_contracts.people import Author
from goldenhour_contracts.visits import VisitChanged

Kind = Literal["call", "arrival", "visit", "card", "stay"]

_CALL_ACTIONS = {
    *("taken", "handed_over", "assigned", "status", "late_status", "released"),
    *("merged", "closed", "cancelled", "reopened"),
}
_VISIT_ACTIONS = {"seen", "unseen", "closed", "reopened"}


class Deed(Message):
    """What made one revision."""

    action: str
    at: datetime
    by: str | None = None
    of: UUID | None = None
    """The job, the time in a bed or the discharge that it is about."""
    by_radio: bool = False


class Stint(Message):
    id: UUID
    since: datetime
    bed: str


class Facts(Message):
    """What the newest revision says. A correction changes it."""

    at: datetime | None = None
    by: str | None = None
    label: str = ""
    """A call's number or a visit's ticket."""
    slots: dict[UUID, int] = Field(default_factory=dict)
    """Of a call's jobs."""
    stints: list[Stint] = Field(default_factory=list)
    discharge: Deed | None = None
    withdrawn: Deed | None = None
    """A card was voided, or a stay cancelled."""


class Record(NamedTuple):
    key: UUID
    kind: Kind
    revision: int
    visit_key: UUID | None
    at: datetime | None
    """What intervals take from it."""
    facts: Facts
    log: dict[int, Deed]

    @property
    def deeds(self) -> list[Deed]:
        return [self.log[revision] for revision in sorted(self.log)]


def name_of(author: Author | None) -> str | None:
    return " ".join(filter(None, (*author.given_names, author.family_name))) or None if author else None


def of_call(event: CallSaved) -> Record | None:
    call, step = event.call, event.step
    log = {}
    if step.action in _CALL_ACTIONS:
        action = (step.stage or "") if step.action in ("status", "late_status") else step.action
        by = name_of(step.by)
        log[call.revision] = Deed(action=action, at=step.at, by=by, of=step.assignment_id, by_radio=step.by_radio)
    elif step.action != "edited":  # An edit may correct the time of the answer.
        return None
    facts = Facts(at=call.received_at, label=str(call.number), slots={job.id: job.slot for job in call.assignments})
    return Record(call.id, "call", call.revision, None, None if call.walk_in else call.received_at, facts, log)


def of_visit(event: VisitChanged) -> Record | None:
    key, by, ticket = event.visit_key, name_of(event.by), event.ticket or ""
    if event.action == "arrived":
        return Record(key, "arrival", event.revision, key, event.at, Facts(at=event.at, by=by, label=ticket), {})
    if event.action not in _VISIT_ACTIONS:
        return None
    log = {event.revision: Deed(action=event.action, at=event.at, by=by)}
    return Record(key, "visit", event.revision, key, None, Facts(label=ticket), log)


def of_card(event: CardSaved) -> Record:
    card = event.card
    void = Deed(action="voided", at=card.voided.at, by=name_of(card.voided.by)) if card.voided else None
    facts = Facts(at=card.triaged_at, by=name_of(card.clinician), label=card.ticket or "", withdrawn=void)
    return Record(card.id, "card", card.revision, card.visit_key, None if void else card.triaged_at, facts, {})


def of_stay(event: AdmissionSaved) -> Record:
    stay, left, void = event.admission, event.admission.discharge, event.admission.cancelled
    stints = [Stint(id=it.id, since=it.since, bed=f"{it.ward} / {it.number}") for it in stay.placements]
    facts = Facts(
        at=stay.admitted_at,
        stints=stints,
        discharge=Deed(action="discharged", at=left.at, by=name_of(left.by), of=left.id) if left else None,
        withdrawn=Deed(action="cancelled", at=void.at, by=name_of(void.by)) if void else None,
    )
    deed = Deed(action=event.action, at=stay.saved_at, by=name_of(stay.saved_by), of=stints[-1].id if stints else None)
    if event.action == "discharged" and facts.discharge:
        deed = facts.discharge
    first_bed = stints[0].since if stints and not void else None
    return Record(stay.id, "stay", stay.revision, stay.visit_key, first_bed, facts, {stay.revision: deed})


def reported_key(key: str) -> UUID | None:
    """The record that a delivery's key names. None for what belongs to no patient, such as a crew or a free bed."""
    kind, _, rest = key.partition(":")
    try:
        return UUID(rest.partition(":")[0] if kind in ("call", "medical-record") else key)
    except ValueError:
        return None
