"""Names the step of an upload that failed, and why, in words that hospital IT can act on."""

import asyncio
import os
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import asyncssh
from asyncssh.saslprep import SASLPrepError

from goldenhour_his_exporter.failures import AnswerLost, CredentialsRefused, StepFailed, UploadFailed


class CommandFailed(Exception):
    """A command on the server failed. Holds what it printed."""


_LOST = (
    asyncssh.ConnectionLost,
    asyncssh.SFTPConnectionLost,
    asyncssh.SFTPNoConnection,
    EOFError,
    BrokenPipeError,
    ConnectionResetError,
)

_CAUSES: dict[type[Exception], str] = {
    asyncssh.HostKeyNotVerifiable: "the server's host key is not the one in host_key",
    asyncssh.KeyExchangeFailed: "the server offers no host key type or algorithm that we accept",
    asyncssh.ChannelOpenError: "the server refused to start it",
    asyncssh.SFTPNoSuchFile: "no such file or folder",
    asyncssh.SFTPPermissionDenied: "permission denied",
    socket.gaierror: "the host name is not known",
    UnicodeError: "the host name is not valid",
    SASLPrepError: "the user name has an invisible character, or mixes directions of writing, which SSH forbids",
}


class Steps:
    """The steps of one attempt, which share its time-out."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._deadline = asyncio.get_running_loop().time() + seconds

    @asynccontextmanager
    async def __call__(self, doing: str, *, uploading: bool = False) -> AsyncIterator[None]:
        lost, failed = (AnswerLost, UploadFailed) if uploading else (StepFailed, StepFailed)
        try:
            async with asyncio.timeout_at(self._deadline):
                yield
        except TimeoutError:
            raise lost(f"{doing} failed: no answer within {self._seconds:g} s.") from None
        except _LOST:
            raise lost(f"{doing} failed: the connection was lost.") from None
        except asyncssh.PermissionDenied:
            raise CredentialsRefused(f"{doing} failed: the user name, password or key was refused.") from None
        except (asyncssh.Error, CommandFailed) as error:
            raise failed(f"{doing} failed: {_cause(error)}.", str(error)) from None
        except (OSError, UnicodeError, SASLPrepError) as error:
            raise failed(f"{doing} failed: {_cause(error)}.") from None


def _cause(error: Exception) -> str:
    for kind, cause in _CAUSES.items():
        if isinstance(error, kind):
            return cause
    if isinstance(error, OSError):
        return os.strerror(error.errno).lower() if error.errno else "no connection"
    return "the server answered with an error"
