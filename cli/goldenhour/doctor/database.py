"""What the database tells: it is read directly, so this also works when the services cannot answer."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import asyncpg

from goldenhour import catalogue
from goldenhour.data_folder import DataFolder
from goldenhour.doctor.findings import Finding, size, span
from goldenhour.doctor.housekeeping import about_certificate
from goldenhour.local.postgres import DATABASE, USER
from goldenhour_chassis import upkeep
from goldenhour_chassis.courier.log import LinkEntry, links_of
from goldenhour_chassis.database import OUTAGES, Queries
from goldenhour_chassis.names import schema_of
from goldenhour_chassis.stored_format import FORMAT

STUCK_SECONDS = 60
LATE_SECONDS = 120
DELIVERY_LOG = "The console's delivery log says why."


class _Reader(Queries):
    def __init__(self, connection: "asyncpg.Connection[asyncpg.Record]") -> None:
        self._connection = connection

    async def _run(self, method: str, query: str, *args: object) -> Any:
        return await getattr(self._connection, method)(query, *args)

    async def turn_to(self, service: str) -> bool:
        """False if the service has made no tables yet."""
        await self.execute("select set_config('search_path', $1, false)", schema_of(service))
        return bool(await self.fetchval("select to_regclass('outbox') is not null"))


async def _connect(folder: DataFolder) -> "asyncpg.Connection[asyncpg.Record]":
    port = int((folder.postgres / "postmaster.pid").read_text().splitlines()[3])
    return await asyncpg.connect(
        host="127.0.0.1",
        port=port,
        user=USER,
        password=folder.secrets().postgres_password,
        database=DATABASE,
        ssl=False,
        timeout=8,
        statement_cache_size=0,
        server_settings={"application_name": "goldenhour doctor", "default_transaction_read_only": "on"},
    )


async def check_database(folder: DataFolder, given: upkeep.StartedWith, now: datetime) -> list[Finding]:
    try:
        connection = await _connect(folder)
    except (*OUTAGES, ValueError, IndexError) as error:
        how = "is not running" if isinstance(error, FileNotFoundError) else f"does not answer ({type(error).__name__})"
        text = f"PostgreSQL {how}, so nothing can be saved."
        return [Finding("fault", "postgres-down", text, f"Read {folder.path / 'postgres.log'}.")]
    try:
        db = _Reader(connection)
        findings, queues, links = [await _about_server(db)], [], []
        for service in catalogue.WITH_DATABASE:
            if not await db.turn_to(service):
                queues.append(Finding("fault", "schema-missing", f"{service} has no tables.", "Read `up`'s output."))
                continue
            queues += await _about_queues(db, service)
            if service in catalogue.DELIVERING:
                links += await links_of(db, None)
            if service == "admin":
                findings += await _about_admin(db, given, now)
    finally:
        connection.terminate()
    troubles = [finding for link in links for finding in about_link(link)]
    return [
        *findings,
        *(queues or [Finding("ok", "events", "No event is stuck or set aside.")]),
        *(troubles or [Finding("ok", "destinations", f"None of {len(links)} fails, lags or is paused.")]),
    ]


async def _about_server(db: Queries) -> Finding:
    ((stored, used, most),) = await db.fetch(
        """select pg_database_size(current_database()), count(*), current_setting('max_connections')::int
           from pg_stat_activity where backend_type = 'client backend'"""
    )
    if used >= 0.9 * most:
        text = f"PostgreSQL has {used} of its {most} connections in use."
        return Finding("warning", "postgres-crowded", text, "Lower GOLDENHOUR_DATABASE_CONNECTIONS.")
    return Finding("ok", "postgres", f"PostgreSQL answers, and holds {size(stored)}.")


async def _about_queues(db: Queries, service: str) -> list[Finding]:
    findings = []
    if await db.fetchval("select to_regclass('stored_format') is not null") and (
        (found := await db.fetchval("select format from stored_format")) > FORMAT
    ):
        text = f"{service}'s data has format {found}, and this release reads formats up to {FORMAT}."
        return [Finding("fault", "format-newer", text, "Run the newer release.")]
    boxes = [
        (
            "outbox-stuck",
            "select time from outbox where number is null or number > (select published from outbox_head)",
            "events that NATS has not taken",
            "Check NATS. Nothing is lost.",
        ),
        ("inbox-stuck", "select received_at from inbox", "events to apply", "Look for its errors in `up`'s output."),
    ]
    if service == "pdf-render":
        boxes.append(("documents-late", "select queued_at from jobs", "PDFs to make", "Read `up`'s output."))
    for code, times, what, remedy in boxes:
        ((count, age),) = await db.fetch(
            f"select count(*), coalesce(extract(epoch from now() - min(at)), 0)::float from ({times}) waiting (at)"
        )
        if age > STUCK_SECONDS:
            findings.append(Finding("fault", code, f"{service} has {what}: {count:,}, for up to {span(age)}.", remedy))
    if count := await db.fetchval("select count(*) from set_aside"):
        text = f"{service} has set aside events that it could not apply: {count:,}."
        findings.append(Finding("fault", "events-set-aside", text, "Retry or discard them in the console."))
    return findings


async def _about_admin(db: Queries, given: upkeep.StartedWith, now: datetime) -> list[Finding]:
    rows = await db.fetch("select type, site, event from settings where type = any($1)", upkeep.CERTIFICATE_SETTINGS)
    certificates = upkeep.certificates_in([(kind, site, event) for kind, site, event in rows], given.monitor_tls_folder)
    findings = [about_certificate(certificate, now) for certificate in certificates]
    # The heartbeat queues nothing, so only its alert shows that it fails.
    for site, name in await db.fetch("select site, name from alerts where ended_at is null and cause = 'clock'"):
        text = f"{site}/{name} refuses the heartbeat, since its clock and ours differ."
        findings.append(Finding("fault", "clock-differs", text, "Check this machine's time service."))
    for site, count in await db.fetch(
        "select site, count(*) from alert_notices where state = 'waiting' and failure is not null group by site"
    ):
        text = f"Alerts of {site} could not be sent: {count:,}."
        findings.append(Finding("warning", "alerts-unsent", text, "Send a test under Console, Alerts."))
    return findings


def about_link(link: LinkEntry) -> Iterator[Finding]:
    """Without the link's reason, which may quote what the remote said of a patient."""
    name = f"The destination {link.site}/{link.destination}"
    waiting = f"Waiting: {link.waiting:,}, for up to {span(link.oldest_waiting_seconds)}." if link.waiting else ""
    if link.state == "refused":
        text = f"{name} refuses our credentials. {waiting}"
        yield Finding("fault", "destination-refused", text.strip(), "Correct them in the console.")
    elif link.state == "down":
        yield Finding("fault", "destination-down", f"{name} is failing. {waiting}".strip(), DELIVERY_LOG)
    elif link.state == "paused":
        text = f"{name} is paused. {waiting}"
        yield Finding("warning", "destination-paused", text.strip(), "Resume it in the console.")
    elif link.oldest_waiting_seconds > LATE_SECONDS:
        yield Finding("fault", "deliveries-late", f"{name} is behind. {waiting}", DELIVERY_LOG)
    if link.parked:
        text = f"{name} has rejected deliveries: {link.parked:,}."
        yield Finding("warning", "deliveries-parked", text, "Retry or dismiss them in the console's delivery log.")
