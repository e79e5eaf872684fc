"""The disk, the backups and the certificates, by the same rules as the alerts."""

import shlex
from collections.abc import Iterator
from datetime import datetime

from goldenhour.data_folder import DataFolder
from goldenhour.doctor.findings import Finding, size, span
from goldenhour_chassis import upkeep
from goldenhour_chassis.disk import room_in
from goldenhour_contracts.base import WHOLE_INSTALL

RENEW = {
    "https": "Replace the files given to --cert and --key; the local CA's renews itself while `up` runs.",
    "destination": "Give the destination a new certificate and key in the console.",
    "listener": "Replace its file in the site's TLS folder.",
}


def check_disk(folder: DataFolder, given: upkeep.StartedWith) -> Iterator[Finding]:
    room = room_in(folder.path, given.disk_floor_mb)
    if room is None:
        yield Finding("skipped", "disk", "This file system does not say how much room it has.")
        return
    free, more = f"{size(room.free)} of {size(room.total)} are free", "Free some space or enlarge the disk"
    careful = "but delete nothing in postgres/."
    if room.out_of_inodes:
        yield Finding("fault", "disk-full", "The disk has run out of inodes.", f"Remove small files, {careful}")
    elif room.is_full:
        text = f"The disk is full: {free}, and saves are refused below {size(room.floor)}."
        yield Finding("fault", "disk-full", text, f"{more}, {careful}")
    elif room.is_low:
        yield Finding("warning", "disk-low", f"Only {free}; saves stop at {size(room.floor)}.", f"{more}, {careful}")
    else:
        yield Finding("ok", "disk", f"{free}.")


def check_backups(folder: DataFolder, given: upkeep.StartedWith, now: datetime) -> Iterator[Finding]:
    backups = upkeep.backups(folder.path, given.backup_max_hours, now)
    make = f"Run: goldenhour backup --data {shlex.quote(str(folder.path))} FILE"
    last = "No backup has been made"
    if backups.finished_at:
        last = f"The last backup was made {span(now - backups.finished_at)} ago"
    match backups.state:
        case "unwatched":
            yield Finding("skipped", "backup", "This is a demo, or GOLDENHOUR_BACKUP_MAX_HOURS is 0.")
        case "failed":
            text = f"The scheduled backup failed: {(backups.error or 'no reason given').rstrip('.')}. {last}."
            yield Finding("fault", "backup-failed", text, f"Mend that. {make}")
        case "old":
            yield Finding("fault", "backup-old", f"{last}, and the limit is {span(backups.limit)}.", make)
        case "none-yet":
            yield Finding("warning", "backup-none", f"{last} yet.", make)
        case "fresh":
            yield Finding("ok", "backup", f"{last}.")
    place = backups.scheduled_to
    if place and place.exists() and place.stat().st_dev == folder.path.stat().st_dev:
        text = f"Backups go to {place}, on the install's own disk: they fill it, and would be lost with it."
        yield Finding("warning", "backup-same-disk", text, "Schedule them to another disk.")


def about_certificate(certificate: upkeep.Certificate, now: datetime) -> Finding:
    of = "" if certificate.site == WHOLE_INSTALL else f" of {certificate.site}"
    name, end = f"The certificate {certificate.name}{of}", certificate.expires_at
    remedy = RENEW[certificate.name.partition("/")[0]]
    if end is None:
        return Finding("fault", "certificate-unreadable", f"{name} is missing or cannot be read.", remedy)
    match certificate.state(now):
        case "expired":
            return Finding("fault", "certificate-expired", f"{name} expired on {end:%Y-%m-%d}.", remedy)
        case "expiring":
            return Finding("warning", "certificate-expiring", f"{name} expires on {end:%Y-%m-%d}.", remedy)
    return Finding("ok", "certificate", f"{name} is valid until {end:%Y-%m-%d}.")


def check_own_certificate(given: upkeep.StartedWith, now: datetime) -> Iterator[Finding]:
    if given.certificate:
        yield about_certificate(upkeep.own_certificate(given.certificate), now)
    else:
        yield Finding("skipped", "certificate", "It was not last started with HTTPS.")
