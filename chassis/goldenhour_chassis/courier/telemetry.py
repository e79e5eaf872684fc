"""What the courier tells traces and metrics. Reasons stay out: they can hold a file's name or a redirect's target."""

import re
from collections.abc import Iterable

import asyncpg
from opentelemetry import trace
from opentelemetry.trace import Span, SpanKind, StatusCode
from prometheus_client import Counter, Histogram

from goldenhour_chassis.courier.channel import Delivered, Delivery, NotTried, Outcome, TryAgain
from goldenhour_chassis.courier.log import links_of
from goldenhour_chassis.database import Queries
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.tracing import Tracing

# An install may have over a thousand links, so each gets a handful of series, and the histograms go by kind.
_LINK = ["site", "destination"]
OPEN = StoredGauge("goldenhour_deliveries", "Deliveries that are waiting, held or parked.", [*_LINK, "state"])
OLDEST = StoredGauge("goldenhour_delivery_oldest_waiting_seconds", "Age of the oldest waiting delivery.", _LINK)
LINK_STATE = StoredGauge("goldenhour_link_state", "1, with the state of a destination's breaker.", [*_LINK, "state"])
ATTEMPTS = Counter("goldenhour_delivery_attempts", "Attempts to deliver.", ["service", *_LINK, "outcome"])
ATTEMPT_TIME = Histogram(
    "goldenhour_delivery_attempt_seconds",
    "Time that an attempt took.",
    ["service", "kind"],
    buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60),
)
LATENCY = Histogram(
    "goldenhour_delivery_latency_seconds",
    "Time from a record's saving to the remote's confirmation.",
    ["service", "kind"],
    buckets=(0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300, 1800, 14400),
)

QUEUED = """id, state,
    (select case when active then state else 'paused' end from links
     where (site, destination) = (deliveries.site, deliveries.destination)) as link_state,
    exists (select from deliveries earlier
            where (site, destination, key) = (deliveries.site, deliveries.destination, deliveries.key)
              and state in ('waiting', 'sending')) as behind_earlier"""
"""The columns of a new delivery that `note_queued` needs, beside `destination` and `waits_for`."""


def is_traced() -> bool:
    return trace.get_current_span().is_recording()


def note_queued(rows: Iterable[asyncpg.Record]) -> None:
    """A wait has no span until it ends, so the trace is told beforehand what each delivery will wait for."""
    span = trace.get_current_span()
    for row in rows if span.is_recording() else ():
        facts = {f"goldenhour.{name}": row[name] for name in ("state", "waits_for", "link_state", "behind_earlier")}
        span.add_event(f"queued for {row['destination']}", {"goldenhour.delivery_id": str(row["id"]), **facts})


def note_outcome(span: Span, outcome: Outcome) -> None:
    span.set_attribute("goldenhour.outcome", outcome.name)
    if status := re.match(r"HTTP ([0-9]{3})", outcome.reason):
        span.set_attribute("http.response.status_code", int(status[1]))
    if not isinstance(outcome, Delivered | NotTried):
        unreachable = isinstance(outcome, TryAgain) and outcome.unreachable
        span.set_status(StatusCode.ERROR, "unreachable" if unreachable else outcome.name)


def note_reaped(tracing: Tracing, rows: Iterable[asyncpg.Record]) -> None:
    """An attempt whose sender died took its span with it."""
    for row in rows:
        with tracing.span(
            f"deliver to {row['destination']}",
            parent=row["traceparent"],
            kind=SpanKind.CLIENT,
            site=row["site"],
            delivery_id=str(row["id"]),
            attempt=row["attempts"],
            outcome="unknown",
        ) as span:
            span.set_status(StatusCode.ERROR, "the sender stopped")


def count_attempt(service: str, kind: str, delivery: Delivery, outcome: Outcome, seconds: float) -> None:
    if isinstance(outcome, NotTried):
        return
    ATTEMPTS.labels(service, delivery.site, delivery.destination, outcome.name).inc()
    ATTEMPT_TIME.labels(service, kind).observe(seconds)
    if isinstance(outcome, Delivered) and delivery.age_seconds is not None:
        LATENCY.labels(service, kind).observe(delivery.age_seconds + seconds)


async def measure_links(service: str, db: Queries) -> None:
    links = {(link.site, link.destination): link for link in await links_of(db, None)}
    states = ("waiting", "held", "parked")
    OPEN.set_each(service, {(*at, state): getattr(link, state) for at, link in links.items() for state in states})
    OLDEST.set_each(service, {at: link.oldest_waiting_seconds for at, link in links.items()})
    LINK_STATE.set_each(service, {(*at, link.state): 1 for at, link in links.items()})
