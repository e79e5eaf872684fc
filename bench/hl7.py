"""Bytes to vitals: the monitor reader's own path, against python-hl7 on the same messages."""

import argparse
import statistics
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from random import Random
from zoneinfo import ZoneInfo

import hl7 as python_hl7

from bench import report
from goldenhour_contracts.vitals import VitalName
from goldenhour_formats.hl7 import codes, times
from goldenhour_formats.hl7.captures import split_messages
from goldenhour_formats.hl7.message import read_message
from goldenhour_formats.hl7.oru import read_report
from goldenhour_sandbox.monitor.patient import Patient
from goldenhour_sandbox.monitor.pcd01 import vitals_message
from tests.support.outside import SHARED_DATA

TARGET = 10
ROUNDS = 15
PUBLISHED = (
    *("continua-bp", "continua-oximeter", "continua-thermometer", "icu-gateway-1", "icu-gateway-2"),
    *("ipf-aware-gateway", "ipf-bp", "nist-mindray-ge", "simhospital-vitals"),
)

Vitals = dict[VitalName, int | float]

_ZONE = ZoneInfo("Europe/Warsaw")
_MEANINGS = codes.MDC | codes.LOINC | codes.MNEMONICS
_FAHRENHEIT = "266560"


def _ours(data: bytes) -> Vitals:
    """What a connection does with a frame's content."""
    times._read_time.cache_clear()  # These messages repeat, but a monitor's next one has new times.
    (message,) = split_messages(data)
    return read_report(read_message(message), _ZONE, {}).vitals()


def _theirs(data: bytes) -> Vitals:
    """The least that gives these messages' vitals. It reads no time, patient, status, flag or escape."""
    found: dict[VitalName, tuple[int, int | float]] = {}
    for row in python_hl7.parse(data).segments("OBX"):
        code = row[3][0]
        meaning = (
            _MEANINGS.get(code) if isinstance(code, str) else _MEANINGS.get(code[0][0]) or _MEANINGS.get(code[1][0])
        )
        if meaning is None:
            continue
        (name,) = meaning.vitals
        try:
            number = Decimal(str(row[5]))
        except InvalidOperation:
            continue
        if name == "temperature" and str(row[6]).startswith(_FAHRENHEIT):
            number = (number - 32) * 5 / 9
        if name not in found or meaning.rank < found[name][0]:
            step = Decimal("0.1" if name == "temperature" else 1)
            found[name] = meaning.rank, float(number.quantize(step, ROUND_HALF_UP))
    return {name: value for name, (_, value) in found.items()}


def _published() -> list[bytes]:
    """As on the wire, where a segment ends in CR. python-hl7 knows no other line end."""
    files = [SHARED_DATA / "hl7" / f"oru-{name}.hl7" for name in PUBLISHED]
    if not all(file.exists() for file in files):
        return []
    return [b"\r".join(file.read_bytes().splitlines()) + b"\r" for file in files]


def _simulated() -> list[bytes]:
    patient, start, messages = Patient(Random(1)), datetime.now(UTC), []
    for number in range(len(PUBLISHED)):
        patient.advance(1)
        messages.append(vitals_message(patient, patient.measure_cuff(start), start + timedelta(seconds=number), number))
    return messages


def _rate(decode: Callable[[bytes], object], messages: Sequence[bytes], seconds: float) -> float:
    count, start = 0, time.perf_counter()
    while (took := time.perf_counter() - start) < seconds:
        for message in messages:
            decode(message)
        count += len(messages)
    return count / took


def _compare(name: str, messages: Sequence[bytes], seconds: float) -> None:
    if any(not _ours(message) or _ours(message) != _theirs(message) for message in messages):
        raise RuntimeError("The two sides do not find the same vitals.")
    sides = (_ours, _theirs, python_hl7.parse)
    rounds = [[_rate(side, messages, seconds / ROUNDS / len(sides)) for side in sides] for _ in range(ROUNDS)]
    ours, theirs, parsing = map(statistics.median, zip(*rounds, strict=True))
    print(f"  {len(messages)} {name}, of {statistics.mean(map(len, messages)):,.0f} bytes on average")
    report.figure("Goldenhour, bytes to vitals", ours, "/s")
    report.figure(f"python-hl7 {python_hl7.__version__}, bytes to vitals", theirs, "/s")
    report.figure("python-hl7, parsing alone", parsing, "/s")
    report.at_least("Goldenhour against python-hl7, bytes to vitals", ours / theirs, "times", TARGET)


async def run(options: argparse.Namespace) -> None:
    if published := _published():
        _compare("published monitor messages", published, options.seconds)
    else:
        print("  The published messages are not on this machine.")
    _compare("messages of the sandbox's monitor", _simulated(), options.seconds)
