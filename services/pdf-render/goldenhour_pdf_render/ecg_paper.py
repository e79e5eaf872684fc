"""Lays an ECG strip out on paper, in millimetres. The PDF and the PNG both draw this."""

import math
from dataclasses import dataclass
from statistics import median

from goldenhour_contracts.vitals import EcgStrip

MM_PER_SECOND = 25
MM_PER_MICROVOLT = 10 / 1000
ROW_SECONDS = 10
LEAD_IN = 15
"""Room for the calibration pulse, left of each row's trace."""
WIDTH = LEAD_IN + ROW_SECONDS * MM_PER_SECOND + 5
MIN_HEIGHT, MAX_HEIGHT = 30, 60
MARGIN = 1
MAX_MM_PER_STEP = 0.5
"""Without a scale the trace is fitted to the row, but a flat line's last bit must not grow into fibrillation."""

Point = tuple[float, float]
"""From the row's top left corner."""


@dataclass(frozen=True)
class Row:
    starts_at: int
    """Seconds into the strip."""
    strokes: list[list[Point]]
    """The pen lifts between them. One may be a single point."""


@dataclass(frozen=True)
class Paper:
    height: int
    """Of each row."""
    rows: list[Row]
    pulse: list[Point]
    """1 mV for 0.2 s. Empty when the strip is uncalibrated."""
    clipped: bool


def lay_out(strip: EcgStrip) -> Paper:
    values = [sample for sample in strip.samples if sample is not None] or [0]
    low, middle, high = min(values), median(values), max(values)
    if strip.calibrated:
        gain = MM_PER_MICROVOLT
        needed = (high - low) * gain + 2 * MARGIN
        height = min(max(math.ceil(needed / 5) * 5, MIN_HEIGHT), MAX_HEIGHT)
        # The gain is never changed to fit: someone will measure the trace with a ruler.
        clipped = needed > height
        centre = middle if clipped else (low + high) / 2
        pulse = _pulse(foot=min(max(round((height / 2 - (middle - centre) * gain) / 5) * 5, 15), height - 5))
    else:
        height, centre, clipped, pulse = MIN_HEIGHT, middle, False, []
        gain = min((height / 2 - MARGIN) / max(high - middle, middle - low, 1), MAX_MM_PER_STEP)

    level: dict[float | None, float] = {
        it: min(max(height / 2 - (it - centre) * gain, 0), height) for it in set(values)
    }
    heights = list(map(level.get, strip.samples))
    return Paper(height, _rows(heights, strip.sample_rate), pulse, clipped)


def _pulse(foot: int) -> list[Point]:
    return [(2, foot), (5, foot), (5, foot - 10), (10, foot - 10), (10, foot), (13, foot)]


def _rows(heights: list[float | None], rate: float) -> list[Row]:
    rows = []
    # A row ends on the sample that starts the next, so a last sample at exactly 10 s needs no row of its own.
    for second in range(0, max(math.ceil((len(heights) - 1) / rate), 1), ROW_SECONDS):
        first, last = math.ceil(second * rate), math.ceil((second + ROW_SECONDS) * rate)
        strokes: list[list[Point]] = [[]]
        for index, y in enumerate(heights[first : last + 1], first):
            if y is not None:
                strokes[-1].append((LEAD_IN + (index / rate - second) * MM_PER_SECOND, y))
            elif strokes[-1]:
                strokes.append([])
        rows.append(Row(second, [stroke for stroke in strokes if stroke]))
    return rows
