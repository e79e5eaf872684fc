"""What a data folder says about its backups, for `goldenhour doctor` and the alerts."""

import json
import os
from datetime import UTC, datetime
from pathlib import Path

from goldenhour.data_folder import DataFolder
from goldenhour.private_files import write_private

LAST, SCHEDULE = "last-backup.json", "backup-schedule.json"


def _write(folder: DataFolder, name: str, content: dict[str, object]) -> None:
    write_private(folder.path / name, json.dumps(content, indent=2))
    if os.geteuid() == 0:  # Root may back up another user's install, which must still be able to read this.
        owner = (folder.path / "secrets.json").stat()
        os.chown(folder.path / name, owner.st_uid, owner.st_gid, follow_symlinks=False)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def note_backup(folder: DataFolder, file: Path, size: int) -> None:
    _write(folder, LAST, {"finished_at": _now(), "file": str(file), "bytes": size})


def note_failure(folder: DataFolder, error: str) -> None:
    try:
        last = dict(json.loads((folder.path / LAST).read_bytes()))
    except (OSError, ValueError, TypeError):
        last = {}
    _write(folder, LAST, {**last, "failed_at": _now(), "error": error})


def note_schedule(folder: DataFolder, every_seconds: int, into: Path) -> None:
    _write(folder, SCHEDULE, {"every_seconds": every_seconds, "folder": str(into)})


def note_no_schedule(folder: DataFolder) -> None:
    (folder.path / SCHEDULE).unlink(missing_ok=True)
