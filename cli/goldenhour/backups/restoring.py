"""Restores a backup into an empty folder. The database gets its name last, so `up` never starts on half of one."""

import asyncio
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import asyncpg

from goldenhour import catalogue
from goldenhour.backups import dumps
from goldenhour.backups.archive import KEPT, Reader
from goldenhour.backups.settling import Paused, settle
from goldenhour.data_folder import DataFolder
from goldenhour.isolation.roles import create_roles
from goldenhour.lifetime import to_the_end
from goldenhour.local.binaries import PostgresBinaries, find_postgres
from goldenhour.local.postgres import PostgresServer
from goldenhour.private_files import sync_folder, write_private
from goldenhour.refusal import Refusal
from goldenhour_chassis.stored_format import FORMAT

_DRAFT = ".restoring"
_HARMLESS = {"up.lock", "lost+found"}
_WRITTEN = (*KEPT, "kind", _DRAFT)


def check_empty(folder: DataFolder) -> None:
    """What an interrupted restore has left counts as empty."""
    names = {path.name for path in folder.path.iterdir()} - _HARMLESS if folder.path.exists() else set()
    if names and not (_DRAFT in names and {name for name in names if name[0] != "."} <= set(_WRITTEN)):
        raise Refusal(f"{folder.path} is not empty: restore into a new folder, or move this one aside first.")


async def restore(folder: DataFolder, backup: Reader) -> list[Paused]:
    manifest = backup.manifest
    if manifest.stored_format > FORMAT:
        raise Refusal(
            f"The backup has format {manifest.stored_format}, and this Goldenhour reads formats up to {FORMAT}: "
            "restore it with the newer release."
        )
    binaries = await find_postgres()
    if binaries.major < manifest.postgres:
        binaries = await find_postgres(manifest.postgres)
    with _undone_on_failure(folder) as draft:
        folder.settle_kind(manifest.kind)  # From here on, `up` misses the database instead of making a new one.
        for name, content in manifest.files.items():
            (folder.path / name).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_private(folder.path / name, content)
        paused = await _build(draft / "postgres", binaries, folder.secrets().postgres_password, backup)
        (draft / "postgres").rename(folder.postgres)
        sync_folder(folder.path)
    return paused


@contextmanager
def _undone_on_failure(folder: DataFolder) -> Iterator[Path]:
    is_new, draft = not folder.path.exists(), folder.path / _DRAFT
    with folder.held():
        check_empty(folder)
        _remove(folder, *KEPT, "kind")
        draft.mkdir(mode=0o700, exist_ok=True)
        try:
            yield draft
        except BaseException:
            _remove(folder, *_WRITTEN, "up.lock")
            if is_new:
                with suppress(OSError):
                    folder.path.rmdir()
            raise
        _remove(folder, _DRAFT)


def _remove(folder: DataFolder, *names: str) -> None:
    for path in (folder.path / name for name in names):
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


async def _build(place: Path, binaries: PostgresBinaries, password: str, backup: Reader) -> list[Paused]:
    server = PostgresServer(binaries, place, password)
    await server.stop()  # one that a killed restore has left running
    shutil.rmtree(place, ignore_errors=True)
    importing = asyncio.create_task(asyncio.to_thread(catalogue.load, catalogue.WITH_DATABASE))
    starting = asyncio.create_task(server.start(may_move=True))

    async def stop() -> None:
        await asyncio.wait([starting, importing])  # initdb cannot be interrupted
        await server.stop()

    try:
        try:
            await asyncio.shield(starting)
        except Refusal:
            last_words = server.log.read_text(errors="replace").strip().rpartition("\n")[2] if server.log else ""
            raise Refusal(f"PostgreSQL could not make the new database: {last_words}") from None
        connection = await asyncpg.connect(server.url())
        try:
            for (statement,) in await connection.fetch(
                """select format('create role %I', name) from unnest($1::text[]) name
                   where name not in (select rolname from pg_roles)""",
                backup.manifest.roles,
            ):
                await connection.execute(statement)
            await dumps.load(binaries, server.url(), backup.dump())
            await connection.execute("analyze")
        finally:
            connection.terminate()
        await create_roles(server.url(), password)
        return await settle(server.url(), await asyncio.shield(importing), backup.manifest.taken_at)
    except asyncpg.PostgresError as error:
        raise Refusal(f"The database could not be restored ({type(error).__name__}).") from None
    finally:
        await to_the_end(stop())
