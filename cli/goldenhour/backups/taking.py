"""Takes a backup. The file gets its name only once it is on the disk and has been read back."""

import os
import shutil
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import asyncpg

from goldenhour.backups import dumps
from goldenhour.backups.archive import KEPT, MAGIC, Manifest, Reader, Writer
from goldenhour.data_folder import DataFolder
from goldenhour.local.binaries import PostgresBinaries, find_postgres
from goldenhour.local.postgres import PostgresServer, stored_version
from goldenhour.private_files import sync_folder
from goldenhour.refusal import Refusal
from goldenhour_chassis.stored_format import newest_in

SPARE_BYTES = 500_000_000
"""A backup on the database's own disk must never be what stops a save."""


async def take_backup(folder: DataFolder, file: Path, passphrase: bytes | None) -> Manifest:
    folder.secrets()
    major, kind = stored_version(folder.postgres), folder.kind
    if major is None or kind is None:
        raise Refusal(f"{folder.path} has no database to back up.")
    _check_target(folder, file)
    binaries = await find_postgres(major)
    async with _database(folder, binaries) as url:
        try:
            stored_format = await newest_in(url)
            connection = await asyncpg.connect(url, timeout=30)
            try:
                ((now, roles),) = await connection.fetch(
                    "select now(), array(select rolname from pg_roles where rolname !~ '^pg_')"
                )
            finally:
                connection.terminate()
        except (OSError, asyncpg.PostgresError, asyncpg.InterfaceError) as error:
            raise Refusal(f"The install's database does not answer ({type(error).__name__}): try again.") from None
        manifest = Manifest(
            taken_at=now, stored_format=stored_format, postgres=major, kind=kind, roles=roles, files=_files(folder)
        )
        await _write(folder, file, manifest, passphrase, binaries, url)
    return manifest


def _check_target(folder: DataFolder, file: Path) -> None:
    if not file.parent.is_dir():
        raise Refusal(f"There is no folder {file.parent} to write the backup in.")
    if any(file.is_relative_to(own) for own in (folder.postgres, folder.nats, *(folder.path / it for it in KEPT))):
        raise Refusal(f"{file} lies among the install's own files: choose another place.")
    if file.is_file():
        with file.open("rb") as existing:
            if existing.read(len(MAGIC)) in (MAGIC, b""):
                return
    if file.exists():
        raise Refusal(f"{file} exists and is not a Goldenhour backup: choose another name.")


def _files(folder: DataFolder) -> dict[str, bytes]:
    paths = (path for name in KEPT for path in (folder.path / name, *(folder.path / name).rglob("[!.]*")))
    return {path.relative_to(folder.path).as_posix(): path.read_bytes() for path in paths if path.is_file()}


@asynccontextmanager
async def _database(folder: DataFolder, binaries: PostgresBinaries) -> AsyncIterator[str]:
    """The running install's, or a stopped one's, started alone for as long as it takes."""
    server = PostgresServer(binaries, folder.postgres, folder.secrets().postgres_password)
    if folder.running():
        try:
            server.port = int((folder.postgres / "postmaster.pid").read_text().splitlines()[3])
        except (FileNotFoundError, IndexError, ValueError):
            raise Refusal("The install's database is restarting: try again.") from None
        yield server.url()
        return
    with folder.held(busy=f"{folder.path} is starting, stopping or being backed up: try again."):
        try:
            await server.start(may_move=True)
            yield server.url()
        finally:
            await server.stop()


async def _write(
    folder: DataFolder, file: Path, manifest: Manifest, passphrase: bytes | None, binaries: PostgresBinaries, url: str
) -> None:
    descriptor, draft = tempfile.mkstemp(dir=file.parent, prefix=f".{file.name}.", suffix=".partial")
    try:
        with os.fdopen(descriptor, "w+b") as out:
            writer = Writer(out, manifest, passphrase)
            shares_disk = os.fstat(descriptor).st_dev == folder.postgres.stat().st_dev

            def take(piece: bytes) -> None:
                if shares_disk and shutil.disk_usage(file.parent).free < SPARE_BYTES:
                    raise Refusal(f"A backup in {file.parent} would leave the database under 500 MB: use another disk.")
                writer.write(piece)

            await dumps.dump(binaries, url, take)
            writer.finish()
            out.flush()
            os.fsync(descriptor)
            if hasattr(os, "posix_fadvise"):  # so that what is read back comes from the disk
                os.posix_fadvise(descriptor, 0, 0, os.POSIX_FADV_DONTNEED)
            await dumps.read_through(binaries, Reader(out, file, passphrase).dump())
        Path(draft).replace(file)  # noqa: ASYNC240
    except OSError as error:
        raise Refusal(f"{file} could not be written ({error.strerror}).") from None
    finally:
        Path(draft).unlink(missing_ok=True)  # noqa: ASYNC240
    sync_folder(file.parent)
