"""Commands run on the server: `scp` to receive a file, and `mv` where the account has a shell."""

import asyncio
import posixpath
from functools import partial
from shlex import quote
from typing import Any, Literal

import asyncssh

from goldenhour_his_exporter.ssh.steps import CommandFailed

_MOST_OUTPUT = 4096
_HAS_MV = "goldenhour-found-mv"

Commands = Literal["shell", "only-scp", "other"]


async def _start(
    connection: asyncssh.SSHClientConnection, command: str, **options: Any
) -> "asyncssh.SSHClientProcess[bytes]":
    """A busy OpenSSH still counts sessions that have ended, and refuses a new one for a moment."""
    start = partial(connection.create_process, command, encoding=None, stderr=asyncssh.STDOUT, **options)
    for pause in (0.1, 0.3, 1):
        try:
            return await start()
        except asyncssh.ChannelOpenError as refusal:
            if refusal.code not in (asyncssh.OPEN_CONNECT_FAILED, asyncssh.OPEN_ADMINISTRATIVELY_PROHIBITED):
                raise
        await asyncio.sleep(pause)
    return await start()


async def scp_write(connection: asyncssh.SSHClientConnection, path: str, content: bytes) -> None:
    """Speaks the sender's side of SCP itself, since `asyncssh.scp` would need the card in a file on our disk."""
    process = await _start(connection, f"scp -t {quote(path)}")
    await _expect_ok(process.stdout)
    process.stdin.write(f"C0644 {len(content)} {posixpath.basename(path)}\n".encode())
    await _expect_ok(process.stdout)
    process.stdin.write(content + b"\0")
    await _expect_ok(process.stdout)
    # Some servers close the file only when the command ends.
    process.stdin.write_eof()
    await process.wait_closed()
    if process.returncode:
        raise CommandFailed(f"scp ended with status {process.returncode}")


async def scp_open_folder(connection: asyncssh.SSHClientConnection, path: str) -> None:
    """Starts an upload into a folder, and ends it before naming a file."""
    process = await _start(connection, f"scp -d -t {quote(path)}")
    await _expect_ok(process.stdout)
    process.close()


async def may_write(connection: asyncssh.SSHClientConnection, folder: str) -> bool:
    status, _ = await _run(connection, f"test -w {quote(folder)}")
    return status == 0


async def move(connection: asyncssh.SSHClientConnection, old: str, new: str) -> None:
    status, output = await _run(connection, f"mv -f {quote(old)} {quote(new)}")
    if status is None:
        raise EOFError
    if status != 0:
        raise CommandFailed(output.decode(errors="replace"))


async def allowed_commands(connection: asyncssh.SSHClientConnection) -> Commands:
    """Is `only-scp` where the server runs `scp` whatever it is asked for: a request for SFTP would hang there."""
    try:
        _, output = await _run(connection, f"command -v mv >/dev/null && echo {_HAS_MV}")
    except asyncssh.ChannelOpenError as error:
        if error.code != asyncssh.OPEN_REQUEST_SESSION_FAILED:
            raise
        return "other"
    if output.startswith(b"\0"):
        return "only-scp"
    return "shell" if _HAS_MV.encode() in output.splitlines() else "other"


async def _run(connection: asyncssh.SSHClientConnection, command: str) -> tuple[int | None, bytes]:
    process = await _start(connection, command, stdin=asyncssh.DEVNULL)
    output = b""
    while chunk := await process.stdout.read(_MOST_OUTPUT):
        output = (output + chunk)[-_MOST_OUTPUT:]
    await process.wait_closed()
    return process.returncode, output


async def _expect_ok(output: asyncssh.SSHReader[bytes]) -> None:
    answer = await output.readexactly(1)
    if answer != b"\0":
        words = answer.lstrip(b"\1\2") + await output.readline()
        raise CommandFailed(words.decode(errors="replace").strip())
