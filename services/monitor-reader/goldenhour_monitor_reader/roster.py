"""Keeps a running feed for each monitor that `admin` lists for this reader."""

import asyncio
import math
import secrets
import time
from contextlib import suppress
from typing import NamedTuple

from pydantic import ValidationError

from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.config import Config
from goldenhour_chassis.loops import forever
from goldenhour_contracts.base import Message
from goldenhour_contracts.monitors import CommandCuff, CuffAnswer, DriverClaim, MonitorState, Snapshot, TakeSnapshot
from goldenhour_contracts.settings import ListMonitors, Monitor, MonitorList, ReloadMonitors
from goldenhour_monitor_reader import memory, metrics
from goldenhour_monitor_reader.feed import HEAD_START_SECONDS, STATE_EVERY_SECONDS, Feed
from goldenhour_monitor_reader.protocols import PROTOCOLS

_ASK_EVERY_SECONDS = 3
_RETRY_SECONDS = 1
_GATHER_SECONDS = 0.1
"""States that are due this close together are told together."""
_CHANGEABLE_WHILE_CONNECTED = {
    "label",
    "encoding",
    "acknowledge",
    "codes",
    "silent_after_seconds",
    "simulator",
    "ecg_steps_per_mv",
}


class _Running(NamedTuple):
    feed: Feed
    link: asyncio.Task[None]


