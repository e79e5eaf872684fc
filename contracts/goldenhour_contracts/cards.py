"""The triage card, and the events of `triage`."""

from datetime import date
from typing import Annotated, ClassVar, Literal
from uuid import UUID

from pydantic import Field

from goldenhour_contracts.advice import Advice, Assessment, LevelReason
from goldenhour_contracts.base import Event, FilledLine, Line, Message, Moment, Slug, Storable, Text32, Whole
from goldenhour_contracts.people import Author, Names
from goldenhour_contracts.vitals import EcgStrip, VitalName, Vitals

Level = Annotated[int, Field(ge=1, le=5, description="ESI level; 1 is the most urgent."), Whole]
Ticket = Annotated[str, Field(max_length=10), Storable]
Story = Annotated[str, Field(max_length=50_000), Storable]
BookNumber = Annotated[int, Field(ge=0, lt=2**63)]
Oxygen = Literal["none", "nasal_cannula", "simple_mask", "reservoir_mask", "advanced_airway"]


class Patient(Message):
    """Everything is optional: an unknown patient can always be triaged."""

    given_names: Names = Field(default_factory=list)
    family_name: Line | None = None
    sex: Literal["male", "female", "unknown"] | None = None
    birth_date: date | None = None
    national_id: Annotated[str, Field(max_length=64), Storable] | None = None
    national_id_unverified: bool = False
    """Keeps an identifier that fails its check, or is foreign. It is printed, marked, and not exported as a PESEL."""


class Registration(Message):
    """The visit's numbers in the hospital's registers."""

    main_book_no: BookNumber | None = None
    ward_book_no: BookNumber | None = None


class History(Message):
    """The SAMPLE history."""

    symptoms: Story = ""
    allergies: Story = ""
    medications: Story = ""
    past_history: Story = ""
    last_meal: Story = ""
    events: Story = ""


class Measurement(Message):
    """Which of a card's vitals came from a monitor. The others were typed."""

    monitor: Slug
    fields: list[VitalName] = Field(default_factory=list, max_length=8)
    simulated: bool = False


CrewField = Literal[
    "given_names",
    "family_name",
    "sex",
    "birth_date",
    "national_id",
    "symptoms",
    "allergies",
    "medications",
    "past_history",
    "last_meal",
    "events",
    VitalName,
]


class FromCrew(Message):
    """The ambulance that brought the patient, and which of a card's values are its crew's word."""

    run_key: UUID
    call_sign: Text32 = ""
    fields: list[CrewField] = Field(default_factory=list, max_length=19)
    """Of `patient`, `history` and `vitals`. A value that is changed, or taken from a monitor, leaves the list."""
    vitals_at: Moment | None = None
    """When the crew recorded its vitals."""
    undone: bool = False
    """The match was wrong, and the crew's values were taken off. The level may have rested on them."""


class CardContent(Message):
    """What a clinician writes on a card."""

    visit_id: FilledLine
    """The same on every card of a visit. A second card with it is a retriage."""
    level: Level
    ticket: Ticket | None = None
    triaged_at: Moment | None = None
    """Now when left out or in the future."""
    pain: Annotated[int, Field(ge=-1, le=10), Whole] | None = None
    """0 to 10; -1 when it cannot be assessed."""
    avpu: Literal["A", "V", "P", "U"] | None = None
    oxygen: Oxygen | None = None
    patient: Patient = Patient()
    registration: Registration | None = None
    """Belongs to the visit: given on one card, it reaches all of them."""
    history: History = History()
    vitals: Vitals = Vitals()
    measured: Measurement | None = None
    ecg: EcgStrip | None = None
    assessment: Assessment = Assessment()
    level_reason: LevelReason | None = None
    """Never required: a card may have been written where no advice could be had."""
    incident: Line | None = None
    """The incident that the patient is a casualty of. Left out, the visit's stays; an empty text takes it off."""
    from_crew: FromCrew | None = None


class Voided(Message):
    """Who withdrew a card, when and why."""

    by: Author
    at: Moment
    reason: FilledLine


class Card(CardContent):
    """One immutable revision of a card."""

    id: UUID
    revision: int = Field(ge=1)
    """1 for a new card, then one more for each correction or registration."""
    visit_key: UUID
    """Stands for `visit_id` in URLs and ordering."""
    triaged_at: Moment
    saved_at: Moment
    retriage_of: UUID | None = None
    """The visit's first card, unless this is it."""
    clinician: Author
    """Who triaged: the author of revision 1."""
    saved_by: Author
    """Who made this revision."""
    advice: Advice | None = None
    """Worked out when the card was written or corrected. Registration leaves it as it was."""
    alias: str | None = None
    """What staff call a patient who came without a name. It stays after identification, and is never the name."""
    voided: Voided | None = None
    """Set on the last revision of a card that was withdrawn, such as one made for the wrong patient."""


class CardSaved(Event):
    """A revision of a triage card was stored."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.triage.card-saved"

    card: Card

    @property
    def order_key(self) -> str:
        # A retriage is a new card of the same visit, and must not overtake the first one.
        return str(self.card.visit_key)


class LevelChanged(Event):
    """A visit's current level, that of its card with the latest `triaged_at`, was set, changed or withdrawn."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.triage.level-changed"

    visit_key: UUID
    visit_id: str
    revision: int
    """Counts this visit's `level-changed` events."""
    card_id: UUID
    ticket: str | None = None
    level: Level | None
    """Null, like `triaged_at`, once all of the visit's cards are void. `card_id` is then the last one voided."""
    triaged_at: Moment | None

    @property
    def order_key(self) -> str:
        return str(self.visit_key)


class CardVoided(Event):
    """A card was withdrawn, and the hospital's systems may need a manual correction. It holds nothing clinical."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.triage.card-voided"

    visit_key: UUID
    card_id: UUID
    revision: int
    """The void revision, which a `card-saved` event carries."""
    voided_at: Moment
    voided_by: Author

    @property
    def order_key(self) -> str:
        return str(self.visit_key)
