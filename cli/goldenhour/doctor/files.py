"""The data folder: whether it is whole, private, and of a format that this release opens."""

import os
import shlex
import stat
from collections.abc import Iterator
from pathlib import Path

from goldenhour.data_folder import DataFolder
from goldenhour.doctor.findings import Finding
from goldenhour.local.postgres import stored_version
from goldenhour.refusal import Refusal
from goldenhour.up import folder_format

RESTORE = "Restore a backup into a new folder."


def check_presence(folder: DataFolder) -> Iterator[Finding]:
    """With any finding here, nothing else can be checked."""
    names = {path.name for path in folder.path.iterdir()} if folder.path.is_dir() else set()
    if not names & {"secrets.json", "postgres", "kind"}:
        yield Finding("fault", "no-install", f"There is no install in {folder.path}.", "Name its folder with --data.")


def _is_open(path: Path) -> bool:
    return path.exists() and bool(path.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO))


def _chmod(mode: str, path: Path) -> str:
    return f"Run: chmod {mode} {shlex.quote(str(path))}"


def check_folder(folder: DataFolder) -> Iterator[Finding]:
    path = folder.path
    if os.statvfs(path).f_flag & os.ST_RDONLY:
        yield Finding("fault", "folder-read-only", f"{path} is mounted read-only.", "Check the disk, and remount it.")
    elif path.stat().st_mode & stat.S_IWOTH:
        yield Finding("fault", "folder-open", f"Any user may change {path}.", _chmod("700", path))
    elif _is_open(path):
        yield Finding("warning", "folder-open", f"Other users may look into {path}.", _chmod("700", path))
    else:
        yield Finding("ok", "folder", f"{path} is private.")


def check_secrets(folder: DataFolder) -> Iterator[Finding]:
    file = folder.path / "secrets.json"
    if not file.exists():
        yield Finding("fault", "secrets-missing", f"{file} is missing, and the database needs it.", RESTORE)
        return
    try:
        folder.secrets()
    except Refusal as refusal:
        yield Finding("fault", "secrets-unreadable", str(refusal))
        return
    private = [file, folder.path / "run.json", folder.nats / "nats.conf", *sorted(folder.tls.glob("*-private.pem"))]
    exposed = [path for path in private if _is_open(path)]
    for path in exposed:
        yield Finding("fault", "secrets-open", f"{path} holds a secret, and is open to others.", _chmod("600", path))
    if not exposed:
        yield Finding("ok", "secrets", "Only their owner can read the secrets.")


def check_format(folder: DataFolder) -> Iterator[Finding]:
    try:
        folder_format.check_folder(folder)
    except Refusal as refusal:
        yield Finding("fault", "format-newer", str(refusal))
        return
    try:
        major = stored_version(folder.postgres)
    except Refusal as refusal:
        yield Finding("fault", "database-damaged", str(refusal))
        return
    if major is None:
        remedy = RESTORE if folder.kind else "Start `goldenhour up` to make it."
        yield Finding("fault", "database-missing", f"{folder.postgres} is missing.", remedy)
    elif not (folder.postgres / "global" / "pg_control").exists():
        yield Finding("fault", "database-damaged", f"{folder.postgres} has lost its control file.", RESTORE)
    else:
        yield Finding("ok", "format", f"The folder is not marked by a newer release. It needs PostgreSQL {major}.")