class Roster:
    def __init__(self, bus: Bus, config: Config) -> None:
        self._bus, self._config = bus, config
        self._listed: MonitorList | None = None
        self._elsewhere: dict[tuple[str, str], float] = {}
        """When each bedside computer's monitor last had a signal. One that is dead cannot say so itself."""
        self._replica = secrets.token_hex(6)
        self._own_mark = f'"replica":"{self._replica}"'.encode()
        self._running: dict[tuple[str, str], _Running] = {}
        # Asking and applying are one step, so that an older list never overwrites a newer one.
        self._changing = asyncio.Lock()
        self._closed = False

    async def keep_current(self) -> None:
        await self._bus.client()
        try:
            await self._load()
        except NoAnswer:
            # The monitors that we know carry on.
            await self._recall()
            await asyncio.sleep(_RETRY_SECONDS)
        else:
            await asyncio.sleep(_ASK_EVERY_SECONDS)

    async def reload(self, request: ReloadMonitors, _subject: str) -> Message | None:
        await self._load()
        if request.reader != self._config.reader:
            return None
        # Whoever changed a monitor may connect as soon as we answer.
        with suppress(TimeoutError):
            async with asyncio.timeout(1):
                for feed in self._feeds():
                    await feed.tried.wait()
        return Message()

    async def tell_states(self) -> None:
        """Runs until cancelled, and meanwhile hears what the other replicas tell."""
        site = self._config.reader.partition("/")[0] or "*"
        async with (
            self._bus.listen(MonitorState.subject.format(site=site, monitor="*"), self._overhear),
            self._bus.listen(DriverClaim.subject.format(site=site, monitor="*"), self._hear_claim),
        ):
            while True:
                soonest = min((feed.state_due_at for feed in self._feeds()), default=math.inf)
                await asyncio.sleep(min(max(soonest - time.monotonic(), _GATHER_SECONDS), STATE_EVERY_SECONDS))
                for feed in self._feeds():
                    if feed.state_due_at <= time.monotonic() + _GATHER_SECONDS:
                        await feed.tell_state()
                        await asyncio.sleep(0)

    async def snapshot(self, request: TakeSnapshot, subject: str) -> Snapshot | None:
        site, name = subject.split(".")[-2:]
        if running := self._running.get((site, name)):
            return await running.feed.snapshot(request)
        if self._config.reader or (site, name) in self._elsewhere:
            return None
        # Another replica may have a newer list.
        await asyncio.sleep(4 * HEAD_START_SECONDS)
        return Snapshot(state=MonitorState(monitor=name, signal=False))

    async def command_cuff(self, command: CommandCuff, subject: str) -> CuffAnswer | None:
        site, name = subject.split(".")[-2:]
        running = self._running.get((site, name))
        return await running.feed.command_cuff(command) if running else None

    async def measure(self) -> None:
        for key, heard_at in self._elsewhere.items():
            metrics.SILENT.labels(*key).set(time.monotonic() - heard_at > 3 * STATE_EVERY_SECONDS)
        for feed in self._feeds():
            feed.measure()

    async def close(self) -> None:
        self._closed = True
        for key in list(self._running):
            await self._stop(key)

    def _feeds(self) -> list[Feed]:
        return [running.feed for running in self._running.values()]

    def _overhear(self, subject: str, body: bytes) -> None:
        if self._own_mark in body:
            return
        _, _, site, _, name, _ = subject.split(".")
        with suppress(ValidationError):
            if running := self._running.get((site, name)):
                running.feed.overhear(MonitorState.model_validate_json(body))
            elif (site, name) in self._elsewhere and MonitorState.model_validate_json(body).signal:
                self._elsewhere[site, name] = time.monotonic()

    def _hear_claim(self, subject: str, body: bytes) -> None:
        _, _, site, _, name, _ = subject.split(".")
        if running := self._running.get((site, name)):
            with suppress(ValidationError):
                running.feed.turn.hear(DriverClaim.model_validate_json(body))

    async def _load(self) -> None:
        async with self._changing:
            listed = await self._bus.ask(ListMonitors.subject, ListMonitors(), MonitorList)
            before, own = self._listed, await self._apply(listed)
            if self._config.reader_memory and own != before:
                await asyncio.to_thread(memory.remember, self._config.reader_memory, own)

    async def _recall(self) -> None:
        async with self._changing:
            file = self._config.reader_memory
            if self._listed is None and file and (listed := await asyncio.to_thread(memory.recall, file)):
                await self._apply(listed)

    async def _apply(self, listed: MonitorList) -> MonitorList:
        """Returns this reader's part of the list."""
        wanted = {(each.site, each.name): each for each in listed.monitors if each.reader == self._config.reader}
        others = set() if self._config.reader else {(each.site, each.name) for each in listed.monitors} - set(wanted)
        for site, name in self._elsewhere.keys() - others:
            metrics.SILENT.remove_by_labels({"site": site, "monitor": name})
        self._elsewhere = {key: self._elsewhere.get(key, float("-inf")) for key in others}
        # Ports are freed before any is opened, so two monitors can swap theirs.
        for key, running in list(self._running.items()):
            if key in wanted and _same_link(wanted[key].monitor, running.feed.setting.monitor):
                running.feed.change(wanted[key])
            else:
                await self._stop(key)
        for key, setting in wanted.items():
            if key not in self._running and not self._closed:
                folders = self._config.serial_folder, self._config.monitor_tls_folder
                self._running[key] = _start(Feed(setting, self._bus, self._replica, *folders))
        self._listed = MonitorList(monitors=list(wanted.values()))
        return self._listed

    async def _stop(self, key: tuple[str, str]) -> None:
        if running := self._running.pop(key, None):
            running.link.cancel()
            await asyncio.wait([running.link])
            await running.feed.retire()


def _start(feed: Feed) -> _Running:
    async def hold_link() -> None:
        protocol = feed.setting.monitor.protocol
        if protocol == "hl7":
            await PROTOCOLS[protocol](feed)
        else:
            await feed.turn.take(lambda: PROTOCOLS[protocol](feed))
        await asyncio.sleep(_RETRY_SECONDS)

    return _Running(feed, asyncio.create_task(forever(f"monitor {feed.setting.site}/{feed.setting.name}", hold_link)))


def _same_link(one: Monitor, other: Monitor) -> bool:
    return one == other or all(
        value == getattr(other, name) for name, value in one if name not in _CHANGEABLE_WHILE_CONNECTED
    )
