"""`up`'s own backups. Each runs as a process of its own, so that it takes nothing from the services' event loop."""

import asyncio
import hashlib
import os
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from goldenhour.backups import status
from goldenhour.backups.passphrase import read_passphrase
from goldenhour.data_folder import DataFolder
from goldenhour.refusal import Refusal

DEFAULT_EVERY, DEFAULT_KEEP = "1h", 48
RETRY_SECONDS = 300
LONGEST_SECONDS = 6 * 3600
"""A backup that hangs, as on a lost network drive, must come to count as failed."""
_UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86400}
_STAMP = "%Y%m%dT%H%M%SZ"


@dataclass(frozen=True)
class Schedule:
    into: Path
    every_seconds: int
    keep: int
    passphrase_file: Path | None

    @classmethod
    def of(
        cls, into: Path | None, every: str | None, keep: int | None, passphrase_file: Path | None
    ) -> "Schedule | None":
        if into is None:
            if every or keep:
                raise Refusal("A schedule of backups needs their folder: give --backup-dir.")
            return None
        if not (found := re.fullmatch(r"([1-9][0-9]{0,5})([smhd])", every or DEFAULT_EVERY)):
            raise Refusal("--backup-every takes a number and s, m, h or d, as in 15m or 6h.")
        read_passphrase(passphrase_file, for_writing=True)
        return cls(into.resolve(), int(found[1]) * _UNITS[found[2]], keep or DEFAULT_KEEP, passphrase_file)

    def announcement(self) -> str:
        size, unit = max((size, unit) for unit, size in _UNITS.items() if self.every_seconds % size == 0)
        return f"A backup goes to {self.into} every {self.every_seconds // size}{unit}; the newest {self.keep} stay."


class Scheduler:
    def __init__(self, schedule: Schedule, folder: DataFolder, say: Callable[[str], None]) -> None:
        self._schedule, self._folder, self._say = schedule, folder, say
        # Installs may share a folder, and each removes only its own.
        self._prefix = f"goldenhour-{hashlib.sha256(folder.secrets().verify_key.encode()).hexdigest()[:8]}-"

    async def run(self) -> None:
        """No failure ends it: a lost backup disk must not stop an emergency department."""
        every, clock = self._schedule.every_seconds, asyncio.get_running_loop().time
        with suppress(OSError):
            status.note_schedule(self._folder, every, self._schedule.into)
            if kept := await asyncio.to_thread(self._kept):
                await asyncio.sleep(min(every, every - (datetime.now(UTC) - max(kept)).total_seconds()))
        while True:
            started = clock()
            if error := await self._attempt():
                self._say(f"WARNING: the scheduled backup failed. {error}")
                with suppress(OSError):
                    status.note_failure(self._folder, error)
            await asyncio.sleep(min(every, RETRY_SECONDS) if error else max(1, started + every - clock()))

    async def _attempt(self) -> str | None:
        file = self._schedule.into / f"{self._prefix}{datetime.now(UTC):{_STAMP}}.backup"
        try:
            async with asyncio.timeout(LONGEST_SECONDS):
                await asyncio.to_thread(self._prepare)
                if error := await self._back_up(file):
                    return error
                await asyncio.to_thread(self._prune, file)
        except TimeoutError:
            return "It did not end in time."
        except OSError as failure:
            return f"Cannot use {failure.filename or self._schedule.into}: {failure.strerror}."
        return None

    async def _back_up(self, file: Path) -> str | None:
        secret = ["--passphrase-file", str(it)] if (it := self._schedule.passphrase_file) else []
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-m", "goldenhour", "backup", "--data", str(self._folder.path), *secret, str(file)),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        try:
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, process.pid, 10)
            said = (await process.communicate())[1].decode(errors="replace").strip().rpartition("\n")[2]
        finally:
            if process.returncode is None:
                with suppress(ProcessLookupError, TimeoutError):
                    process.terminate()
                    await asyncio.wait_for(process.wait(), 10)
        return None if process.returncode == 0 else said or f"It ended with status {process.returncode}."

    def _kept(self) -> dict[datetime, Path]:
        kept = {}
        for path in self._schedule.into.glob(f"{self._prefix}*.backup"):
            with suppress(ValueError):  # A copy under another name is somebody's own.
                kept[datetime.strptime(path.stem.removeprefix(self._prefix), _STAMP).replace(tzinfo=UTC)] = path
        return kept

    def _prepare(self) -> None:
        self._schedule.into.mkdir(mode=0o700, parents=True, exist_ok=True)
        for killed in self._schedule.into.glob(f".{self._prefix}*.partial"):
            killed.unlink(missing_ok=True)

    def _prune(self, newest: Path) -> None:
        """Only after a good backup, and never that one, whatever the clock has done."""
        others = [path for _, path in sorted(self._kept().items(), reverse=True) if path != newest]
        for path in others[self._schedule.keep - 1 :]:
            path.unlink(missing_ok=True)
