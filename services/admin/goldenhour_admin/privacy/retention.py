"""Erases what has ended, and has not been touched for as long as its site keeps records."""

import asyncio
from datetime import datetime
from uuid import UUID, uuid4

from goldenhour_admin.privacy import erasures, holds, standings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.erasure import OWNERS, AskEnded, EndedRecords
from goldenhour_contracts.privacy import RecordRef

LEAST_DAYS = 30
MOST_DAYS = 36_500
LOOK_SECONDS = 2
EVERY_SECONDS = 3600
"""Also the time between a change of the setting and its first effect, in which a mistake can be taken back."""
PAGE = 50
PAGE_SECONDS = 600
"""How long a page's erasure may take before this pass gives up."""


async def days_of(db: Queries, site: str) -> int | None:
    days: int | None = await db.fetchval("select days from retention where site = $1", site)
    return days


async def set_days(tx: Transaction, site: str, days: int | None) -> None:
    await holds.lock(tx, site)
    if days is None:
        await tx.execute("delete from retention where site = $1", site)
    else:
        await tx.execute(
            """insert into retention (site, days, due_at) values ($1, $2, now() + make_interval(secs => $3))
               on conflict (site) do update set days = $2, due_at = excluded.due_at where retention.days <> $2""",
            *(site, days, EVERY_SECONDS),
        )


class Retention:
    def __init__(self, runtime: Runtime) -> None:
        self._db, self._bus = runtime.db, runtime.bus
        self._lull = runtime.db.solitude.lull()
        runtime.work("apply retention", self._step)

    async def _step(self) -> None:
        """A pass that fails, as when a service does not answer, leaves the rest for the next."""
        await asyncio.sleep(LOOK_SECONDS)
        if not self._lull.is_over():
            return
        due = await self._db.fetchrow(
            """update retention set due_at = now() + make_interval(secs => $1)
               where site = (select site from retention where due_at <= now() order by due_at limit 1
                             for update skip locked)
               returning site, days, now() - make_interval(days => days)""",
            EVERY_SECONDS,
        )
        if due:
            await self._go_through(*due)
        else:
            self._lull.begin()  # An hourly pass can be a few seconds late.

    async def _go_through(self, site: str, days: int, before: datetime) -> None:
        for owner in sorted(set(OWNERS.values())):
            asked, subject = AskEnded(site=site, before=before, limit=PAGE), AskEnded.subject.format(service=owner)
            while page := (await self._bus.ask(subject, asked, EndedRecords, timeout=15)).records:
                if not await self._erase(site, days, before, page):
                    return
                asked = asked.model_copy(update={"after_key": page[-1].key})

    async def _erase(self, site: str, days: int, before: datetime, page: list[RecordRef]) -> bool:
        """Whether to go on."""
        # The owner first: an event that has left its outbox is then found in the next service, or as a delivery.
        first = await standings.ask(self._bus, [OWNERS[page[0].kind]], site, page)
        asked = list({*page, *(it.record for it in first.records)})
        found = await standings.ask(self._bus, erasures.SERVICES, site, asked)
        found = found.model_copy(update={"unsent": first.unsent + found.unsent})
        erasure_id = uuid4()
        async with self._db.transaction() as tx:
            await holds.lock(tx, site)
            if await days_of(tx, site) != days:
                return False
            held = await holds.among(tx, site, [it.key for it in standings.mentioned(found)])
            # Runs are left to follow their call, so that none goes if the call turns out to stay.
            going = [it for it in standings.expired(page, found, held, before) if it.kind != "run" or it in page]
            if not going:
                return True
            await erasures.begin(tx, site, erasure_id, going, untouched_since=before)
        return await self._finishes(site, erasure_id)

    async def _finishes(self, site: str, erasure_id: UUID) -> bool:
        """One page at a time, so that years of records never crowd out today's events."""
        finished = "select finished_at is not null from erasures where (site, id) = ($1, $2)"
        for _ in range(4 * PAGE_SECONDS):
            await asyncio.sleep(0.25)
            if await self._db.fetchval(finished, site, erasure_id):
                return True
        return False
