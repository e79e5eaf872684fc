"""What hospitals subscribe to. It shares no model with the internal events, so a change to those cannot reach it."""

from datetime import date
from typing import ClassVar, Literal
from uuid import UUID

from pydantic import Field

from goldenhour_contracts.base import Message, Moment

STREAM = "EXPORTS"
API_PREFIX = "goldenhour.export.api"
"""Where a subscriber finds JetStream's API, instead of `$JS.API`."""


class ExportedPatient(Message):
    """Everything may be unknown."""

    given_names: list[str]
    family_name: str | None
    sex: Literal["male", "female", "unknown"] | None
    birth_date: date | None
    national_id: str | None
    national_id_unverified: bool
    """The identifier failed its check, or is foreign: do not match a patient by it."""


class ExportedRegistration(Message):
    """The visit's numbers in the hospital's registers."""

    main_book_no: int | None
    ward_book_no: int | None


class ExportedHistory(Message):
    """The SAMPLE history. An empty text means that it was not asked."""

    symptoms: str
    allergies: str
    medications: str
    past_history: str
    last_meal: str
    events: str


class ExportedVitals(Message):
    """Pressures in mmHg, rates a minute, `spo2` in per cent, `temperature` in Celsius. Null was not taken."""

    systolic: int | None
    diastolic: int | None
    mean: int | None
    spo2: int | None
    heart_rate: int | None
    pulse_rate: int | None
    respiratory_rate: int | None
    temperature: float | None


class ExportedClinician(Message):
    given_names: list[str]
    family_name: str
    title: str
    licence_number: str


class ExportedVoid(Message):
    by: ExportedClinician
    at: Moment
    reason: str


class ExportedCard(Message):
    """One revision of a triage card, whole."""

    id: UUID
    revision: int
    """A higher one replaces a lower one of the same `id`."""
    visit_id: str
    """The same on every card of a visit."""
    retriage_of: UUID | None
    """The visit's first card, unless this is it."""
    level: int
    """ESI, 1 (most urgent) to 5. A visit's current level is on its card with the latest `triaged_at`, if not void."""
    ticket: str | None
    triaged_at: Moment
    saved_at: Moment
    pain: int | None
    """0 to 10; -1 when it cannot be assessed."""
    avpu: Literal["A", "V", "P", "U"] | None
    oxygen: str | None
    """How oxygen was given, such as `none` or `nasal_cannula`."""
    patient: ExportedPatient
    alias: str | None
    """What staff call a patient who came without a name. It is never the name."""
    registration: ExportedRegistration | None
    history: ExportedHistory
    vitals: ExportedVitals
    clinician: ExportedClinician
    """Who triaged."""
    voided: ExportedVoid | None
    """Set on the last revision of a card that was withdrawn."""


class CardExport(Message):
    """A triage card was saved, corrected, registered or voided."""

    subject: ClassVar[str] = "goldenhour.export.v1.{site}.{subscription}"

    id: UUID
    """The same on every repeat of this event, and for every subscriber."""
    number: int = Field(ge=1)
    """Counts the site's export events. Only an erasure leaves a gap."""
    type: str
    """`card-saved`, or `card-voided` for a card that was withdrawn. Acknowledge and ignore any other."""
    site: str
    time: Moment
    card: ExportedCard
