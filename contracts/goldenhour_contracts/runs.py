"""An ambulance's run with one patient, and the notice that a hospital gets of it."""

from datetime import timedelta
from typing import Annotated, ClassVar, Literal
from uuid import UUID

from pydantic import Field, JsonValue

from goldenhour_contracts.base import Event, Line, Message, Moment, Slug, Text32, Text64, Whole
from goldenhour_contracts.cards import History, Patient
from goldenhour_contracts.crews import CrewId
from goldenhour_contracts.hospitals import OpaqueId
from goldenhour_contracts.people import Author
from goldenhour_contracts.places import Point
from goldenhour_contracts.vitals import Vitals

OFFERED_AFTER_ARRIVAL = timedelta(hours=6)
"""So long a hospital hears more of a patient who has arrived, and keeps the offer."""

Years = Annotated[int, Field(ge=0, le=130), Whole]
RunStage = Literal["set_out", "on_scene", "left_scene", "at_hospital", "left_hospital", "back"]


class Casualty(Message):
    """What the choice of hospital rests on. Null is not known."""

    sex: Literal["male", "female", "unknown"] | None = None
    age_from: Years | None = None
    age_to: Years | None = None
    """Both ends count. They are equal when the age is known."""
    critical: bool | None = None
    needs: list[Text64] = Field(default_factory=list, max_length=20)
    """Capabilities' keys. Any other text is kept and shown, and rules no hospital out."""


class RunContent(Message):
    device_id: OpaqueId
    """Whose positions are this run's. For a crew of `dispatch`, its vehicle's id, or else its own."""
    casualty: Casualty = Casualty()
    complaint: Line = ""
    vitals: Vitals = Vitals()
    vitals_at: Moment | None = None
    times: dict[RunStage, Moment] = Field(default_factory=dict)
    scene_address: Line = ""
    scene: Point | None = None
    hospital_id: OpaqueId | None = None
    """The receiving hospital."""
    as_sent: dict[str, JsonValue] = Field(default_factory=dict)
    """What a client of `/emoc/` sent, to be returned in its own words."""


class Reservation(Message):
    """A run has at most one that has not ended."""

    id: UUID
    hospital_id: OpaqueId
    made_at: Moment
    acknowledged_at: Moment | None = None
    acknowledged_by: Author | None = None
    ended_at: Moment | None = None
    end: Literal["arrived", "moved", "cancelled"] | None = None


class Run(RunContent):
    key: UUID
    """Stands for the run in URLs and ordering. `id` is free again once the run is deleted."""
    id: OpaqueId
    revision: int = Field(ge=1)
    call_sign: Text32 = ""
    call_id: UUID | None = None
    assignment_id: UUID | None = None
    record_id: UUID | None = None
    """The patient's medical record."""
    crew_id: CrewId | None = None
    reservations: list[Reservation] = Field(default_factory=list)
    """Oldest first."""
    cancelled_at: Moment | None = None
    created_at: Moment
    saved_at: Moment


class RunSaved(Event):
    """A run began or changed, or its reservation did."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.hospital-finder.run-saved"

    run: Run
    hospital_name: str = ""
    by: Author | None = None
    """Null when it follows from another service's event."""

    @property
    def order_key(self) -> str:
        return str(self.run.key)


class PatientOffered(Event):
    """A patient is on the way to this site, or more is known of her. It is published on the hospital's subject."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.hospital-finder.offered"

    region: Slug
    run_key: UUID
    reservation: Reservation
    call_sign: Text32 = ""
    casualty: Casualty
    complaint: Line = ""
    vitals: Vitals = Vitals()
    vitals_at: Moment | None = None
    patient: Patient | None = None
    """From her medical record, else from a call about one patient. Nobody has checked the identifier."""
    history: History | None = None

    @property
    def order_key(self) -> str:
        return str(self.run_key)


class PatientWithdrawn(Event):
    """The patient is no longer coming to this site, which must forget her."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.hospital-finder.withdrawn"

    region: Slug
    run_key: UUID
    reservation_id: UUID

    @property
    def order_key(self) -> str:
        return str(self.run_key)
