"""Reads a monitor's ORU into a `Report`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from datetime import UTC, tzinfo
from decimal import Decimal
from typing import TYPE_CHECKING

from goldenhour_formats.hl7 import observations as obx
from goldenhour_formats.hl7.codes import Meaning
from goldenhour_formats.hl7.message import Message, Segment, field
from goldenhour_formats.hl7.report import ONE_CUFF_MEASUREMENT_SECONDS, PRESSURES, Measurement, Report, as_vital
from goldenhour_formats.hl7.row_kinds import RowKind, description_of, row_kinds
from goldenhour_formats.hl7.times import Time, read_time
from goldenhour_formats.hl7.units import in_celsius, in_mmhg
from goldenhour_formats.hl7.waveforms import WaveRow, read_ecg

if TYPE_CHECKING:
    from goldenhour_contracts.vitals import VitalName

_IN_NUMBERS = frozenset("+-.,")
"""A message may declare one of these as a delimiter."""


def read_report(message: Message, zone: tzinfo = UTC, codes: Mapping[str, VitalName] | None = None) -> Report:
    """`zone` is the site's, and `codes` are the monitor's own, which come before the built-in ones.

    Vitals come only from an ORU^R01, and the ECG also from an ORU^W01. An alarm's numbers are not readings.
    """
    kind, event = message.type
    if kind != "ORU":
        return Report()
    reader = _Reader(message, zone, codes or {})
    reader.read(vitals=event == "R01")
    if reader.waves and event in ("R01", "W01"):
        reader.report.ecg = read_ecg(message, reader.waves, reader.report.stamp)
    return reader.report


class _Reader:
    def __init__(self, message: Message, zone: tzinfo, codes: Mapping[str, VitalName]) -> None:
        self._message = message
        self._codes = codes
        sender = message.text(field(message.header, 3)).strip().upper()
        self._kinds = row_kinds(message.delimiters, sender == "NIHON KOHDEN")
        self._times: dict[str, Time | None] = {"": None}
        self._plain_numbers = _IN_NUMBERS.isdisjoint(message.delimiters)
        self._zone = zone
        self._sent = self._time(field(message.header, 7))
        if self._sent:
            self._zone = self._sent.moment.tzinfo or zone
        self._preference: dict[VitalName, tuple[int, float]] = {}
        self.waves: list[WaveRow] = []
        self.report = Report(stamp=self._sent.seconds if self._sent else None)

    def read(self, vitals: bool) -> None:
        message, kinds, codes, patients = self._message, self._kinds, self._codes, 0
        group: list[Segment] = []
        group_time: Time | None = None
        for segment in message.segments:
            name = segment[0]
            if name == "OBX" and patients < 2:
                row = segment if len(segment) > obx.TIME else obx.padded(segment)
                group.append(row)
                if row[obx.TYPE] == "NA":
                    self.waves.append(WaveRow(row, group_time or self._time(row[obx.TIME]), group))
                if vitals:
                    kind = kinds.get(description_of(row)) or kinds.learn(message, row)
                    if meaning := Meaning((codes[kind.code],)) if kind.code in codes else kind.meaning:
                        self._read_row(row, kind, meaning, self._time(row[obx.TIME]) or group_time or self._sent)
            elif name == "PID":
                patients += 1
                if patients == 1:
                    self.report.patient_id = message.patient_id(segment)
            elif name == "OBR" and patients < 2:
                group, group_time = [], self._time(field(segment, 7))
        self.report.further_patients = max(0, patients - 1)
        self.report.unusable.difference_update(self.report.measurements)
        self._drop_older_pressures()

    def _time(self, raw: str) -> Time | None:
        if raw not in self._times:
            self._times[raw] = read_time(raw.partition(self._message.delimiters.component)[0], self._zone)
        return self._times[raw]

    def _read_row(self, row: Segment, kind: RowKind, meaning: Meaning, time: Time | None) -> None:
        names, rank = meaning
        if not kind.believed:
            self.report.unusable.update(names)
        elif len(names) == 1 and (number := obx.read_number(row[obx.VALUE])) is not None and self._plain_numbers:
            self._keep(names[0], number, kind, rank, time)
        elif numbers := obx.numbers_of(self._message, row, len(names)):
            for name, number in zip(names, numbers, strict=True):
                self._keep(name, number, kind, rank, time)
        else:
            self.report.unusable.update(names)

    def _keep(self, name: VitalName, number: int | Decimal, kind: RowKind, rank: int, time: Time | None) -> None:
        converted: int | Decimal | None = number
        if name == "temperature":
            converted = in_celsius(number, kind.unit)
        elif name in PRESSURES:
            converted = in_mmhg(number, kind.unit)
        if converted is None or (value := as_vital(name, converted)) is None:
            self.report.unusable.add(name)
            return
        stamp, age = None, 0.0
        if time:
            stamp = time.seconds
            if self._sent and self._sent.seconds > stamp:
                age = self._sent.seconds - stamp
        # The lowest rank, then the latest time, then the first in the message.
        preference = (rank, math.inf if stamp is None else -stamp)
        if name not in self._preference or preference < self._preference[name]:
            self._preference[name] = preference
            self.report.measurements[name] = Measurement(value, age, stamp, kind.demo)

    def _drop_older_pressures(self) -> None:
        found = self.report.measurements
        stamps = {name: stamp for name in PRESSURES if name in found and (stamp := found[name].stamp) is not None}
        newest = max(stamps.values()) if stamps else 0
        for name, stamp in stamps.items():
            if newest - stamp > ONE_CUFF_MEASUREMENT_SECONDS:
                del found[name]
