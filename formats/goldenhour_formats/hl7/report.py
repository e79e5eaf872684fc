"""What a monitor said in one go. Nothing here is particular to HL7: every protocol's decoder ends in a `Report`."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from goldenhour_contracts.vitals import VitalName

RANGES: dict[VitalName, tuple[int, int]] = {
    "systolic": (1, 350),
    "diastolic": (1, 350),
    "mean": (1, 350),
    "spo2": (1, 100),
    "heart_rate": (0, 350),
    "pulse_rate": (0, 350),
    "respiratory_rate": (0, 200),
    "temperature": (10, 46),
}
PRESSURES: tuple[VitalName, ...] = ("systolic", "diastolic", "mean")
ONE_CUFF_MEASUREMENT_SECONDS = 60
"""Pressures further apart than this belong to different measurements."""

_WHOLE, _TENTH = Decimal(1), Decimal("0.1")


class Measurement(NamedTuple):
    value: int | float
    age: float = 0
    """Seconds from the measurement to the report."""
    stamp: float | None = None
    """When it was measured, in seconds on the monitor's clock, which can be years off."""
    demo: bool = False
    took: float = 0
    """Seconds that the measuring lasted, where that is known."""


class EcgBlock(NamedTuple):
    lead: str
    sample_rate: float
    samples: list[int | None]
    """Microvolts when calibrated, else the monitor's own steps. None is a gap."""
    calibrated: bool = True
    age: float = 0
    """Seconds from its end to the report."""
    stamp: float | None = None
    """Its start on the monitor's clock."""
    stamp_precision: float = 0
    demo: bool = False
    gain: float = 1
    """By how much the monitor has enlarged an uncalibrated trace."""
    zero_known: bool = True

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.sample_rate


@dataclass(slots=True)
class Report:
    measurements: dict[VitalName, Measurement] = field(default_factory=dict)
    unusable: set[VitalName] = field(default_factory=set)
    """Reported, but with no usable value: a probe is off, say. The last value no longer holds."""
    ecg: list[EcgBlock] = field(default_factory=list)
    patient_id: str | None = None
    stamp: float | None = None
    """When it was sent, on the monitor's clock."""
    further_patients: int = 0
    """Patients after the first, whose values were not read."""

    def vitals(self) -> dict[VitalName, int | float]:
        return {name: self.measurements[name].value for name in RANGES if name in self.measurements}


def as_vital(name: VitalName, number: int | Decimal) -> int | float | None:
    """Rounded half up, or None when out of range, as the vendors' markers for "no value" all are."""
    low, high = RANGES[name]
    if isinstance(number, int) and name != "temperature":
        return number if low <= number <= high else None
    # A negative rate must not round to 0, which means asystole.
    if not 0 <= number < high + 1:
        return None
    if isinstance(number, Decimal):
        number = number.quantize(_TENTH if name == "temperature" else _WHOLE, ROUND_HALF_UP)
    if not low <= number <= high:
        return None
    return float(number) if name == "temperature" else int(number)
