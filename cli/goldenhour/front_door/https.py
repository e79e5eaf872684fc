"""The front door's TLS, from a given certificate or from the local authority."""

import asyncio
import ssl
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from goldenhour.refusal import Refusal

REFRESH_SECONDS = 3600


@dataclass(frozen=True)
class Pair:
    certificate: Path
    key: Path


class Https:
    def __init__(self, current: Callable[[], Pair]) -> None:
        self._current = current
        self.context = _server_context()
        pair = current()
        _load(self.context, pair)
        self.certificate = pair.certificate.absolute()

    def refresh(self) -> None:
        """Take up a renewed certificate, for new connections."""
        pair = self._current()
        _load(_server_context(), pair)  # a trial, since a failed load would spoil the context that is in use
        _load(self.context, pair)

    async def keep_fresh(self) -> None:
        while True:
            await asyncio.sleep(REFRESH_SECONDS)
            try:
                self.refresh()  # a few milliseconds, and not in a thread: handshakes use the context meanwhile
            except (Refusal, OSError) as problem:
                with suppress(OSError):  # the log's disk may be full
                    print(f"Keeping the present certificate. {problem}", file=sys.stderr, flush=True)


def trusting_only(certificate: Path | None) -> ssl.SSLContext:
    """For calling our own front door, whose certificate need not name the address that we call it by."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if certificate:
        context.load_verify_locations(certificate)
    context.check_hostname = False
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    return context


def _server_context() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    return context


def _load(context: ssl.SSLContext, pair: Pair) -> None:
    for path in (pair.certificate, pair.key):
        try:
            path.open("rb").close()
        except OSError as error:
            raise Refusal(f"{path} cannot be read ({error.strerror}).") from None
    try:
        context.load_cert_chain(pair.certificate, pair.key, password="")  # never prompt
    except ssl.SSLError:
        raise Refusal(
            f"{pair.certificate} and {pair.key} must be a PEM certificate and its own key, without a passphrase."
        ) from None
