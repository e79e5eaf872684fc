"""An emergency admission's triage: what its card says, and what a card has no place for."""

from typing import Literal
from uuid import UUID

from pydantic import Field, StrictBool

from goldenhour_contracts.admission_details import Provider, Remark
from goldenhour_contracts.base import FilledLine, Line, Message, Moment
from goldenhour_contracts.cards import History, Level
from goldenhour_contracts.codes import Coded, Concept, Quantity, TableCode
from goldenhour_contracts.people import Author
from goldenhour_contracts.vitals import Vitals


class CardSummary(Message):
    """The visit's card with the latest `triaged_at` that is not void."""

    card_id: UUID
    revision: int
    level: Level
    triaged_at: Moment
    clinician: Author
    ticket: str | None = None
    alias: str | None = None
    pain: int | None = None
    avpu: Literal["A", "V", "P", "U"] | None = None
    history: History = History()
    vitals: Vitals = Vitals()
    pregnant: bool = False
    by_ambulance: bool = False
    """The card was taken over from a crew."""


class Circumstances(Message):
    """How vitals were measured."""

    temperature_site: TableCode | None = None
    """From the table `temperature_site`."""
    pressure_position: TableCode | None = None
    """From the table `bp_position`."""


class BodyPlace(Message):
    site: TableCode
    """From the table `body_site`."""
    laterality: Coded | None = None


class ClinicalFinding(Message):
    """Obstetric triage is a list of these. What was not assessed is left out."""

    finding: Coded | None = None
    """SNOMED CT. The table `finding` has the triage criteria."""
    present: bool = True
    description: Remark = ""
    severity: TableCode | None = None
    """From the table `severity`."""
    places: list[BodyPlace] = Field(default_factory=list, max_length=20)
    began_at: Moment | None = None
    resolved_at: Moment | None = None
    age_at_onset: Quantity | None = None
    duration: Quantity | None = None


class PastIllness(Message):
    condition: Coded | None = None
    """ICD-10."""
    description: Remark = ""
    began_at: Moment | None = None
    age_at_onset: Quantity | None = None
    duration: Quantity | None = None


class Drug(Message):
    medication: Coded | None = None
    """ATC, unless it names another system."""
    route: Coded | None = None


class AdverseReaction(Message):
    agent: Coded | None = None
    agent_category: TableCode | None = None
    """From the table `agent_category`."""
    reaction: Coded | None = None
    reaction_category: TableCode | None = None
    """From the table `reaction_category`."""
    severity: TableCode | None = None
    """From the table `severity`."""
    description: Remark = ""


class GlucoseReading(Message):
    mg_per_dl: float = Field(ge=0, le=3000)
    timing: TableCode | None = None
    """From the table `glucose_timing`. None is a random reading."""


class Glucose(Message):
    test: TableCode
    """From the table `glucose_test`."""
    readings: list[GlucoseReading] = Field(min_length=1, max_length=20)
    comment: Remark = ""


class ScorePart(Message):
    concept: Coded
    value: FilledLine


class Score(Message):
    """An assessment besides the card's pain and AVPU, such as the Glasgow Coma Scale."""

    type: Coded | None = None
    scale: Coded | None = None
    total: Line = ""
    parts: list[ScorePart] = Field(default_factory=list, max_length=20)
    comment: Remark = ""


class QuestionAnswered(Message):
    question: TableCode
    """From the table `question`. Its code begins with its category's."""
    sub_category: Coded | None = None
    description: Remark = ""
    answer: StrictBool | Quantity | Coded


class TriageDetails(Circumstances):
    provider: Provider | None = None
    """In place of the card's clinician."""
    disposition: TableCode | None = None
    """From the table `disposition`."""
    disposition_at: Moment | None = None
    comment: Remark = ""
    symptoms: list[Coded] = Field(default_factory=list, max_length=50)
    symptoms_began_at: Moment | None = None
    findings: list[ClinicalFinding] = Field(default_factory=list, max_length=50)
    past_illnesses: list[PastIllness] = Field(default_factory=list, max_length=50)
    drugs: list[Drug] = Field(default_factory=list, max_length=50)
    reactions: list[AdverseReaction] = Field(default_factory=list, max_length=50)
    probe_site: Concept | None = None
    """The oximeter's, from the table `body_site`."""
    oximetry_status: Concept | None = None
    """From the table `patient_status`."""
    glucose: Glucose | None = None
    scores: list[Score] = Field(default_factory=list, max_length=20)
    answers: list[QuestionAnswered] = Field(default_factory=list, max_length=200)
