"""Opens a connection with nothing but the destination's settings: no agent, keys or configuration of this machine."""

import asyncio
import getpass
import os
from pathlib import Path

import asyncssh

from goldenhour_chassis.courier.checking import Check
from goldenhour_chassis.courier.ssh_algorithms import CIPHER, HOST_KEY, KEY_EXCHANGE, MAC
from goldenhour_contracts.connection_tests import HostKey
from goldenhour_contracts.destinations import FileDestination
from goldenhour_his_exporter.failures import StepFailed
from goldenhour_his_exporter.ssh import offer
from goldenhour_his_exporter.ssh.steps import Steps

KEEPALIVE_SECONDS = 15


class _Progress(asyncssh.SSHClient):
    """Notes in a check how far the login has come."""

    def __init__(self, check: Check, place: str, host_key: asyncssh.SSHKey | None) -> None:
        self._check, self._place, self._host_key = check, place, host_key
        self._connection: asyncssh.SSHClientConnection | None = None

    @property
    def offer(self) -> offer.Algorithms:
        # asyncssh has no public way to the server's whole offer.
        return offer.read_offer(self._connection._server_kexinit) if self._connection else {}

    def connection_made(self, conn: asyncssh.SSHClientConnection) -> None:
        self._connection = conn
        self._check.passed("connect", f"Connected to {self._place}.")
        self._check.begin("algorithms", f"Starting SSH with {self._place}")

    def validate_host_public_key(self, host: str, addr: str, port: int, key: asyncssh.SSHKey) -> bool:
        """Is asked only about a key that is not the accepted one. Refusing it ends the connection before any login."""
        self._agreed()
        self._check.begin("host-key", f"Checking the host key of {self._place}")
        self._check.host_key = HostKey(key=key.export_public_key().decode().strip(), fingerprint=key.get_fingerprint())
        return False

    def begin_auth(self, username: str) -> None:
        assert self._host_key is not None
        self._agreed()
        self._check.passed("host-key", f"It is the accepted one, {self._host_key.get_fingerprint()}.")
        self._check.begin("sign-in", f"Logging in to {self._place}")

    def _agreed(self) -> None:
        self._check.passed("algorithms", "The server offers algorithms that are allowed.")


async def log_in(destination: FileDestination, step: Steps, check: Check | None = None) -> asyncssh.SSHClientConnection:
    check = check or Check()
    _name_this_account()
    host_key, client_keys = await asyncio.to_thread(_read_keys, destination)
    allowed = {family: family.allowed(destination.extra_algorithms) for family in (KEY_EXCHANGE, HOST_KEY, CIPHER, MAC)}
    if host_key:
        # Its type first. The others stay, so that a server with a new kind of key can show it.
        own = [name.decode() for name in host_key.sig_algorithms]
        allowed[HOST_KEY] = own + [name for name in allowed[HOST_KEY] if name not in own]
    place = f"{destination.host}:{destination.port}"
    progress = _Progress(check, place, host_key)
    check.begin("connect", f"Connecting to {place}")
    try:
        async with step(f"Logging in to {place}"):
            return await asyncssh.connect(
                destination.host,
                destination.port,
                client_factory=lambda: progress,
                username=destination.username,
                password=destination.password,
                client_keys=client_keys,
                known_hosts=([host_key] if host_key else [], [], []),
                preferred_auth=("publickey", "password", "keyboard-interactive"),
                kex_algs=allowed[KEY_EXCHANGE],
                server_host_key_algs=allowed[HOST_KEY],
                encryption_algs=allowed[CIPHER],
                mac_algs=allowed[MAC],
                config=None,
                agent_path=None,
                gss_host=None,
                x509_trusted_certs=None,
                x509_trusted_cert_paths=[],  # Or it looks into ~/.ssh, and fails where it may not enter it.
                keepalive_interval=KEEPALIVE_SECONDS,
            )
    except StepFailed:
        if missing := offer.unmet(progress.offer, allowed):
            check.offered_algorithms = offer.allowable(missing)
            raise StepFailed(f"Logging in to {place} failed: {offer.explain(missing)}") from None
        raise


def _name_this_account() -> None:
    """asyncssh insists on a local user name and a home, which a container that runs under a bare number lacks."""
    try:
        getpass.getuser()
    except (KeyError, OSError):
        os.environ["LOGNAME"] = "goldenhour"
    try:
        Path.home()
    except RuntimeError:
        os.environ["HOME"] = "/nonexistent"


def _read_keys(destination: FileDestination) -> tuple[asyncssh.SSHKey | None, list[asyncssh.SSHKey] | None]:
    try:
        host_key = asyncssh.import_public_key(destination.host_key.strip()) if destination.host_key else None
    except ValueError:
        raise StepFailed("Reading host_key failed: it must look like 'ssh-ed25519 AAAA...'.") from None
    try:
        # None, unlike an empty list, keeps asyncssh from trying the keys in ~/.ssh.
        return host_key, [asyncssh.import_private_key(destination.private_key)] if destination.private_key else None
    except ValueError:
        raise StepFailed("Reading private_key failed: it must be an OpenSSH or PEM key without a passphrase.") from None
