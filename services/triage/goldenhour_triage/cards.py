"""Revisions, retriage and registration. Pure rules."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID, uuid5

from goldenhour_chassis.errors import PreconditionFailed
from goldenhour_contracts.cards import Card, CardContent, Patient, Registration
from goldenhour_contracts.people import Author
from goldenhour_triage.ambulances import marks

_VISITS = UUID("7b0f3c1e-52a4-4d0b-8f6e-2c9a1d4e6b83")
_CONTENT = set(CardContent.model_fields)


def visit_key(site: str, visit_id: str) -> UUID:
    return uuid5(_VISITS, f"{site}/{visit_id}")


def digest(content: CardContent) -> str:
    # Without defaults, so that a field which a later release adds leaves old digests as they are.
    return hashlib.sha256(content.model_dump_json(include=_CONTENT, exclude_defaults=True).encode()).hexdigest()


def etag(card: Card) -> str:
    return f'"{card.revision}"'


@dataclass(frozen=True)
class Stored:
    """A card's newest revision, and what is known of all of them."""

    card: Card
    claimed_at: datetime | None
    newest_digests: Sequence[str]
    all_digests: Sequence[str]


@dataclass(frozen=True)
class Conditions:
    if_match: str | None = None
    if_none_match: str | None = None


def _names(header: str, card: Card) -> bool:
    # A proxy that compresses the answer turns its ETag into a weak one.
    return any(tag.strip().removeprefix("W/") in ("*", etag(card)) for tag in header.split(","))


def require_newest(card: Card, if_match: str | None) -> None:
    if if_match is not None and not _names(if_match, card):
        detail = "Someone else has saved this card meanwhile."
        raise PreconditionFailed("changed-meanwhile", detail, headers={"ETag": etag(card)})


def is_news(stored: Stored | None, sent: str, conditions: Conditions) -> bool:
    """Whether a body with the digest `sent` makes a revision."""
    if stored is None:
        if conditions.if_match is not None:
            raise PreconditionFailed("card-unknown", "There is no such card to correct.")
        return True
    stale = conditions.if_match is not None and not _names(conditions.if_match, stored.card)
    exists = conditions.if_none_match is not None and _names(conditions.if_none_match, stored.card)
    if stale or exists:
        headers = {"ETag": etag(stored.card)}
        # A correction that undoes another equals an old revision too, and has not been saved for all that.
        if sent in (stored.all_digests if exists else stored.newest_digests):
            raise PreconditionFailed("already-saved", "This was already saved.", headers=headers)
        raise PreconditionFailed("changed-meanwhile", "Someone else has saved this card meanwhile.", headers=headers)
    # Whoever names the newest revision has seen it, and may go back to an older one on purpose.
    return sent not in (stored.newest_digests if conditions.if_match is not None else stored.all_digests)


def _triaged_at(claimed: datetime | None, stored: Stored | None, now: datetime) -> datetime:
    # Taking a correction's future time as now would put an older card after its retriage.
    if stored is not None and (claimed is None or claimed == stored.claimed_at or claimed > now):
        return stored.card.triaged_at
    return min(claimed or now, now)


def claimed_at(claimed: datetime | None, stored: Stored | None) -> datetime | None:
    """A fast clock's time is remembered until the card's time changes: it may come again when it is in the past."""
    return stored.claimed_at if stored is not None and claimed in (None, stored.card.triaged_at) else claimed


def written(
    content: CardContent,
    *,
    card_id: UUID,
    key: UUID,
    stored: Stored | None,
    first_card: UUID | None,
    author: Author,
    now: datetime,
) -> Card:
    """The next revision of a card, or its first."""
    return Card.model_validate(
        {
            **{name: getattr(content, name) for name in _CONTENT},
            "id": card_id,
            "visit_key": key,
            "revision": stored.card.revision + 1 if stored else 1,
            "triaged_at": _triaged_at(content.triaged_at, stored, now),
            "saved_at": now,
            "retriage_of": None if first_card == card_id else first_card,
            "clinician": stored.card.clinician if stored else author,
            "saved_by": author,
        }
    )


def _differ(one: object, other: object) -> bool:
    return bool(one and other and str(one).casefold() != str(other).casefold())


def _someone_else(known: Patient, given: Patient) -> bool:
    """One name that differs is a spelling; both are another person."""
    return _differ(known.family_name, given.family_name) and _differ(known.given_names[:1], given.given_names[:1])


def identified(known: Patient, given: Patient | None, erased: Collection[str] = ()) -> Patient:
    """What registration says about the patient replaces what triage knew; what it leaves out stays, unless `erased`."""
    if given is None:
        return known
    if _someone_else(known, given):
        return given  # The other person's identifier and birth date must not stay under this name.
    if erased:
        known = Patient(**{name: value for name, value in known if name not in erased})
    update = {name: value for name, value in given if value}
    if given.sex == "unknown" and known.sex:
        del update["sex"]
    if given.national_id:
        update["national_id_unverified"] = given.national_id_unverified
    else:
        update.pop("national_id_unverified", None)
    return known.model_copy(update=update)


def named(patient: Patient, registered_as: Patient | None) -> Patient:
    """A card that names nobody is about whom its visit was registered for. One that names somebody stays as it is."""
    if registered_as is None or patient.given_names or patient.family_name or patient.national_id:
        return patient
    return identified(patient, registered_as)


def registered(
    card: Card,
    registration: Registration | None,
    patient: Patient | None,
    by: Author,
    now: datetime,
    erased: Collection[str] = (),
) -> Card:
    """The card's revision after its visit's registration, or the card itself when that changes nothing."""
    if card.voided:
        return card
    changed = card.model_copy(
        update={"registration": registration, "patient": identified(card.patient, patient, erased)}
    )
    if changed == card:
        return card
    changed = marks.still_true(changed, card)
    return changed.model_copy(update={"revision": card.revision + 1, "saved_at": now, "saved_by": by})


def current(cards: Sequence[Card]) -> Card:
    """Of a visit's cards, oldest first, the one that sets its level. A late upload of an earlier one does not."""
    return max(reversed(cards), key=lambda card: card.triaged_at)
