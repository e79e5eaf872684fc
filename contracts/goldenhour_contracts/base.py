"""What every message is made of."""

import inspect
import sys
from datetime import UTC, datetime
from typing import Annotated, Any, ClassVar
from uuid import UUID

from pydantic import AfterValidator, AwareDatetime, BaseModel, BeforeValidator, ConfigDict, Field
from pydantic_core import PydanticCustomError

WHOLE_INSTALL = "_"
"""Stands where a site's id would, for what belongs to no single site."""

SLUG_PATTERN = r"^[a-z0-9-]+$"
CODE_PATTERN = r"^\w([\w .:+№-]*\w)?$"
"""A short id that people choose, in any alphabet. It fits in a path."""


def _storable(text: str) -> str:
    if "\x00" in text:
        raise PydanticCustomError("nul-character", "Text must not contain a NUL character")
    return text


def _in_utc(moment: datetime) -> datetime:
    # The bounds keep every later conversion to a local time inside what datetime can hold.
    if not 1900 <= moment.year <= 9000:
        raise PydanticCustomError("year-out-of-range", "The year must be from 1900 to 9000")
    return moment.astimezone(UTC)


def _whole(number: object) -> object:
    return int(number) if isinstance(number, float) and number.is_integer() else number


Storable = AfterValidator(_storable)
Whole = BeforeValidator(_whole)
"""JSON has one kind of number, so 88.0 is as good as 88."""

Slug = Annotated[str, Field(pattern=SLUG_PATTERN, max_length=63)]
Line = Annotated[str, Field(max_length=255), Storable]
FilledLine = Annotated[str, Field(min_length=1, max_length=255), Storable]
Text16 = Annotated[str, Field(max_length=16), Storable]
Text32 = Annotated[str, Field(max_length=32), Storable]
Text64 = Annotated[str, Field(max_length=64), Storable]
Code16 = Annotated[str, Field(pattern=CODE_PATTERN, max_length=16)]
Code32 = Annotated[str, Field(pattern=CODE_PATTERN, max_length=32)]
Term = Annotated[str, Field(pattern=r"^[a-z0-9_]+$", max_length=32)]
"""The key of a dictionary's entry."""
Moment = Annotated[AwareDatetime, AfterValidator(_in_utc)]


class Message(BaseModel):
    """Readers ignore the fields that they do not know, so a message can gain optional ones."""

    model_config = ConfigDict(
        frozen=True, extra="ignore", allow_inf_nan=False, hide_input_in_errors=True, use_attribute_docstrings=True
    )

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # To read the fields' docstrings, `inspect` would search every loaded module for this one: a tenth of a start.
        if file := getattr(sys.modules.get(cls.__module__), "__file__", None):
            inspect.modulesbyfile[file] = cls.__module__


class Event(Message):
    """Something that happened, stored until every consumer has applied it."""

    subject: ClassVar[str]
    """`goldenhour.v1.{site}.<service>.<event>`"""

    @classmethod
    def type_name(cls) -> str:
        return cls.subject.rsplit(".", 1)[1]

    @classmethod
    def source_name(cls) -> str:
        return cls.subject.split(".")[3]

    @property
    def order_key(self) -> str:
        """Events with one key are applied in the order in which they were saved. Never patient data."""
        raise NotImplementedError


class Envelope(Message):
    """How an event travels."""

    id: UUID
    source: str
    """The service that published it."""
    number: int = Field(ge=1, lt=2**63)
    """Counts the source's events from 1, without gaps."""
    type: str
    """The subject's last token."""
    site: str
    key: str
    time: Moment
    journey_id: UUID | None = None
    traceparent: str | None = None
    settings_number: int = 0
    """The last `admin` event that the source had applied. A consumer applies that one first."""
    data: dict[str, Any]
