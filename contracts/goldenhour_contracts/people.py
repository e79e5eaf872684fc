"""Staff, and what they may do."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field
from pydantic_core import PydanticCustomError

from goldenhour_contracts.base import FilledLine, Line, Message

Role = Literal[
    "owner",
    "admin",
    "nurse",
    "reception",
    "display",
    "clinical",
    "dispatcher",
    "crew",
    "ward",
    "hospital",
    "tracker",
    "privacy",
]
"""`clinical` is added to an IT role, to show it what may quote a card. `ward` admits, moves and discharges.
`hospital` acts for one of a region's receiving hospitals, and `tracker` only sends positions.
`privacy` is a data-protection officer."""


def _fits_one_line(parts: list[str]) -> list[str]:
    if len(",".join(parts)) > 255:
        raise PydanticCustomError("string_too_long", "Together at most {max_length} characters", {"max_length": 255})
    return parts


Names = Annotated[list[FilledLine], AfterValidator(_fits_one_line)]


class Clinician(Message):
    """Whoever signs a record."""

    given_names: Names = Field(default_factory=list)
    family_name: Line = ""
    title: Line = ""
    specialisations: Names = Field(default_factory=list)
    licence_number: Line = ""


class Author(Clinician):
    """The user or token that wrote something, as they were at the time."""

    id: str
    """`user:<uuid>` or `token:<uuid>`."""
