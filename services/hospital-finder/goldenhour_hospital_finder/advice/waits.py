"""How long a patient would wait at a hospital. The constants are planning assumptions: see docs/hospital-advice.md."""

from collections.abc import Iterable
from statistics import median
from typing import Literal, NamedTuple

from goldenhour_contracts.hospitals import CapacityReport, Grade

HANDOVER_MINUTES = 5
MINUTES_PER_PATIENT: dict[Grade | None, float] = {"advanced": 3, "intermediate": 5, "general": 8, None: 5}
"""What each patient ahead adds. A higher grade is taken for more doctors."""
NO_BED_MINUTES = 15
"""What having no free emergency bed adds, and again no free ward bed: patients then stay where the next must lie."""
LEAST_ASSUMED_MINUTES = 30
URGENT_SHARE = 0.15
"""An urgent patient passes the queue, but a crowded department is still slower for her."""

Basis = Literal["wait_reported", "queue_reported", "report_stale", "report_without_wait", "no_report"]


class Queue(NamedTuple):
    minutes: float
    basis: Basis
    no_free_bed: bool = False


def reported_wait(report: CapacityReport, grade: Grade | None) -> float | None:
    if report.wait_minutes is not None:
        return report.wait_minutes
    if report.waiting_to_be_seen is None:
        return None
    ahead = report.waiting_to_be_seen + (report.waiting_for_trolley or 0)
    return HANDOVER_MINUTES + ahead * MINUTES_PER_PATIENT[grade]


def assumed_wait(fresh_waits: Iterable[float]) -> float:
    """For a hospital that does not say: silence must not look better than the region's usual wait."""
    return max(LEAST_ASSUMED_MINUTES, median([*fresh_waits] or [0]))


def queue_of(report: CapacityReport | None, reported: float | None, assumed: float, *, stale: bool) -> Queue:
    if report is None:
        return Queue(assumed, "no_report")
    if stale:
        return Queue(max(reported or 0, assumed * (2 if report.full else 1)), "report_stale")
    lacking = [report.free_emergency_beds, report.free_ward_beds].count(0)
    if reported is None:
        return Queue(assumed + lacking * NO_BED_MINUTES, "report_without_wait", lacking > 0)
    if report.wait_minutes is None:
        return Queue(reported + lacking * NO_BED_MINUTES, "queue_reported", lacking > 0)
    return Queue(reported, "wait_reported", lacking > 0)  # A hospital's own wait already holds its lack of beds.


def expected_wait(queue: Queue, grade: Grade | None, inbound: int, *, urgent: bool) -> float:
    return (queue.minutes + inbound * MINUTES_PER_PATIENT[grade]) * (URGENT_SHARE if urgent else 1)
