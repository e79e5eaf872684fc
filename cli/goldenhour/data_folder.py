"""An install's data folder: its lock, its secrets, and what it says about itself."""

import fcntl
import json
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any, Literal

from goldenhour.private_files import write_private
from goldenhour.refusal import Refusal

Kind = Literal["demo", "real"]
LOCK_PATIENCE_SECONDS = 1  # for a run that was killed a moment ago, or a `token` that is looking


@dataclass(frozen=True, repr=False)
class Secrets:
    nats_password: str
    postgres_password: str
    signing_key: str
    verify_key: str
    secret_keys: str

    @classmethod
    def generate(cls) -> "Secrets":
        from goldenhour_chassis import sealing, tokens

        signing_key, verify_key = tokens.generate_keys()
        return cls(secrets.token_hex(24), secrets.token_hex(24), signing_key, verify_key, sealing.generate_key())


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.nats = self.path / "nats"
        self.postgres = self.path / "postgres"
        self.services = self.path / "services"
        self.tls = self.path / "tls"
        self._lock = self.path / "up.lock"
        self._secrets = self.path / "secrets.json"
        self._kind = self.path / "kind"
        self._run = self.path / "run.json"

    @contextmanager
    def held(self, busy: str = "") -> Iterator[None]:
        """For one `up` at a time. The kernel lets go of the lock however the process ends."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            if self._lock.exists() and self._lock.stat().st_uid != os.geteuid():
                raise Refusal(f"The install in {self.path} belongs to another user: start it as that user.")
            if self.path.stat().st_uid == os.geteuid() and not any(self.path.iterdir()):
                self.path.chmod(0o700)
            descriptor = os.open(self._lock, os.O_CREAT | os.O_RDWR | os.O_NOFOLLOW, 0o600)
        except OSError as error:
            raise Refusal(
                f"{self.path} cannot be the data folder ({error.strerror}): choose one with --data."
            ) from None
        try:
            deadline = time.monotonic() + LOCK_PATIENCE_SECONDS
            while not _try_lock(descriptor, fcntl.LOCK_EX):
                if time.monotonic() > deadline:
                    raise Refusal(
                        busy or f"Goldenhour is already running on {self.path}: stop it, or choose another --data."
                    )
                time.sleep(0.05)
            self.withdraw_run_file()
            yield
        finally:
            os.close(descriptor)

    def secrets(self) -> Secrets:
        try:
            stored = json.loads(self._secrets.read_bytes())
            return Secrets(**{field.name: stored[field.name] for field in fields(Secrets)})
        except FileNotFoundError:
            raise Refusal(f"There is no install in {self.path}: start one with `goldenhour up`.") from None
        except OSError as error:
            raise Refusal(f"{self._secrets} cannot be read ({error.strerror}).") from None
        except (ValueError, KeyError, TypeError):
            raise Refusal(f"{self._secrets} is damaged: restore it from a backup.") from None

    def prepare(self) -> Secrets:
        """Makes the secrets of a new install. Half an install is refused, never completed with an empty half."""
        if self.kind and not self.postgres.exists():
            raise Refusal(f"The database folder {self.postgres} is missing: restore it from a backup.")
        if not self._secrets.exists():
            if self.postgres.exists():
                raise Refusal(f"{self._secrets} is missing, and the database needs it: restore it from a backup.")
            write_private(self._secrets, json.dumps(asdict(Secrets.generate()), indent=2))
        return self.secrets()

    @property
    def kind(self) -> Kind | None:
        """None until it has been open for records."""
        if not self._kind.exists():
            return None
        return "demo" if self._kind.read_text().strip() == "demo" else "real"

    def settle_kind(self, kind: Kind) -> None:
        if self.kind is None:
            write_private(self._kind, f"{kind}\n")

    def write_run_file(self, content: dict[str, Any]) -> None:
        write_private(self._run, json.dumps(content, indent=2))

    def withdraw_run_file(self) -> None:
        self._run.unlink(missing_ok=True)

    def is_held(self) -> bool:
        """Whether an `up` is at work here, ready or not."""
        try:
            with self._lock.open("rb") as lock:
                return not _try_lock(lock.fileno(), fcntl.LOCK_SH)
        except OSError:
            return False

    def running(self) -> dict[str, Any] | None:
        """run.json, unless a killed run left it: its port may be another program's by now."""
        try:
            with self._lock.open("rb") as lock:
                return None if _try_lock(lock.fileno(), fcntl.LOCK_SH) else dict(json.loads(self._run.read_bytes()))
        except (OSError, ValueError):
            return None


def _try_lock(descriptor: int, mode: int) -> bool:
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
