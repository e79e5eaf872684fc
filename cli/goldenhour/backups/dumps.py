"""Runs pg_dump and pg_restore through pipes, so that no unencrypted copy is ever on a disk."""

import asyncio
import os
import subprocess
from collections.abc import AsyncIterator, Callable, Iterable
from contextlib import asynccontextmanager, suppress
from urllib.parse import unquote, urlsplit

from goldenhour.backups.archive import PIECE
from goldenhour.local.binaries import PostgresBinaries
from goldenhour.refusal import Refusal


@asynccontextmanager
async def _running(
    binaries: PostgresBinaries, program: str, url: str, *arguments: str
) -> AsyncIterator[asyncio.subprocess.Process]:
    environment = {"PATH": os.defpath, "LC_ALL": "C"}
    if url:  # Any user can read a command line, so the password goes in the environment.
        parts = urlsplit(url)
        environment["PGPASSWORD"] = unquote(parts.password or "")
        public = parts._replace(netloc=f"{parts.username}@{parts.hostname}:{parts.port}")
        arguments = (*arguments, "--no-password", f"--dbname={public.geturl()}")
    pipes = subprocess.PIPE
    process = await asyncio.create_subprocess_exec(
        binaries.folder / program, *arguments, stdin=pipes, stdout=pipes, stderr=pipes, env=environment, limit=PIECE
    )
    assert process.stderr
    complaints = asyncio.create_task(process.stderr.read())
    try:
        yield process
        if await process.wait() != 0:
            # Only its first line: the next ones can quote a row.
            said = (await complaints).decode(errors="replace").partition("\n")[0]
            raise Refusal(said or f"{program} was stopped.")
    finally:
        complaints.cancel()
        if process.returncode is None:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()


async def dump(binaries: PostgresBinaries, url: str, take: Callable[[bytes], None]) -> None:
    """Every schema in one snapshot, which holds up no save."""
    options = ("--format=custom", "--compress=1", "--no-unlogged-table-data", "--lock-wait-timeout=60s")
    async with _running(binaries, "pg_dump", url, *options) as process:
        assert process.stdout
        while piece := await process.stdout.read(PIECE):
            take(piece)


async def _feed(process: asyncio.subprocess.Process, pieces: Iterable[bytes]) -> None:
    assert process.stdin
    with suppress(ConnectionError):  # It has ended, and its status says how.
        for piece in pieces:
            if process.stdin.is_closing():
                break
            process.stdin.write(piece)
            await process.stdin.drain()
    process.stdin.close()


async def read_through(binaries: PostgresBinaries, pieces: Iterable[bytes]) -> None:
    """Unpacks every row, and keeps none."""
    async with _running(binaries, "pg_restore", "", f"--file={os.devnull}") as process:
        await _feed(process, pieces)


async def load(binaries: PostgresBinaries, url: str, pieces: Iterable[bytes]) -> None:
    async with _running(binaries, "pg_restore", url, "--single-transaction") as process:
        await _feed(process, pieces)
