"""When something is in trouble, and when its alert may end. Pure rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from goldenhour_contracts.alerts import AlertSettings, BusyLink

Topic = Literal[
    "link", "parked", "monitor", "service", "bus", "void", "emergency", "disk-low", "disk-full", "backup", "certificate"
]
"""`parked` is apart from `link`, so that a card which lies parked for days cannot hide an outage."""
Cause = Literal[
    "refused",
    "down",
    "clock",
    "paused",
    "waiting",
    "parked",
    "monitor",
    "service",
    "bus",
    "void",
    "emergency",
    "disk-low",
    "disk-full",
    "backup-old",
    "backup-failed",
    "certificate-expiring",
    "certificate-expired",
]
Ending = Literal["recovered", "removed"]

HEARTBEAT = "heartbeat"
READER = "monitor-reader"
READER_HEARD_SECONDS = 10
"""A reader speaks for each of its monitors every 2 s, with or without a signal."""
LONGEST_PROOF_SECONDS = 3600


class Subject(NamedTuple):
    site: str
    topic: Topic
    name: str


@dataclass(frozen=True)
class Trouble:
    cause: Cause
    for_seconds: float = 0
    count: int | None = None
    expires_at: datetime | None = None


Verdict = Trouble | Literal["fine", "unclear"]
"""`unclear` neither opens an alert nor counts towards its end."""


@dataclass
class Watched:
    """What a site has that can fail."""

    settings: AlertSettings = field(default_factory=AlertSettings)
    destinations: dict[str, str] = field(default_factory=dict)
    """Each with the service that delivers to it."""
    monitors: dict[str, str] = field(default_factory=dict)
    """Each with its reader."""
    beating: set[str] = field(default_factory=set)
    """The destinations that also get a heartbeat, which finds a failure while nothing waits."""

    @property
    def services(self) -> set[str]:
        """Those that answer for its links."""
        return {*self.destinations.values(), *([HEARTBEAT] if self.beating else [])}


@dataclass(frozen=True)
class Silence:
    heard_ago: float | None
    """Null if it has not been heard since the listening began."""
    listened_for: float
    """Without a break. Nothing is blamed for a time in which we could not have heard it."""

    @property
    def seconds(self) -> float:
        return self.listened_for if self.heard_ago is None else min(self.heard_ago, self.listened_for)


@dataclass(frozen=True)
class Sight:
    """What one round has seen."""

    nats_away_for: float | None
    links: Mapping[str, Mapping[tuple[str, str], BusyLink]]
    """By the services that answered, then by site and destination."""
    silences: Mapping[Subject, Silence]
    """Of services, readers and monitors. Empty while NATS is away."""


def judge_link(link: BusyLink | None, limit: float) -> Verdict:
    if link is None:
        return "fine"
    if link.state == "refused":
        return Trouble("refused", link.oldest_waiting_seconds, link.waiting)
    if link.oldest_waiting_seconds > limit:
        cause: Cause = "down" if link.state == "down" else "paused" if link.state == "paused" else "waiting"
        return Trouble(cause, link.oldest_waiting_seconds, link.waiting)
    # Saving the settings makes a link `untested`, which proves nothing until the remote has answered.
    return "unclear" if link.state == "down" or (link.waiting and link.state != "ok") else "fine"


def judge_beats(
    flow: Verdict, beats: Mapping[tuple[str, str], BusyLink] | None, key: tuple[str, str], limit: float
) -> Verdict:
    """Adds the heartbeat's word to that of the deliveries, so that one outage is one alert."""
    if isinstance(flow, Trouble):
        return flow
    if beats is None:
        return "unclear"
    if (link := beats.get(key)) is None:
        return flow
    if link.state == "refused":
        return Trouble("refused", link.failing_seconds)
    if link.failing_seconds > limit:
        return Trouble("clock" if link.clock_fault else "down", link.failing_seconds)
    return "unclear"


def judge_silence(cause: Cause, silence: Silence | None, limit: float, fresh: float) -> Verdict:
    if silence is None:
        return "unclear"
    if silence.seconds > limit:
        return Trouble(cause, max(silence.seconds, silence.heard_ago or 0))
    return "fine" if silence.heard_ago is not None and silence.heard_ago <= fresh else "unclear"


def judge_site(site: str, watched: Watched, sight: Sight) -> dict[Subject, Verdict]:
    """A silent service, or NATS, is one alert: whatever lies behind it is `unclear`."""
    limits = watched.settings
    verdicts: dict[Subject, Verdict] = {}
    if watched.destinations or watched.monitors:
        away = sight.nats_away_for
        verdicts[Subject(site, "bus", "")] = (
            "fine" if away is None else Trouble("bus", away) if away > limits.service_silent_seconds else "unclear"
        )
    for service in {*watched.services, *watched.monitors.values()}:
        subject = Subject(site, "service", service)
        fresh = READER_HEARD_SECONDS if service.startswith(READER) else 0
        verdicts[subject] = judge_silence("service", sight.silences.get(subject), limits.service_silent_seconds, fresh)
    for name, service in watched.destinations.items():
        flow: Verdict = "unclear"
        parked: Verdict = "unclear"
        if service in sight.links:
            link = sight.links[service].get((site, name))
            flow = judge_link(link, limits.waiting_seconds)
            parked = Trouble("parked", count=link.parked) if link and link.parked else "fine"
        if name in watched.beating:
            flow = judge_beats(flow, sight.links.get(HEARTBEAT), (site, name), limits.waiting_seconds)
        verdicts[Subject(site, "link", name)], verdicts[Subject(site, "parked", name)] = flow, parked
    if (limit := limits.monitor_silent_seconds) is not None:
        for name, reader in watched.monitors.items():
            subject = Subject(site, "monitor", name)
            read = verdicts[Subject(site, "service", reader)] == "fine"
            verdicts[subject] = judge_silence("monitor", sight.silences.get(subject) if read else None, limit, limit)
    return verdicts


def proof_seconds(recovered_seconds: int, relapses: int) -> int:
    """How long it must work for its alert to end. Each relapse asks for more, so a flapping link stays one alert."""
    return min(recovered_seconds << 2 * min(relapses, 6), LONGEST_PROOF_SECONDS)


def retry_seconds(attempts: int, *, login_refused: bool) -> int:
    """A refused login is tried rarely, so as not to lock the account."""
    return 900 if login_refused else min(1 << min(attempts, 9), 300)
