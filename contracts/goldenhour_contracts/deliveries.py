"""What delivering services say about their deliveries."""

from typing import ClassVar, Literal
from uuid import UUID

from goldenhour_contracts.base import Event

DeliveryState = Literal["waiting", "sending", "held", "delivered", "parked", "dismissed", "replaced"]
AttemptOutcome = Literal["delivered", "try-again", "refused", "rejected", "unknown"]


class DeliveryChanged(Event):
    """An attempt ended, or a delivery was held, retried, dismissed, replaced, or queued for a link that is stopped."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.{service}.delivery-changed"

    delivery_id: UUID
    destination: str
    key: str
    record: str
    revision: int
    state: DeliveryState
    outcome: AttemptOutcome | None = None
    """Null when no attempt caused the change."""
    reason: str = ""
    """In our words. The remote's own stay in the delivery log."""

    @property
    def order_key(self) -> str:
        return self.key
