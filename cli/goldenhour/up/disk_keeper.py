"""Carries an install through a full disk: gives PostgreSQL a reserve to work in, and mends what the shortage broke."""

import asyncio
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from goldenhour.local.child import Child
from goldenhour.up.console import say
from goldenhour_chassis.disk import MB, Room, room_in

RESERVE_FILE = "reserve"
LARGEST_RESERVE = 64 * MB
LOOK_SECONDS = 0.25
ROOMY_LOOK_SECONDS = 2
ROOMY = 2000 * MB
"""Above the floor: more than an install can write between two looks."""


class DiskKeeper:
    def __init__(self, folder: Path, floor_mb: int | None) -> None:
        self._folder, self._floor_mb = folder, floor_mb
        self._reserve = folder / RESERVE_FILE
        self._full = self._ran_out = False

    def look(self) -> Room | None:
        """The reserve is at most half the floor and goes below that half, so giving it up never lets saves in again."""
        room = room_in(self._folder, self._floor_mb)
        if room is None:
            return None
        size = min(room.floor // 2, LARGEST_RESERVE)
        with suppress(OSError):
            if room.free < room.floor // 2 or room.out_of_inodes:
                self._ran_out = True
                self._reserve.unlink(missing_ok=True)
            elif room.free > room.floor + 2 * size and not self._reserve.exists():
                self._take_reserve(size)
        if room.is_full != self._full:
            self._full = room.is_full
            say(
                f"The disk of {self._folder} is full: saves are refused until {room.floor // MB} MB are free."
                if room.is_full
                else "The disk has room again: saves are accepted."
            )
        return room

    def _take_reserve(self, size: int) -> None:
        descriptor = os.open(self._reserve, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600)
        try:
            with os.fdopen(descriptor, "wb") as file:
                if hasattr(os, "posix_fallocate"):
                    os.posix_fallocate(descriptor, 0, size)
                else:
                    file.write(bytes(size))
        except OSError:
            self._reserve.unlink()
            raise

    async def keep(self, nats: Child, write_again: Callable[[], None]) -> None:
        """Never returns. `write_again` makes up for writes that found no room."""
        room = None
        while True:
            roomy = room and not room.is_full and room.free > room.floor + ROOMY
            await asyncio.sleep(ROOMY_LOOK_SECONDS if roomy else LOOK_SECONDS)
            room = await asyncio.to_thread(self.look)
            write_again()
            if self._ran_out and room and not room.is_full:
                self._ran_out = False
                # JetStream stays off after a failed write, and takes its quota from the room that it finds at start.
                if pid := nats.pid:
                    with suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGTERM)  # Its supervisor starts it again.
