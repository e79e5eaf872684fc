"""Reads the ECG from the waveform rows of an ORU."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from goldenhour_formats.hl7 import observations as obx
from goldenhour_formats.hl7.codes import mdc_key
from goldenhour_formats.hl7.message import Message, Segment
from goldenhour_formats.hl7.report import EcgBlock
from goldenhour_formats.hl7.times import Time
from goldenhour_formats.hl7.units import Unit, read_unit

_LEAD_NUMBERS = {131329: "I", 131330: "II", 131389: "III", 131390: "aVR", 131391: "aVL", 131392: "aVF", 131395: "V"}
_LEAD_NUMBERS |= {131330 + number: f"V{number}" for number in range(1, 7)}
_LEADS = {
    key: lead for number, lead in _LEAD_NUMBERS.items() for key in (str(number), f"MDC_ECG_ELEC_POTL_{lead.upper()}")
} | {"131328": "ECG", "MDC_ECG_ELEC_POTL": "ECG"}

_MICROVOLTS = {Unit.MILLIVOLT: 1000, Unit.MICROVOLT: 1}
_IN_A_SECOND = {Unit.SECOND: 1, Unit.MILLISECOND: 1000, Unit.MICROSECOND: 1_000_000}
_COMMON_MARKERS = frozenset({32767, 8388607})
# The bounds of an ECG strip on a card.
_SLOWEST, _FASTEST, _LARGEST_SAMPLE = 25, 2000, 1_000_000
_WHOLE_STEPS = re.compile(r"-?\d{1,9}(?:\^-?\d{1,9})*", re.ASCII)

Attributes = dict[str, tuple[int | Decimal, Unit]]


class WaveRow(NamedTuple):
    row: Segment
    start: Time | None
    group: list[Segment]
    """Every OBX under the same OBR."""


def read_ecg(message: Message, waves: list[WaveRow], sent: float | None) -> list[EcgBlock]:
    """The blocks of lead II, else of the first lead that can be read."""
    leads: dict[str, list[WaveRow]] = defaultdict(list)
    for wave in waves:
        if lead := _LEADS.get(mdc_key(*obx.code_of(message, wave.row)) or ""):
            leads[lead].append(wave)
    groups = {id(wave.group): wave.group for rows in leads.values() for wave in rows}
    attributes = {key: _attributes_by_place(message, group) for key, group in groups.items()}
    for lead in sorted(leads, key=lambda lead: lead != "II"):
        blocks = [
            _block(message, lead, wave, attributes[id(wave.group)][wave.row[obx.PLACE]], sent) for wave in leads[lead]
        ]
        if any(blocks):
            return [block for block in blocks if block]
    return []


def _attributes_by_place(message: Message, group: list[Segment]) -> dict[str, Attributes]:
    """Attributes go by name, because their codes vary between vendors."""
    places: dict[str, Attributes] = defaultdict(dict)
    for row in group:
        if numbers := obx.numbers_of(message, row):
            owner, name = row[obx.PLACE].rpartition(".")[0], obx.code_of(message, row)[1]
            places[owner].setdefault(name, (numbers[0], read_unit(message, row[obx.UNIT])))
    return places


def _block(message: Message, lead: str, wave: WaveRow, attributes: Attributes, sent: float | None) -> EcgBlock | None:
    rate, text = _sample_rate(attributes), wave.row[obx.VALUE]
    if rate is None or not text:
        return None
    step, unit = (
        attributes.get("MDC_ATTR_NU_MSMT_RES")
        or attributes.get("MDC_ATTR_SA_MSMT_RES")
        or (1, read_unit(message, wave.row[obx.UNIT]))
    )
    calibrated = unit in _MICROVOLTS and step > 0
    # Samples are kept as whole numbers, which would flatten an uncalibrated trace that is written in fractions.
    scale = float(step * _MICROVOLTS[unit]) if calibrated else 1000 if "." in text or "," in text else 1
    marker = attributes.get("MDC_EVT_INOP")
    markers = {marker[0]} if marker else _COMMON_MARKERS
    flags = obx.flags_of(message, wave.row)
    void = obx.is_void(message, wave.row, flags)

    parts = text.split(message.delimiters.component)
    whole = message.delimiters.component == "^" and _WHOLE_STEPS.fullmatch(text)
    numbers: Iterable[int | Decimal | None] = (
        [None] * len(parts) if void else map(int if whole else obx.read_number, parts)
    )
    samples = [
        None if n is None or n in markers or abs(sample := round(float(n) * scale)) > _LARGEST_SAMPLE else sample
        for n in numbers
    ]

    demo = not flags.isdisjoint(obx.DEMO_FLAGS)
    if wave.start is None:
        return EcgBlock(lead, rate, samples, calibrated, demo=demo)
    age = 0 if sent is None else max(0, sent - wave.start.seconds - len(samples) / rate)
    return EcgBlock(lead, rate, samples, calibrated, age, wave.start.seconds, wave.start.precision, demo)


def _sample_rate(attributes: Attributes) -> float | None:
    rate = 0.0
    if given := attributes.get("MDC_ATTR_SAMP_RATE") or attributes.get("MDC_ATTR_SAMPLE_RATE"):
        rate = float(given[0])
    elif (period := attributes.get("MDC_ATTR_TIME_PD_SAMP")) and period[0] > 0:
        rate = round(_IN_A_SECOND.get(period[1], 0) / float(period[0]), 3)
    return rate if _SLOWEST <= rate <= _FASTEST else None
