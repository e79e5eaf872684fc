"""How much room the database's disk has. Saves stop early, since PostgreSQL goes down when its log cannot grow."""

import os
from dataclasses import dataclass
from pathlib import Path

from goldenhour_chassis.config import Config
from goldenhour_chassis.errors import Unavailable

MB = 1_000_000
FEWEST_INODES = 200

TRIED_WHEN_FULL = {"x-tried-when-full": True}
"""In a route's `openapi_extra`: a small change that someone's safety needs, so it may use the last of the room."""


@dataclass(frozen=True)
class Room:
    """In bytes."""

    free: int
    total: int
    floor: int
    """Below it saves are refused."""
    out_of_inodes: bool = False

    @property
    def low(self) -> int:
        """Below it a person is told."""
        return max(2 * self.floor, min(self.total // 10, 4000 * MB))

    @property
    def is_full(self) -> bool:
        return self.free < self.floor or self.out_of_inodes

    @property
    def is_low(self) -> bool:
        return self.free < self.low or self.is_full


def usual_floor(total: int) -> int:
    """Never less than three of PostgreSQL's log files."""
    return min(max(total // 20, 51 * MB), 500 * MB)


def room_in(folder: Path, floor_mb: int | None) -> Room | None:
    """None where it cannot be measured, which must not stop a save."""
    try:
        database = folder / "postgres"  # It may be a link to another disk.
        disk = os.statvfs(database if database.exists() else folder)
    except OSError:
        return None
    if not (total := disk.f_blocks * disk.f_frsize):
        return None
    floor = usual_floor(total) if floor_mb is None else floor_mb * MB
    # Some file systems have no fixed number of inodes, and report none.
    out_of_inodes = disk.f_files > 0 and disk.f_favail < FEWEST_INODES
    return Room(disk.f_bavail * disk.f_frsize, total, floor, out_of_inodes)


def room(config: Config) -> Room | None:
    return room_in(config.data_folder, config.disk_floor_mb) if config.data_folder else None


def is_full(config: Config) -> bool:
    measured = room(config)
    return measured is not None and measured.is_full


def refusal() -> Unavailable:
    """503 and not 507, which tells a client not to repeat the request by itself."""
    detail = "The server's disk is full. Keep the record and send the same request again: it is safe to repeat."
    return Unavailable("disk-full", detail, headers={"Retry-After": "5"})
