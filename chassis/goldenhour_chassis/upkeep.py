"""Whether the last backup is too old, and when certificates end. `admin`'s alerts and `goldenhour doctor` share it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal, TypeVar

from cryptography import x509
from pydantic import AwareDatetime, BaseModel, Field

from goldenhour_contracts.base import WHOLE_INSTALL
from goldenhour_contracts.destinations import TlsDestination
from goldenhour_contracts.settings import DestinationChanged, MonitorChanged, SettingChanged, SiteChanged

M = TypeVar("M", bound=BaseModel)

UNSCHEDULED_BACKUP_LIMIT = timedelta(hours=48)
BACKUP_GRACE = timedelta(minutes=5)
EXPIRY_NOTICE = timedelta(days=28)
"""Under the 30 days at which the local CA renews, so that a renewal that works tells nobody."""

STARTED_WITH = "started-with.json"


class StartedWith(BaseModel):
    """What `up` was last given, for whoever looks at its folder."""

    certificate: Path | None = None
    monitor_tls_folder: Path | None = None
    disk_floor_mb: int | None = None
    backup_max_hours: float | None = None


class _LastBackup(BaseModel):
    finished_at: AwareDatetime | None = None
    failed_at: AwareDatetime | None = None
    error: str | None = None


class _Schedule(BaseModel):
    every_seconds: float | None = Field(default=None, gt=0, lt=10**9)
    folder: Path | None = None


def _read(kind: type[M], file: Path) -> M:
    """A file that is missing or damaged says nothing, so it never passes for a recent backup."""
    try:
        return kind.model_validate_json(file.read_bytes())
    except (OSError, ValueError):
        return kind()


def started_with(folder: Path) -> StartedWith:
    return _read(StartedWith, folder / STARTED_WITH)


@dataclass(frozen=True)
class Backups:
    state: Literal["fresh", "none-yet", "old", "failed", "unwatched"]
    finished_at: datetime | None
    limit: timedelta
    scheduled_to: Path | None
    error: str | None


def backups(folder: Path, max_hours: float | None, now: datetime) -> Backups:
    """An install that has had no backup counts from its first start. A demo needs none."""
    last, schedule = _read(_LastBackup, folder / "last-backup.json"), _read(_Schedule, folder / "backup-schedule.json")
    limit = UNSCHEDULED_BACKUP_LIMIT
    if max_hours:
        limit = timedelta(hours=max_hours)
    elif schedule.every_seconds:
        limit = timedelta(seconds=2 * schedule.every_seconds) + BACKUP_GRACE
    began, demo = now, False
    with suppress(OSError):
        kind = folder / "kind"
        began, demo = datetime.fromtimestamp(kind.stat().st_mtime, UTC), kind.read_bytes().strip() == b"demo"

    state: Literal["fresh", "none-yet", "old", "failed", "unwatched"]
    if max_hours == 0 or (demo and not schedule.every_seconds):
        state = "unwatched"
    elif last.failed_at and (last.finished_at is None or last.failed_at >= last.finished_at):
        state = "failed"
    elif now - (last.finished_at or began) > limit:
        state = "old"
    else:
        state = "fresh" if last.finished_at else "none-yet"
    return Backups(state, last.finished_at, limit, schedule.folder, last.error)


@dataclass(frozen=True)
class Certificate:
    site: str
    name: str
    """`https`, `destination/NAME` for a client certificate, or `listener/NAME` for a monitor's or ADT feed's port."""
    expires_at: datetime | None
    """The earliest end in its chain. None if it cannot be read."""

    def state(self, now: datetime) -> Literal["valid", "expiring", "expired", "unreadable"]:
        if self.expires_at is None:
            return "unreadable"
        return "expired" if self.expires_at <= now else "expiring" if self.expires_at - now < EXPIRY_NOTICE else "valid"


def _end_of(pem: bytes | Path) -> datetime | None:
    try:
        chain = x509.load_pem_x509_certificates(pem.read_bytes() if isinstance(pem, Path) else pem)
    except (OSError, ValueError, x509.InvalidVersion):
        return None
    return min(each.not_valid_after_utc for each in chain)


def own_certificate(file: Path) -> Certificate:
    return Certificate(WHOLE_INSTALL, "https", _end_of(file))


_NAMING_CERTIFICATES: dict[str, type[SettingChanged]] = {
    kind.type_name(): kind for kind in (SiteChanged, DestinationChanged, MonitorChanged)
}
CERTIFICATE_SETTINGS = list(_NAMING_CERTIFICATES)


def certificates_in(settings: Iterable[tuple[str, str, str]], tls_folder: Path | None) -> Iterator[Certificate]:
    """From `settings` rows of type, site and event. Without `tls_folder` the listeners' are left out."""
    listeners = set()
    for kind, site, text in settings:
        event = _NAMING_CERTIFICATES[kind].model_validate_json(text)
        if isinstance(event, DestinationChanged):
            if isinstance(event.value, TlsDestination) and event.value.client_certificate:
                yield Certificate(site, f"destination/{event.name}", _end_of(event.value.client_certificate.encode()))
        elif isinstance(event, SiteChanged) and event.value.adt_feed:
            listeners.add((site, event.value.adt_feed.tls_certificate))
        elif isinstance(event, MonitorChanged) and event.value and not event.value.reader:  # A bedside has its own.
            listeners.add((site, event.value.tls_certificate))
    for site, name in listeners:
        if name and tls_folder:
            yield Certificate(site, f"listener/{name}", _end_of(tls_folder / site / f"{name}.pem"))
