"""What a run will do, worked out from its seed alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from chaos.calls import CALLS
from chaos.journeys import JOURNEYS
from chaos.records import Kind, Write
from chaos.runs import RUNS
from chaos.stays import STAYS
from chaos.visits import VISITS
from goldenhour.catalogue import NAMES as SERVICES

KINDS = {"visits": VISITS, "calls": CALLS, "stays": STAYS, "runs": RUNS, "journeys": JOURNEYS}
"""A new kind of record adds itself here."""
DESTINATIONS = {each.channel: each for kind in KINDS.values() for each in kind.destinations}

NODES, REPLICAS = (0, 1, 2), (0, 1)
CALM_SHARE = 0.03
"""Of the stories, kept back until JetStream has recovered from the last fault."""

# (action, part, on all of its processes at once): how often it is drawn.
_RUNNING = {
    ("kill", "service", False): 4,
    ("pause", "service", False): 5,
    ("kill", "service", True): 1,
    ("kill", "nats", False): 2,
    ("pause", "nats", False): 2,
    ("kill", "postgres", True): 1,
    ("pause", "postgres", True): 1,
    ("cut", "destination", True): 2,
    ("hang", "destination", True): 2,
    ("fail", "destination", True): 2,
    ("mute", "destination", True): 2,
}
_STORAGE = (("wipe", False), ("wipe", True), ("restore", None), ("truncate", None))


@dataclass(frozen=True)
class Fault:
    at: float
    seconds: float
    action: str
    target: str
    """A service, a destination, `nats` or `postgres`."""
    members: tuple[int, ...] = ()
    """Which replicas or nodes."""
    detail: float = 0
    """From 0 to 1: which file is truncated, and where."""

    @property
    def hits_storage(self) -> bool:
        return any(self.action == action for action, _ in _STORAGE)

    def __str__(self) -> str:
        members = "+".join(str(member + 1) for member in self.members)
        return " ".join(filter(None, (self.action, self.target, members, f"for {self.seconds:.0f} s")))


@dataclass(frozen=True)
class Story:
    at: float | None
    """None is for the calm after the faults."""
    writes: Sequence[Write]
    pauses: Sequence[float]
    replicas: Sequence[int]
    """For each write: the wait before it, and where it goes first."""


@dataclass(frozen=True)
class Plan:
    seed: int
    stories: Sequence[Story]
    faults: Sequence[Fault]
    kinds: Sequence[Kind]

    @property
    def services(self) -> list[str]:
        return _services(self.kinds)

    @property
    def destinations(self) -> list[str]:
        return _destinations(self.kinds)

    def spare_story(self, number: int) -> Story:
        """One more record, for while the run waits to see JetStream work."""
        kind = self.kinds[number % len(self.kinds)]
        writes = kind.story(Random(f"spare {self.seed} {number}"))
        # A story that passes through several services must make each of them publish.
        writes = writes if kind.kept and kind.kept.also else writes[:1]
        return Story(None, writes, [0] * len(writes), [number] * len(writes))


def make_plan(seed: int, records: int, faults: int, seconds: float, kinds: Sequence[str] = tuple(KINDS)) -> Plan:
    chosen = [kind for name, kind in KINDS.items() if name in kinds]
    planned = _faults(Random(f"faults {seed}"), faults, seconds, chosen)
    span = max([seconds, *(fault.at + fault.seconds for fault in planned)])
    return Plan(seed, _stories(Random(f"records {seed}"), records, span, chosen), planned, chosen)


def _services(kinds: Sequence[Kind]) -> list[str]:
    return [name for name in SERVICES if any(name in kind.services for kind in kinds)]


def _destinations(kinds: Sequence[Kind]) -> list[str]:
    return [each.channel for kind in kinds for each in kind.destinations]


def _stories(chance: Random, records: int, seconds: float, kinds: Sequence[Kind]) -> list[Story]:
    all_writes = []
    while records > 0:
        all_writes.append(chance.choice(kinds).story(chance)[:records])
        records -= len(all_writes[-1])
    stormy = len(all_writes) - max(min(5, len(all_writes) // 2), round(len(all_writes) * CALM_SHARE))
    return [
        Story(
            seconds * number / stormy if number < stormy else None,
            writes,
            [chance.choice((0, 0, 0.1, 1.5)) for _ in writes],
            [chance.choice(REPLICAS) for _ in writes],
        )
        for number, writes in enumerate(all_writes)
    ]


def _faults(chance: Random, count: int, seconds: float, kinds: Sequence[Kind]) -> list[Fault]:
    """Every kind comes once before any comes again. Storage faults are evenly apart, so each recovery can be seen."""
    on_storage = max(min(len(_STORAGE), count // 3), count // 5)
    destinations = _destinations(kinds)
    possible = {fault: weight for fault, weight in _RUNNING.items() if destinations or fault[1] != "destination"}
    running = chance.sample(list(possible), len(possible))
    running += chance.choices(list(possible), list(possible.values()), k=count)
    storage = [kind for _ in range(on_storage) for kind in chance.sample(_STORAGE, len(_STORAGE))]
    # A service is hit as often as records depend on it.
    services = [*_services(kinds), *(name for each in destinations for name in DESTINATIONS[each].needs)]
    services += [kind.kept.service for kind in kinds if kind.kept] * 3

    drawn = []
    for number, (action, whole) in enumerate(storage[:on_storage]):
        nodes = NODES if whole or (whole is None and chance.random() < 0.6) else (chance.choice(NODES),)
        at = seconds * (number + 0.3) / on_storage
        drawn.append(Fault(at, chance.uniform(1, 3), action, "nats", nodes, chance.random()))
    for number, (action, part, whole) in enumerate(running[: count - on_storage]):
        at = seconds * (number + chance.random()) / (count - on_storage)
        # Longer than the courier's 10 s lease, and than every time-out on the way to NATS and PostgreSQL.
        long = chance.random() < 0.6 or (action == "pause" and number < len(possible))
        length = chance.uniform(11, 18) if long and action != "kill" else chance.uniform(1, 6)
        if part == "service":
            drawn.append(
                Fault(at, length, action, chance.choice(services), REPLICAS if whole else (chance.choice(REPLICAS),))
            )
        elif part == "nats":
            drawn.append(Fault(at, length, action, part, (chance.choice(NODES),)))
        else:
            drawn.append(Fault(at, length, action, part if part == "postgres" else chance.choice(destinations)))
    return sorted(drawn, key=lambda fault: fault.at)
