"""What a channel is given, and what it answers. Order, retries, the breaker and the log are the courier's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Protocol
from uuid import UUID

from goldenhour_chassis.courier.checking import Check
from goldenhour_chassis.courier.remote_ids import RemoteIds
from goldenhour_contracts.deliveries import AttemptOutcome
from goldenhour_contracts.destinations import Destination


@dataclass(frozen=True)
class Delivery:
    id: UUID
    site: str
    destination: str
    key: str
    record: str
    revision: int
    idempotency_key: str
    """The same on every repeat."""
    attempts: int
    """Before this one."""
    traceparent: str | None
    parcel: str = field(repr=False)
    """The JSON of the model that was queued."""
    attachments: Mapping[str, bytes] = field(repr=False)
    age_seconds: float | None = 0
    """From the record's saving to the start of this attempt, by the database's clock. None for a resend."""
    correction: str | None = field(default=None, repr=False)
    """For a stage: the parcel of a later revision, whose content is to be sent in place of its own."""
    link_in_doubt: bool = False
    """The destination is untested or has just failed: try it with a harmless request before one that is not."""
    remote: RemoteIds | None = field(default=None, repr=False, compare=False)
    """The courier always gives it."""


@dataclass(frozen=True)
class Outcome:
    name: ClassVar[AttemptOutcome]

    reason: str = ""
    """Our own words, with no patient data or secret: they go into events."""
    remote_words: str = field(default="", repr=False)
    """Whatever the remote said. The courier cleans and shortens it, and keeps it only in the delivery log."""


@dataclass(frozen=True)
class Delivered(Outcome):
    name = "delivered"

    remote_ids: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class TryAgain(Outcome):
    """The remote did not take it, and may later."""

    name = "try-again"

    after: float | None = None
    """Seconds for which the remote asked to be left alone."""
    unreachable: bool = False
    """The fault is the destination's for certain, and not this record's."""


@dataclass(frozen=True)
class Refused(Outcome):
    """The remote does not accept our credentials."""

    name = "refused"


@dataclass(frozen=True)
class Rejected(Outcome):
    """The remote will never take this record as it is."""

    name = "rejected"


@dataclass(frozen=True)
class Unknown(Outcome):
    """It may have arrived. It is sent again, so return `MayHaveArrived` where a repeat would do harm."""

    name = "unknown"


@dataclass(frozen=True)
class MayHaveArrived(Unknown):
    """Parks the delivery until the remote id that is in doubt becomes known, or someone retries it."""

    doubt: str = ""
    """The name that was given to `RemoteIds.begin`."""


@dataclass(frozen=True)
class NotTried(Outcome):
    """Nothing was sent, so it counts as no attempt and says nothing of the destination."""

    name = "try-again"


@dataclass(frozen=True)
class Awaits(NotTried):
    """It goes on once all these remote ids are known."""

    names: Sequence[str] = ()


@dataclass(frozen=True)
class Incomplete(NotTried):
    """Holds the delivery until a later revision corrects it."""


@dataclass(frozen=True)
class Needless(NotTried):
    """There is nothing to send, as when the remote has it already. The delivery ends as replaced."""


@dataclass(frozen=True)
class Unsent(NotTried):
    """The courier's own: it was leased ahead, and goes back to its place."""


class Channel(Protocol):
    """Lives as long as its destination's settings stay the same. `send` is called concurrently."""

    async def send(self, delivery: Delivery) -> Outcome:
        """Keeps to the destination's `timeout_seconds`."""

    async def check(self, check: Check) -> None:
        """Goes as far as it can without sending a record or leaving anything behind. Raises `CheckFailed`."""

    async def close(self) -> None: ...


ChannelFactory = Callable[[Destination], Channel]
"""Is given the destination with its secrets. It does no I/O."""
