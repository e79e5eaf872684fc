"""When a destination may be tried, and how hard. Pure rules."""

import random
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

from goldenhour_chassis.courier.channel import Delivered, NotTried, Outcome, Refused, Rejected, TryAgain

LinkState = Literal["untested", "ok", "down", "refused"]

FAILURES_TO_OPEN = 5
UNTESTED_SECONDS = 1
"""New settings start slowly, so that a wrong password is not tried many times at once."""
PROBE_SECONDS = 5
REFUSED_SECONDS = (2, 60, 900)
"""The early probes, each with another record, tell a wrong password from one record that a firewall dislikes."""
LONGEST_BACKOFF_SECONDS = 20
LONGEST_RETRY_AFTER_SECONDS = 3600


@dataclass(frozen=True)
class Link:
    state: LinkState
    failures: int
    last_failed_key: str
    probe_at: datetime
    """Unless the link is `ok`, when the next single attempt may start."""
    quiet_until: datetime
    """The remote asked for nothing before this."""
    reason: str
    rate_per_minute: int | None = None
    started_at: datetime | None = None
    """When the last attempt under a rate limit started, on any replica."""


def _later(now: datetime, seconds: float) -> datetime:
    return now + timedelta(seconds=seconds)


def _refused_seconds(refusals: int) -> int:
    return REFUSED_SECONDS[min(refusals, len(REFUSED_SECONDS)) - 1]


def pace_seconds(link: Link, now: datetime) -> float:
    """How long the rate limit keeps the next attempt back. Idle time earns no burst, so starts are evenly spaced."""
    if link.rate_per_minute is None or link.started_at is None:
        return 0
    return max((_later(link.started_at, 60 / link.rate_per_minute) - now).total_seconds(), 0)


def allowance(link: Link, now: datetime, free: int) -> int:
    """How many attempts may start."""
    if now < link.quiet_until or pace_seconds(link, now) > 0:
        return 0
    if link.state == "ok":
        return free if link.rate_per_minute is None else min(free, 1)
    return min(free, 1) if now >= link.probe_at else 0


def after_start(link: Link, now: datetime) -> Link:
    if link.rate_per_minute is not None:
        link = replace(link, started_at=now)
    if link.state == "ok":
        return link
    if link.state == "refused":
        return replace(link, probe_at=_later(now, _refused_seconds(link.failures + 1)))
    return replace(link, probe_at=_later(now, UNTESTED_SECONDS if link.state == "untested" else PROBE_SECONDS))


def after_outcome(link: Link, key: str, outcome: Outcome, now: datetime) -> Link:
    if isinstance(outcome, NotTried):  # It gives back the turn that it took from a probe.
        return link if link.state == "ok" else replace(link, probe_at=now)
    if isinstance(outcome, Delivered | Rejected):
        well = (link.state, link.failures, link.last_failed_key, link.reason) == ("ok", 0, "", "")
        return link if well else replace(link, state="ok", failures=0, last_failed_key="", reason="")
    link = replace(link, reason=outcome.reason)
    if isinstance(outcome, Refused):
        refusals = link.failures + 1 if link.state == "refused" else 1
        return replace(link, state="refused", failures=refusals, probe_at=_later(now, _refused_seconds(refusals)))
    if isinstance(outcome, TryAgain) and outcome.after is not None:
        quiet_until = _later(now, min(outcome.after, LONGEST_RETRY_AFTER_SECONDS))
        link = replace(link, quiet_until=max(link.quiet_until, quiet_until))
    if link.state == "refused":
        return replace(link, state="down", failures=FAILURES_TO_OPEN, probe_at=_later(now, PROBE_SECONDS))
    # One record that fails again and again says nothing about the destination.
    if key == link.last_failed_key and not (isinstance(outcome, TryAgain) and outcome.unreachable):
        return link
    failures = min(link.failures + 1, FAILURES_TO_OPEN)
    state: LinkState = "down" if failures == FAILURES_TO_OPEN else link.state
    return replace(link, state=state, failures=failures, last_failed_key=key)


def backoff_seconds(outcome: Outcome, attempts: int, took: float) -> float:
    """How long one record waits after its `attempts`-th failure. The time that the attempt took counts towards it."""
    if isinstance(outcome, Refused):
        return REFUSED_SECONDS[-1]
    longest = min(2.0 ** min(attempts - 1, 10), LONGEST_BACKOFF_SECONDS)
    return max(random.uniform(longest / 2, longest) - took, 0.1)
