"""Turns `up`'s flags about host, port and TLS into an open socket."""

import socket
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from goldenhour.front_door.address import Address, listen
from goldenhour.front_door.https import Https, Pair
from goldenhour.refusal import Refusal
from goldenhour_chassis.names import is_loopback


@dataclass(frozen=True)
class EntranceFlags:
    host: str
    port: int
    cert: Path | None
    key: Path | None
    https: bool
    plain_http: bool
    tls_names: tuple[str, ...]
    subscriber_port: int | None = None

    def __post_init__(self) -> None:
        if (self.cert is None) != (self.key is None):
            raise Refusal("--cert and --key go together.")
        if self.plain_http and (self.https or self.cert or self.tls_names):
            raise Refusal("--plain-http cannot go with --https, --cert or --tls-name.")
        if self.cert and self.tls_names:
            raise Refusal("--tls-name is for the local CA's certificate, so it cannot go with --cert.")
        if self.subscriber_port and not self.uses_tls:
            raise Refusal("--subscriber-port is never opened without TLS: it needs --https, --cert or a public --host.")

    @property
    def uses_tls(self) -> bool:
        asked = self.https or self.cert is not None or bool(self.tls_names)
        return asked or not (self.plain_http or is_loopback(self.host))

    @property
    def is_public(self) -> bool:
        return self.plain_http or not is_loopback(self.host)


class Entrance:
    def __init__(self, flags: EntranceFlags, tls_folder: Path) -> None:
        self.listener: socket.socket = listen(flags.host, flags.port)
        port = flags.subscriber_port
        self.subscribers = listen(flags.host, port, "--subscriber-port") if port else None
        self.address = Address(flags.host, self.listener.getsockname()[1], flags.uses_tls)
        self.behind_proxy = flags.plain_http
        self.https: Https | None = None
        self.certificate: Path | None = None
        """The file that a client on this machine should trust."""
        self.notes: list[str] = []
        if flags.cert and flags.key:
            pair = Pair(flags.cert, flags.key)
            self.https, self.certificate = Https(lambda: pair), flags.cert.absolute()
        elif flags.uses_tls:
            self._use_local_authority(flags, tls_folder)
        elif flags.plain_http:
            self.notes.append("This is plain HTTP: let only a proxy that adds TLS reach this port.")

    def _use_local_authority(self, flags: EntranceFlags, folder: Path) -> None:
        from goldenhour.front_door.local_ca import LocalAuthority

        authority = LocalAuthority(folder)

        def names() -> list[str]:
            return list(dict.fromkeys([*flags.tls_names, *self.address.names()]))

        def current() -> Pair:
            both = authority.server_certificate(names(), datetime.now(UTC))
            return Pair(both, both)

        self.https, self.certificate = Https(current), authority.certificate
        if others := [self.address.url_for(name) for name in names() if name != flags.host and not is_loopback(name)]:
            self.notes.append(f"From a tablet: {' or '.join(others)}")
        self.notes += [
            f"A tablet must first trust this install's certificate authority. Copy {authority.certificate} to it, then",
            "  iPad:    open the file, install the profile in Settings, and switch it on under",
            "           General > About > Certificate Trust Settings",
            "  Android: Settings > Security > Encryption & credentials > Install a certificate > CA certificate",
            f"  Its SHA-256 fingerprint is {authority.fingerprint()}",
        ]
