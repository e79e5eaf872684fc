"""What ties an ambulance's run to a hospital's visit, so that one patient has one journey."""

from typing import ClassVar
from uuid import UUID

from goldenhour_contracts.base import Event, Moment, Slug
from goldenhour_contracts.people import Author


class ArrivalMatched(Event):
    """The hospital took over an ambulance's patient as this visit, or undid that. It holds nothing clinical."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.triage.arrival-matched"

    region: Slug
    run_key: UUID
    """Also the `journey_id`."""
    visit_key: UUID
    undone: bool = False
    """The match was wrong: the visit and the run are two journeys again."""
    at: Moment
    by: Author

    @property
    def order_key(self) -> str:
        return str(self.run_key)
