"""The alerts' SQL."""

from datetime import datetime
from uuid import UUID

from goldenhour_admin.alerts.rules import Cause, Ending, Subject, Topic, Trouble
from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import Message


class Alert(Message):
    id: UUID
    site: str
    topic: Topic
    name: str
    """Of the destination, monitor, service or certificate."""
    cause: Cause
    count: int | None
    """How many deliveries waited, or were parked, when it was last seen in trouble."""
    since: datetime
    relapses: int
    """How often it has failed again within an hour of recovering."""
    fine_since: datetime | None
    """It works again, and ends if it stays so."""
    ended_at: datetime | None
    ending: Ending | None
    expires_at: datetime | None = None
    """When the certificate that it is about ends."""

    @property
    def subject(self) -> Subject:
        return Subject(self.site, self.topic, self.name)


async def _one(db: Queries, query: str, *arguments: object) -> Alert:
    (row,) = await db.fetch(f"{query} returning *", *arguments)
    return Alert(**row)


async def hold_watch(db: Queries, replica: UUID, seconds: int, *, hears_nats: bool) -> bool:
    """A replica that hears NATS takes the watch from one that does not. The row stays locked until the commit."""
    held = await db.fetchval(
        """update alert_watcher set holder = $1, hears_nats = $2, until = now() + make_interval(secs => $3)
           where holder = $1 or until < now() or ($2 and not hears_nats) returning true""",
        *(replica, hears_nats, seconds),
    )
    return bool(held)


async def give_up_watch(db: Queries, replica: UUID) -> None:
    await db.execute("update alert_watcher set until = '-infinity' where holder = $1", replica)


async def open_alerts(db: Queries, site: str | None = None) -> list[Alert]:
    rows = await db.fetch(
        "select * from alerts where ended_at is null and site = coalesce($1, site) order by since, name", site
    )
    return [Alert(**row) for row in rows]


async def past_alerts(db: Queries, site: str, limit: int) -> list[Alert]:
    rows = await db.fetch(
        "select * from alerts where site = $1 and ended_at is not null order by ended_at desc limit $2", site, limit
    )
    return [Alert(**row) for row in rows]


async def begin(db: Queries, subject: Subject, trouble: Trouble) -> Alert:
    return await _one(
        db,
        """insert into alerts (site, topic, name, cause, count, since, expires_at, relapses)
           select $1, $2, $3, $4, $5, now() - make_interval(secs => $6), $7, coalesce(max(relapses) + 1, 0) from alerts
           where (site, topic, name, ending) = ($1, $2, $3, 'recovered') and ended_at > now() - interval '1 hour'""",
        *(*subject, trouble.cause, trouble.count, trouble.for_seconds, trouble.expires_at),
    )


async def add_void(db: Queries, site: str, at: datetime) -> Alert:
    """It is told once and has no end: the status page keeps the list of cards to check."""
    return await _one(
        db,
        "insert into alerts (site, topic, name, cause, since, ended_at) values ($1, 'void', '', 'void', $2, now())",
        *(site, at),
    )


async def note_not_fine(db: Queries, alert: Alert, trouble: Trouble | None) -> None:
    before = (alert.cause, alert.count, alert.expires_at)
    after = (trouble.cause, trouble.count, trouble.expires_at) if trouble else before
    if after != before or alert.fine_since:
        await db.execute(
            "update alerts set cause = $2, count = $3, expires_at = $4, fine_since = null where id = $1",
            *(alert.id, *after),
        )


async def note_fine(db: Queries, alert: Alert) -> None:
    await db.execute("update alerts set fine_since = now() where id = $1", alert.id)


async def end(db: Queries, alert: Alert, ending: Ending) -> Alert:
    return await _one(
        db, "update alerts set ended_at = coalesce(fine_since, now()), ending = $2 where id = $1", alert.id, ending
    )
