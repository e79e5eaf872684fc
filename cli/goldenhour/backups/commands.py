"""`goldenhour backup`, `restore` and `mark-restored`, and the flags of `up`'s schedule."""

import os
import shlex
from collections.abc import Coroutine
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from goldenhour import catalogue
from goldenhour.backups.passphrase import read_passphrase
from goldenhour.refusal import Refusal

app = typer.Typer()

_PASSPHRASE = "Holds the passphrase. Default: GOLDENHOUR_BACKUP_PASSPHRASE, else no encryption."
PassphraseFile = Annotated[
    Path | None, Option(metavar="FILE", envvar="GOLDENHOUR_BACKUP_PASSPHRASE_FILE", help=_PASSPHRASE)
]
BackupDir = Annotated[
    Path | None, Option(metavar="DIR", envvar="GOLDENHOUR_BACKUP_DIR", help="Back up into this folder on a schedule.")
]
BackupEvery = Annotated[
    str | None, Option(metavar="SPAN", envvar="GOLDENHOUR_BACKUP_EVERY", help="Such as 15m or 6h. Default 1h.")
]
BackupKeep = Annotated[
    int | None, Option(min=1, metavar="N", envvar="GOLDENHOUR_BACKUP_KEEP", help="How many stay. Default 48.")
]
Data = Annotated[Path, Option(metavar="DIR", help="The data folder.")]
File = Annotated[Path, Argument(metavar="FILE")]


def _run(work: Coroutine[Any, Any, int]) -> None:
    from goldenhour.lifetime import run_until_stopped

    if run_until_stopped(work, status_if_stopped=1):
        raise Refusal("It was stopped before it had finished.")


@app.command()
def backup(file: File, data: Data = Path(".goldenhour"), passphrase_file: PassphraseFile = None) -> None:
    """Back up an install, running or stopped, into one file that holds its records and its keys."""
    from goldenhour.backups import status
    from goldenhour.backups.report import moment
    from goldenhour.backups.taking import take_backup
    from goldenhour.data_folder import DataFolder
    from goldenhour.up.console import say

    folder, file, passphrase = DataFolder(data), file.resolve(), read_passphrase(passphrase_file, for_writing=True)

    async def work() -> int:
        manifest = await take_backup(folder, file, passphrase)
        size = file.stat().st_size
        say(
            f"Backed up all that was saved before {moment(manifest.taken_at)} to {file} ({size / 1e6:.1f} MB).",
            "It is encrypted, and nothing can be restored from it without the passphrase."
            if passphrase
            else "It is not encrypted, and holds every patient's data and the install's keys. Only its owner may read "
            "it (mode 0600): keep it so, or encrypt it with --passphrase-file.",
        )
        try:
            status.note_backup(folder, file, size)
        except OSError as error:  # A full data disk is just when a backup matters.
            say(f"The backup is whole, but {status.LAST} could not be written ({error.strerror}).")
        return 0

    _run(work())


@app.command()
def restore(file: File, data: Data = Path(".goldenhour"), passphrase_file: PassphraseFile = None) -> None:
    """Restore a backup into an empty or new folder. Its deliveries stay paused until someone resumes them."""
    from goldenhour.backups import report, restoring
    from goldenhour.backups.archive import Reader
    from goldenhour.data_folder import DataFolder
    from goldenhour.up.console import say

    folder, passphrase = DataFolder(data), read_passphrase(passphrase_file, for_writing=False)
    restoring.check_empty(folder)

    async def work(opened: Reader) -> int:
        paused = await restoring.restore(folder, opened)
        say(
            f"Restored {file} into {folder.path}.",
            *(
                ["The backup was not encrypted, so the passphrase proved nothing."]
                if passphrase and not opened.encrypted
                else []
            ),
            *report.after_restore(opened.manifest.taken_at, paused),
            "",
            f"Start it with the flags that it had: goldenhour up --data {shlex.quote(str(folder.path))}",
        )
        return 0

    if file.exists() and not file.is_file():
        raise Refusal(f"{file} is not a Goldenhour backup.")
    with file.open("rb") as stored:
        _run(work(Reader(stored, file, passphrase)))


@app.command("mark-restored")
def mark_restored(
    backup_time: Annotated[str, Option(metavar="TIME", help="Of the backup, as in 2027-01-02T09:00:00Z.")],
) -> None:
    """Pause deliveries in a PostgreSQL that you restored yourself, as `restore` does. No service may be running.

    GOLDENHOUR_DATABASE_URL must sign in as a superuser.
    """
    import asyncpg

    from goldenhour.backups import report
    from goldenhour.backups.settling import settle
    from goldenhour.up.console import say
    from goldenhour_chassis.stored_format import NewerFormat

    try:
        backup_at = datetime.fromisoformat(backup_time)
    except ValueError:
        backup_at = None
    if backup_at is None or backup_at.tzinfo is None or backup_at > datetime.now(UTC):
        raise Refusal("--backup-time takes a past time with its zone, as in 2027-01-02T09:00:00Z.")
    if not (url := os.environ.get("GOLDENHOUR_DATABASE_URL")):
        raise Refusal("GOLDENHOUR_DATABASE_URL is not set.")

    async def work(backup_at: datetime, url: str) -> int:
        try:
            connection = await asyncpg.connect(url, timeout=30)
            try:
                running = await connection.fetchval(
                    """select min(application_name) from pg_stat_activity
                       where datname = current_database() and application_name like 'goldenhour %'"""
                )
            finally:
                connection.terminate()
            if running:
                raise Refusal(f"Stop every service first: {running} is using the database.")
            paused = await settle(url, catalogue.load(catalogue.WITH_DATABASE), backup_at)
        except NewerFormat as newer:
            raise Refusal(str(newer)) from None
        except (OSError, asyncpg.PostgresError, asyncpg.InterfaceError) as error:
            raise Refusal(f"The database could not be used ({type(error).__name__}): mend that, and repeat.") from None
        say(*report.after_restore(backup_at, paused), "", "Empty NATS's storage before you start any service.")
        return 0

    _run(work(backup_at, url))
