"""One monitor in one replica: takes reports from a protocol, and speaks for the monitor on the bus."""

import asyncio
import time
from pathlib import Path

from prometheus_client import Counter

from goldenhour_chassis.bus import Bus
from goldenhour_chassis.logs import log
from goldenhour_contracts.monitors import (
    CommandCuff,
    CuffAnswer,
    DriverClaim,
    MonitorState,
    MonitorWave,
    Snapshot,
    TakeSnapshot,
)
from goldenhour_contracts.settings import SiteMonitor
from goldenhour_formats.hl7.report import Report
from goldenhour_monitor_reader import metrics
from goldenhour_monitor_reader.bedside import Bedside, Outline
from goldenhour_monitor_reader.cuff import Cuff
from goldenhour_monitor_reader.turns import Turn

STATE_EVERY_SECONDS = 2
HEAD_START_SECONDS = 0.25
"""The asker takes the first answer, so a replica without the connection lets the others go first."""
_OTHER_REPLICA_GONE_SECONDS = 3 * STATE_EVERY_SECONDS
_BUS_DELAY_SECONDS = 2


class Feed:
    def __init__(self, setting: SiteMonitor, bus: Bus, replica: str, serial_folder: Path, tls_folder: Path) -> None:
        self.setting = setting
        self.serial_folder = serial_folder
        self.tls_folder = tls_folder
        self.turn = Turn(bus, DriverClaim.subject.format(site=setting.site, monitor=setting.name), replica)
        self.cuff: Cuff | None = None
        """Set by a protocol that commands one, while it is connected."""
        self.reported_at = 0.0
        self.state_due_at = time.monotonic() + STATE_EVERY_SECONDS
        """When the state is to be told again, unless a report tells it sooner."""
        self.connections = 0
        """Kept current by the protocol."""
        self.tried = asyncio.Event()
        """Set once the link has come up or failed for the first time."""
        self._bus = bus
        self._replica = replica
        self._bedside = Bedside(setting.name, setting.monitor)
        self._labels = {"site": setting.site, "monitor": setting.name}
        self._state_subject = MonitorState.subject.format(**self._labels)
        self._wave_subject = MonitorWave.subject.format(**self._labels)
        self._counters: dict[str, Counter] = {}
        self._fault: str | None = None
        self._other_speaks_until = 0.0
        self._told: Outline | None = None

    def change(self, setting: SiteMonitor) -> None:
        new, old = setting.monitor, self.setting.monitor
        if (new.codes, new.ecg_steps_per_mv) != (old.codes, old.ecg_steps_per_mv):
            self._bedside.forget()
        self.setting, self._bedside.settings = setting, setting.monitor

    def link_up(self) -> None:
        if self._fault:
            log.info("a monitor's link is up again", **self._labels)
        self._fault = None
        self.tried.set()

    def link_down(self, fault: str, cause: str) -> None:
        if fault != self._fault:
            log.warning("a monitor's link is down, and will be tried again", fault=fault, cause=cause, **self._labels)
        self._fault = fault
        self.tried.set()

    def count(self, outcome: str) -> None:
        if outcome not in self._counters:
            self._counters[outcome] = metrics.MESSAGES.labels(outcome=outcome, **self._labels)
        self._counters[outcome].inc()

    async def take(self, report: Report, source: str = "") -> None:
        self.reported_at = time.monotonic()
        strips = self._bedside.take(report, source, self.reported_at)
        if report.further_patients:
            metrics.FURTHER_PATIENTS.labels(**self._labels).inc(report.further_patients)
        # ECG blocks come several times a second, and mostly change nothing that the state shows.
        if not report.ecg or report.measurements or self._bedside.outline(self.reported_at) != self._told:
            await self._tell(self._state())
        for strip in strips:
            wave = MonitorWave(monitor=self.setting.name, ecg=strip)
            await self._bus.tell(self._wave_subject, wave)

    async def lose_signal(self) -> None:
        """For a line that has closed: whatever is plugged in next may be at another patient."""
        self._bedside.forget()
        await self.tell_state()

    async def command_cuff(self, command: CommandCuff) -> CuffAnswer | None:
        if self.cuff is None:
            return None
        answer = self.cuff.obey(command, time.monotonic())
        log.info(
            "the cuff was commanded", mode=command.start and command.start.mode, **answer.model_dump(), **self._labels
        )
        await self.tell_state()
        return answer

    async def tell_state(self) -> None:
        state, self.state_due_at = self._state(), time.monotonic() + STATE_EVERY_SECONDS
        if state.signal or not self._other_speaks():
            await self._tell(state)

    def overhear(self, state: MonitorState) -> None:
        """Gives way to a replica that has heard the monitor more recently."""
        if state.replica == self._replica or state.heard_ago is None:
            return
        now = time.monotonic()
        self._other_speaks_until = now + _OTHER_REPLICA_GONE_SECONDS
        mine = self._bedside.heard_ago(now)
        # A connection can look open long after the monitor has left it, so having one only earns a margin.
        if mine is None or mine > state.heard_ago + (_BUS_DELAY_SECONDS if self.connections else 0):
            self._bedside.forget()

    async def snapshot(self, request: TakeSnapshot) -> Snapshot:
        if self._bedside.heard_ago(time.monotonic()) is None:
            await asyncio.sleep(HEAD_START_SECONDS * (4 if self._other_speaks() else 1))
        elif not self.connections:
            await asyncio.sleep(HEAD_START_SECONDS / 2)
        snapshot = self._bedside.snapshot(request, time.monotonic())
        return snapshot.model_copy(update={"state": self._signed(snapshot.state)})

    def measure(self) -> None:
        silent = self._bedside.heard_ago(time.monotonic()) is None and not self._other_speaks()
        metrics.SILENT.labels(**self._labels).set(silent)
        listening = self.setting.monitor.protocol == "hl7" and self.tried.is_set() and self._fault is None
        metrics.LINK_UP.labels(**self._labels).set(listening or self.connections > 0)

    async def retire(self) -> None:
        """Leaves no last value on a tablet, and no gauge to alert on."""
        await self.lose_signal()
        for gauge in (metrics.SILENT, metrics.LINK_UP):
            gauge.remove_by_labels(self._labels)

    def _other_speaks(self) -> bool:
        return time.monotonic() < self._other_speaks_until

    def _state(self) -> MonitorState:
        return self._signed(self._bedside.state(time.monotonic()))

    def _signed(self, state: MonitorState) -> MonitorState:
        cuff = self.cuff.state(time.monotonic()) if self.cuff and state.signal else None
        return state.model_copy(update={"replica": self._replica, "fault": self._fault, "cuff": cuff})

    async def _tell(self, state: MonitorState) -> None:
        self._told = Outline(state.signal, state.demo, tuple(state.readings))
        self.state_due_at = time.monotonic() + STATE_EVERY_SECONDS
        await self._bus.tell(self._state_subject, state)
