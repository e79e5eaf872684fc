"""Runs every check that the install's state allows. One that breaks is a finding, and the others still run."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from datetime import UTC, datetime

from goldenhour.data_folder import DataFolder
from goldenhour.doctor import clock, database, files, housekeeping, servers
from goldenhour.doctor.findings import Finding
from goldenhour.refusal import Refusal
from goldenhour_chassis.upkeep import started_with

PATIENCE_SECONDS = 20
NOT_SEEN = "Services, backlogs, destinations, their certificates and set-aside events are seen only while it runs."


async def _guarded(what: str, check: Awaitable[Iterable[Finding]]) -> list[Finding]:
    try:
        return list(await asyncio.wait_for(check, PATIENCE_SECONDS))
    except Refusal as refusal:
        return [Finding("fault", "not-checked", f"Could not check {what}. {refusal}")]
    except Exception as error:
        # Only its kind: the message might quote a record or a password.
        remedy = "Run this as the install's user." if isinstance(error, PermissionError) else "Run this again."
        return [Finding("fault", "not-checked", f"Could not check {what} ({type(error).__name__}).", remedy)]


async def _local(what: str, check: Callable[[], Iterable[Finding]]) -> list[Finding]:
    return await _guarded(what, asyncio.to_thread(lambda: list(check())))


async def examine(folder: DataFolder) -> list[Finding]:
    if absent := await _local("the folder", lambda: files.check_presence(folder)):
        return absent
    now, given = datetime.now(UTC), started_with(folder.path)
    held, run = folder.is_held(), folder.running()
    checks = [
        _local("the folder", lambda: files.check_folder(folder)),
        _local("the secrets", lambda: files.check_secrets(folder)),
        _local("the stored format", lambda: files.check_format(folder)),
        _local("the disk", lambda: housekeeping.check_disk(folder, given)),
        _local("the backups", lambda: housekeeping.check_backups(folder, given, now)),
        _local("the certificate", lambda: housekeeping.check_own_certificate(given, now)),
        _local("the clock", lambda: clock.check_clock(folder, now)),
        _local("the processes", lambda: servers.check_processes(folder, held=held, run=run)),
    ]
    if run:
        checks += [_guarded("NATS", servers.check_nats(folder, run)), _guarded("services", servers.check_services(run))]
    if held:
        checks.append(_guarded("the database", database.check_database(folder, given, now)))
    findings = [finding for found in await asyncio.gather(*checks) for finding in found]
    return findings if held else [*findings, Finding("skipped", "not-running", NOT_SEEN)]
