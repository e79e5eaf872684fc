"""Where one patient is treated soonest: first the hospitals that can treat her, then by travel and wait."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from goldenhour_contracts.hospitals import CapacityReport, Diversion, Grade, ReceivingHospital
from goldenhour_contracts.runs import Casualty
from goldenhour_hospital_finder.advice import waits
from goldenhour_hospital_finder.advice.travel import Travel

OLDEST_CHILD = 17
TIME_CRITICAL = frozenset({"cardiac_arrest", "heart_attack", "stroke", "major_trauma"})


class Outlook(NamedTuple):
    """What a hospital and its report mean for any patient."""

    id: str
    grade: Grade | None
    capabilities: frozenset[str]
    full: bool
    reported_wait: float | None
    queue: waits.Queue | None
    """None where it depends on the other hospitals' waits."""


class Candidate(NamedTuple):
    """A hospital, as it is known at the time of asking."""

    hospital: ReceivingHospital
    travel: Travel | None
    """None when nobody knows where the patient is."""
    report: CapacityReport | None = None
    stale: bool = False
    diversions: Sequence[Diversion] = ()
    """Those in force."""
    inbound: int = 0
    """Other ambulances on their way to it."""
    outlook: Outlook | None = None
    """`outlook_of` it, from a caller who keeps that between questions."""


class Demand(NamedTuple):
    needs: tuple[str, ...]
    """Only those that a hospital can be known to meet."""
    critical: bool
    urgent: bool
    """She passes the waiting room."""


class Shortfall(NamedTuple):
    """Why a hospital is not right for a patient."""

    closed: bool
    """It diverts everybody."""
    diverted: tuple[str, ...]
    missing: tuple[str, ...]
    full: bool
    low_grade: bool

    @property
    def order(self) -> tuple[bool, int, bool, bool]:
        """A full hospital that can treat the need comes before an empty one that cannot."""
        return self.closed, len(self.diverted) + len(self.missing), self.full, self.low_grade


class Judged(NamedTuple):
    candidate: Candidate
    shortfall: Shortfall
    queue: waits.Queue
    minutes: float
    """Until treatment."""

    @property
    def able(self) -> bool:
        return not any(self.shortfall)


def demand_of(casualty: Casualty, known_needs: Collection[str]) -> Demand:
    needs = [need for need in casualty.needs if need in known_needs]
    if casualty.age_to is not None and casualty.age_to <= OLDEST_CHILD:
        needs.append("children")
    critical = bool(casualty.critical) or "cardiac_arrest" in needs
    return Demand(tuple(dict.fromkeys(needs)), critical, critical or not TIME_CRITICAL.isdisjoint(needs))


def outlook_of(candidate: Candidate) -> Outlook:
    hospital, report, stale = candidate.hospital, candidate.report, candidate.stale
    wait = waits.reported_wait(report, hospital.grade) if report else None
    full = report is not None and not stale and report.full is True
    queue = None if stale or wait is None else waits.queue_of(report, wait, wait, stale=False)
    return Outlook(hospital.id, hospital.grade, frozenset(hospital.capabilities), full, wait, queue)


def _shortfall(outlook: Outlook, diversions: Sequence[Diversion], demand: Demand) -> Shortfall:
    missing = tuple([need for need in demand.needs if need not in outlook.capabilities])
    closed, diverted = False, []
    if diversions:
        closed = any(not diversion.needs for diversion in diversions)
        refused = {need for diversion in diversions for need in diversion.needs}
        diverted = [need for need in demand.needs if need in refused and need not in missing]
    # A listed capability for her very need says more than the grade does.
    proven = not missing and not TIME_CRITICAL.isdisjoint(demand.needs)
    low_grade = demand.critical and outlook.grade == "general" and not proven
    return Shortfall(closed, tuple(diverted), missing, outlook.full, low_grade)


def rank(candidates: Sequence[Candidate], demand: Demand) -> list[Judged]:
    """Every candidate, the best first. None is left out, so there is an answer even when none is able."""
    outlooks = [each.outlook or outlook_of(each) for each in candidates]
    assumed = waits.assumed_wait([wait for it in outlooks if it.queue and (wait := it.reported_wait) is not None])
    of_alike: dict[object, tuple[Shortfall, tuple[bool, int, bool, bool]]] = {}
    judged, keys = [], []
    for each, outlook in zip(candidates, outlooks, strict=True):
        hospital_id, grade, capabilities, full, reported, queue = outlook
        kind = hospital_id if each.diversions else (grade, capabilities, full)
        if (known := of_alike.get(kind)) is None:
            shortfall = _shortfall(outlook, each.diversions, demand)
            known = of_alike[kind] = shortfall, shortfall.order
        queue = queue or waits.queue_of(each.report, reported, assumed, stale=each.stale)
        wait = waits.expected_wait(queue, grade, each.inbound, urgent=demand.urgent)
        minutes = (each.travel.minutes if each.travel else 0) + wait
        judged.append(Judged(each, known[0], queue, minutes))
        keys.append((*known[1], minutes, hospital_id))
    return [judged[place] for place in sorted(range(len(keys)), key=keys.__getitem__)]
