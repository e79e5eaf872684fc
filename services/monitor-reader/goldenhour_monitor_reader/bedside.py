"""What one monitor shows, and what of it a card may take. Times are seconds on a monotonic clock."""

from typing import NamedTuple

from goldenhour_contracts.monitors import MonitorState, Reading, Snapshot, TakeSnapshot
from goldenhour_contracts.settings import Monitor
from goldenhour_contracts.vitals import EcgStrip, VitalName
from goldenhour_formats.hl7.report import ONE_CUFF_MEASUREMENT_SECONDS, PRESSURES, Measurement, Report
from goldenhour_monitor_reader.ecg_buffer import EcgBuffer, scaled
from goldenhour_monitor_reader.occupancy import OccupancyWatch

EPISODIC: frozenset[VitalName] = frozenset({*PRESSURES, "temperature"})
"""Measured now and then, so they stay on show. The others lapse when they are as old as the silence limit."""
OLDEST_OFFERED_SECONDS = 30 * 60
OLDEST_OFFERED_TO_ANYONE_SECONDS = 150
"""The limit when the asker does not say how long the patient has been there."""
_AGE_DOUBT_SECONDS = 2


class _Kept(NamedTuple):
    measurement: Measurement
    measured_at: float
    first_sent: float | None
    """The monitor's time on the report that first carried it."""

    @property
    def began_at(self) -> float:
        return self.measured_at - self.measurement.took

    def is_repeated_by(self, measurement: Measurement, report: Report) -> bool:
        same = (measurement.value, measurement.stamp) == (self.measurement.value, self.measurement.stamp)
        return same and measurement.stamp is not None and (report.stamp is None or report.stamp != self.first_sent)


class Outline(NamedTuple):
    """A state without its numbers."""

    signal: bool
    demo: bool
    shown: tuple[VitalName, ...]


class Bedside:
    def __init__(self, name: str, settings: Monitor) -> None:
        self.name = name
        self.settings = settings
        self._occupancy = OccupancyWatch()
        self.forget()

    def forget(self) -> None:
        self._heard_at: float | None = None
        self._source: str | None = None
        self._patient_id: str | None = None
        self._kept: dict[VitalName, _Kept] = {}
        self._of_earlier_patients: dict[VitalName, _Kept] = {}
        self._ecg = EcgBuffer()
        self._numbers_are_demo = False

    def take(self, report: Report, source: str, now: float) -> list[EcgStrip]:
        """`source` tells devices apart, by their address say. Returns what continues the live ECG."""
        if source != self._source:
            if self._source is not None:
                self._occupancy.someone_else(now)
            # Two devices that were pointed at one port are at two patients, and at triage neither has an id.
            self.forget()
        if report.patient_id and report.patient_id != self._patient_id:
            if self._patient_id is not None:
                self._of_earlier_patients |= self._kept
                self._occupancy.someone_else(now)
            self._patient_id, self._kept, self._ecg = report.patient_id, {}, EcgBuffer()
        self._source, self._heard_at = source, now

        was_sensed, pressure = self._senses_someone(now), self._kept.get("systolic")
        for name in report.unusable:
            self._kept.pop(name, None)
        for name, measurement in report.measurements.items():
            self._keep(name, measurement, report, now)
        self._drop_older_pressures()
        newest = self._kept.get("systolic")
        new_pressure = newest is not None and (pressure is None or newest.measured_at > pressure.measured_at)
        self._occupancy.note(now, was_sensed=was_sensed, is_sensed=self._senses_someone(now), new_pressure=new_pressure)

        if report.measurements:
            self._numbers_are_demo = any(measurement.demo for measurement in report.measurements.values())
        # A monitor in demo mode may flag its numbers and not its waveform.
        blocks = [block._replace(demo=block.demo or self._numbers_are_demo) for block in report.ecg]
        scale = self.settings.ecg_steps_per_mv
        return [strip for block in blocks if (strip := self._ecg.add(scaled(block, scale), now))]

    def heard_ago(self, now: float) -> float | None:
        """None when there is no signal."""
        if self._heard_at is None or now - self._heard_at > self.settings.silent_after_seconds:
            return None
        return now - self._heard_at

    def outline(self, now: float) -> Outline:
        if self.heard_ago(now) is None:
            return Outline(signal=False, demo=False, shown=())
        lapse = self._lapse_seconds
        shown = tuple(name for name, kept in self._kept.items() if name in EPISODIC or now - kept.measured_at <= lapse)
        return Outline(True, any(self._kept[name].measurement.demo for name in shown) or self._ecg.is_demo(now), shown)

    def state(self, now: float) -> MonitorState:
        signal, demo, shown = self.outline(now)
        return MonitorState(
            monitor=self.name,
            signal=signal,
            readings={
                name: Reading(value=kept.measurement.value, age=round(now - kept.measured_at, 3))
                for name, kept in self._kept.items()
                if name in shown
            },
            demo=demo,
            simulator=self.settings.simulator,
            heard_ago=self.heard_ago(now),
        )

    def snapshot(self, request: TakeSnapshot, now: float) -> Snapshot:
        state, simulator, present_for = self.state(now), self.settings.simulator, request.present_for
        oldest = OLDEST_OFFERED_TO_ANYONE_SECONDS if present_for is None else min(present_for, OLDEST_OFFERED_SECONDS)
        offered = {
            name: reading
            for name, reading in state.readings.items()
            if now - self._kept[name].began_at <= oldest and (simulator or not self._kept[name].measurement.demo)
        }
        earlier = tuple(
            name for name in state.readings if present_for is not None and now - self._kept[name].began_at > present_for
        )
        offers_ecg = state.signal and (simulator or not self._ecg.is_demo(now))
        return Snapshot(
            state=state.model_copy(update={"readings": offered}),
            ecg=self._ecg.strip(now, request.ecg_seconds, present_for) if offers_ecg else None,
            occupancy=self._occupancy.read(now, is_sensed=self._senses_someone(now)),
            earlier=earlier,
        )

    def _senses_someone(self, now: float) -> bool:
        current = (kept for name, kept in self._kept.items() if name not in EPISODIC)
        return any(now - kept.measured_at <= self._lapse_seconds for kept in current)

    @property
    def _lapse_seconds(self) -> float:
        # A value stamped in whole seconds can seem a little old on arrival.
        return self.settings.silent_after_seconds + _AGE_DOUBT_SECONDS

    def _keep(self, name: VitalName, measurement: Measurement, report: Report, now: float) -> None:
        kept, earlier = self._kept.get(name), self._of_earlier_patients.get(name)
        new = _Kept(measurement, now - measurement.age, report.stamp)
        if name in EPISODIC and earlier and earlier.is_repeated_by(measurement, report):
            return
        if kept is None:
            self._kept[name] = new
        elif name in EPISODIC and kept.is_repeated_by(measurement, report):
            # A repeat never gets younger, whatever the monitor's clock does.
            self._kept[name] = _Kept(measurement, min(kept.measured_at, new.measured_at), kept.first_sent)
        elif new.measured_at > kept.measured_at - _AGE_DOUBT_SECONDS:
            self._kept[name] = new

    def _drop_older_pressures(self) -> None:
        times = {name: self._kept[name].measured_at for name in PRESSURES if name in self._kept}
        for name, measured_at in times.items():
            if max(times.values()) - measured_at > ONE_CUFF_MEASUREMENT_SECONDS:
                del self._kept[name]
