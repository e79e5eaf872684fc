"""The install's own troubles: its disk, its last backup and its certificates. They are told to every site."""

import asyncio
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from prometheus_client import Gauge

from goldenhour_admin.alerts.rules import Subject, Trouble, Verdict
from goldenhour_chassis import disk, upkeep
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import WHOLE_INSTALL

# Not `StoredGauge`s, which vanish while the database is away: a full disk may be the reason.
DISK_FREE = Gauge("goldenhour_disk_free_bytes", "Room on the database's disk.", ["service"])
DISK_LOW = Gauge("goldenhour_disk_low", "1 while the disk has little room.", ["service"])
DISK_FULL = Gauge("goldenhour_disk_full", "1 while saves are refused for lack of room.", ["service"])
BACKUP_OVERDUE = Gauge("goldenhour_backup_overdue", "1 if the last backup is too old, or failed.", ["service"])
BACKUP_AT = Gauge("goldenhour_backup_last_success_timestamp_seconds", "When the last backup ended.", ["service"])
CERTIFICATES = StoredGauge("goldenhour_certificates", "Certificates that are watched.", ["state"])
EXPIRY = StoredGauge("goldenhour_certificate_expiry_timestamp_seconds", "When a certificate ends.", ["site", "name"])


@dataclass(frozen=True)
class Condition:
    room: disk.Room | None
    backups: upkeep.Backups | None
    certificates: list[upkeep.Certificate]
    at: datetime


def judge(site: str, condition: Condition) -> dict[Subject, Verdict]:
    """A full disk is an alert apart from a low one, so that it is told although that one is open."""
    verdicts: dict[Subject, Verdict] = {}
    if room := condition.room:
        verdicts[Subject(site, "disk-low", "disk")] = Trouble("disk-low") if room.is_low else "fine"
        verdicts[Subject(site, "disk-full", "disk")] = Trouble("disk-full") if room.is_full else "fine"
    if (backups := condition.backups) and backups.state != "unwatched":
        troubles = {"old": Trouble("backup-old"), "failed": Trouble("backup-failed")}
        verdicts[Subject(site, "backup", "backup")] = troubles.get(backups.state, "fine")
    for certificate in condition.certificates:
        if certificate.site in (site, WHOLE_INSTALL):
            by_state: dict[str, Verdict] = {
                "valid": "fine",
                "expiring": Trouble("certificate-expiring", expires_at=certificate.expires_at),
                "expired": Trouble("certificate-expired", expires_at=certificate.expires_at),
                "unreadable": "unclear",  # It may be on another machine, with the service that uses it.
            }
            verdicts[Subject(site, "certificate", certificate.name)] = by_state[certificate.state(condition.at)]
    return verdicts


class Housekeeping:
    def __init__(self, runtime: Runtime) -> None:
        self._name, self._config, self._db = runtime.name, runtime.config, runtime.db
        self._versions: object = None
        self._settings: list[tuple[str, str, str]] = []
        runtime.on_scrape(self._measure_folder)
        runtime.on_scrape(self._measure_certificates)

    async def verdicts(self, sites: Iterable[str]) -> dict[Subject, Verdict]:
        """By the settings as `read_settings` last found them."""
        condition = await asyncio.to_thread(lambda: Condition(*self._folder(), self._certificates(), datetime.now(UTC)))
        return {subject: verdict for site in sites for subject, verdict in judge(site, condition).items()}

    def _folder(self) -> tuple[disk.Room | None, upkeep.Backups | None]:
        folder = self._config.data_folder
        if folder is None or not (folder / "kind").exists():  # Only `up`'s own folder tells of backups.
            return disk.room(self._config), None
        return disk.room(self._config), upkeep.backups(folder, self._config.backup_max_hours, datetime.now(UTC))

    async def read_settings(self) -> None:
        kinds = upkeep.CERTIFICATE_SETTINGS
        versions = await self._db.fetchval("select sum(version) from settings where type = any($1)", kinds)
        if versions != self._versions:
            rows = await self._db.fetch("select type, site, event from settings where type = any($1)", kinds)
            naming = [(kind, site, event) for kind, site, event in rows if '_certificate":"' in event]
            self._versions, self._settings = versions, naming

    def _certificates(self) -> list[upkeep.Certificate]:
        folder = self._config.data_folder
        own = (upkeep.started_with(folder).certificate if folder else None) or self._config.tls_cert
        named = upkeep.certificates_in(self._settings, self._config.monitor_tls_folder)
        return [*([upkeep.own_certificate(own)] if own else []), *named]

    async def _measure_folder(self) -> None:
        room, backups = await asyncio.to_thread(self._folder)
        if room:
            for gauge, value in ((DISK_FREE, room.free), (DISK_LOW, room.is_low), (DISK_FULL, room.is_full)):
                gauge.labels(self._name).set(value)
        if backups:
            BACKUP_OVERDUE.labels(self._name).set(backups.state in ("old", "failed"))
            if backups.finished_at:
                BACKUP_AT.labels(self._name).set(backups.finished_at.timestamp())

    async def _measure_certificates(self) -> None:
        await self.read_settings()
        certificates, now = await asyncio.to_thread(self._certificates), datetime.now(UTC)
        states: list[str] = [each.state(now) for each in certificates]
        CERTIFICATES.set_each(self._name, {(state,): states.count(state) for state in ("valid", "expiring", "expired")})
        ends = {(each.site, each.name): each.expires_at for each in certificates}
        EXPIRY.set_each(self._name, {labels: end.timestamp() for labels, end in ends.items() if end})
