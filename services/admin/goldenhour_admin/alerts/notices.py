"""The notices' queue. One stays until it is sent, or its recipient is removed."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal
from uuid import UUID

import asyncpg

from goldenhour_admin.alerts import rules, store, wording
from goldenhour_admin.alerts.transports import Failure, NoticeChannel, Result, Target, targets
from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.alerts import AlertsChanged
from goldenhour_contracts.base import Message

Phase = Literal["began", "ended"]

LEASE_SECONDS = 45


class NoticeEntry(Message):
    phase: Phase
    channel: NoticeChannel
    recipient: str
    state: Literal["waiting", "sent", "cancelled"]
    attempts: int
    failure: Failure | None
    status: int | None
    sent_at: datetime | None


async def _lock(tx: Transaction, site: str) -> None:
    """So that no notice is queued by settings that are just being replaced."""
    await tx.execute("select pg_advisory_xact_lock(hashtext('goldenhour notices ' || $1))", site)


async def _targets(db: Queries, site: str) -> list[Target]:
    event = await settings.one(db, AlertsChanged, site, site)
    return targets(event) if event else []


async def queue(tx: Transaction, alert: store.Alert, phase: Phase) -> None:
    await _lock(tx, alert.site)
    for target in await _targets(tx, alert.site):
        message = wording.about(alert, await settings.site(tx, alert.site)).model_dump_json()
        await tx.execute(
            """insert into alert_notices (alert, site, phase, channel, recipient, message)
               values ($1, $2, $3, $4, $5, $6)
               on conflict (alert, phase, channel, recipient)
               do update set state = 'waiting' where alert_notices.state = 'cancelled'""",
            *(alert.id, alert.site, phase, *target, message),
        )


async def follow_settings(tx: Transaction, site: str) -> None:
    """New settings are tried at once, and a new recipient hears of what is open."""
    await _lock(tx, site)
    await tx.execute(
        """update alert_notices
           set due_at = now(), state = case when channel || recipient = any($2) then state else 'cancelled' end
           where site = $1 and state = 'waiting'""",
        *(site, ["".join(target) for target in await _targets(tx, site)]),
    )
    for alert in await store.open_alerts(tx, site):
        await queue(tx, alert, "began")


async def claim(db: Queries) -> list[asyncpg.Record]:
    """One for each site and channel that has none in flight. An end never overtakes its beginning."""
    return await db.fetch(
        """update alert_notices set leased_until = now() + make_interval(secs => $1), attempts = attempts + 1,
                                    due_at = '-infinity'
           where state = 'waiting' and leased_until < now() and due_at <= now() and id in (
               select distinct on (site, channel) id from alert_notices next
               where state = 'waiting' and due_at <= now() and not exists (
                   select from alert_notices other
                   where other.state = 'waiting' and (other.site, other.channel) = (next.site, next.channel)
                     and (other.leased_until >= now() or (next.phase = 'ended'
                          and (other.alert, other.recipient, other.phase) = (next.alert, next.recipient, 'began'))))
               order by site, channel, queued_at, id)
           returning *""",
        LEASE_SECONDS,
    )


async def any_waiting(db: Queries) -> bool:
    return bool(await db.fetchval("select exists (select from alert_notices where state = 'waiting')"))


async def settle(db: Queries, notice: asyncpg.Record, result: Result) -> None:
    if result.failure is None:
        await db.execute(
            "update alert_notices set state = 'sent', sent_at = now(), failure = null, status = null where id = $1",
            notice["id"],
        )
        return
    login_refused = result.failure == "login" and (result.status or 500) >= 500
    wait = rules.retry_seconds(notice["attempts"], login_refused=login_refused)
    # Settings saved during the attempt have moved `due_at`, and are tried at once.
    await db.execute(
        """with failed as (
               update alert_notices set leased_until = '-infinity', failure = $2, status = $3,
                   due_at = case when due_at = '-infinity' then now() + make_interval(secs => $4) else due_at end
               where id = $1 and state <> 'sent' returning site, channel, due_at)
           update alert_notices rest set due_at = failed.due_at, failure = $2, status = $3 from failed
           where $5 and (rest.site, rest.channel, rest.state) = (failed.site, failed.channel, 'waiting')
             and rest.id <> $1""",
        *(notice["id"], *result, wait, login_refused),
    )


async def of_alerts(db: Queries, alerts: Sequence[UUID]) -> dict[UUID, list[NoticeEntry]]:
    found: dict[UUID, list[NoticeEntry]] = {alert: [] for alert in alerts}
    for row in await db.fetch(
        "select * from alert_notices where alert = any($1) order by phase, channel, recipient", alerts
    ):
        found[row["alert"]].append(NoticeEntry(**row))
    return found
