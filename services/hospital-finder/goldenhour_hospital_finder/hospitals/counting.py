"""Counts a linked site's patients and beds, from its events.

Every site's events pass through the handlers, so they do one write each. A worker does the counting.
"""

import asyncio
import hashlib
import time
from datetime import UTC, datetime
from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.admissions import AdmissionSaved
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.beds import BedChanged, BedSaved, WardSaved
from goldenhour_contracts.cards import LevelChanged
from goldenhour_contracts.hospitals import CapacityReport
from goldenhour_contracts.settings import SiteChanged
from goldenhour_contracts.visits import VisitChanged

COUNT_SECONDS = 1
TIDY_SECONDS = 3600

_LINKS = """
    select h.site, h.id, h.linked_site, h.retired, agreed.event, last.record
    from hospitals h
    left join settings agreed on (agreed.type, agreed.site, agreed.name) = ($1, h.linked_site, h.linked_site)
    left join lateral (select record from capacity_counts c where (c.site, c.hospital_id) = (h.site, h.id)
                       order by at desc limit 1) last on true
    where h.linked_site is not null or last.record is not null
"""
# A site that has never triaged, or has no beds of a kind, reports nothing about them: that is not zero.
_COUNTS = """
    select * from
    (select case when exists (select from counted_visits where site = $1)
                 then count(*) filter (where not seen) end as waiting_to_be_seen,
            case when exists (select from counted_visits where site = $1) then count(*) end as in_department
     from counted_visits where site = $1 and not closed and not on_ward) visits,
    (select sum(free::int) filter (where emergency) as free_emergency_beds,
            sum(free::int) filter (where not emergency) as free_ward_beds
     from counted_beds bed join counted_wards ward on (ward.site, ward.id) = (bed.site, bed.ward_id)
     where bed.site = $1 and counts) beds
"""


def _hashed(visit_key: UUID) -> UUID:
    return UUID(bytes=hashlib.sha256(visit_key.bytes).digest()[:16])


async def forget(tx: Transaction, site: str, visit_keys: list[UUID]) -> None:
    await tx.execute(
        "delete from counted_visits where site = $1 and visit = any($2)", site, [*map(_hashed, visit_keys)]
    )


async def _triaged(tx: Transaction, envelope: Envelope, event: LevelChanged) -> None:
    tx.write(
        "insert into counted_visits (site, visit, touched_at) values ($1, $2, $3) on conflict do nothing",
        envelope.site,
        _hashed(event.visit_key),
        envelope.time,
    )


async def _moved(tx: Transaction, envelope: Envelope, event: VisitChanged) -> None:
    tx.write(
        """insert into counted_visits (site, visit, seen, closed, touched_at) values ($1, $2, $3, $4, $5)
           on conflict (site, visit) do update set seen = $3, closed = $4, touched_at = $5""",
        envelope.site,
        _hashed(event.visit_key),
        event.whereabouts.seen_at is not None,
        event.whereabouts.closed_at is not None,
        envelope.time,
    )


async def _admitted(tx: Transaction, envelope: Envelope, event: AdmissionSaved) -> None:
    stay = event.admission
    if stay.visit_key is None:
        return
    # The query reads the beds, which a queued write may not.
    await tx.execute(
        """insert into counted_visits (site, visit, touched_at, on_ward) values ($1, $2, $3, exists (
               select from counted_beds bed join counted_wards ward on (ward.site, ward.id) = (bed.site, bed.ward_id)
               where (bed.site, bed.id) = ($1, $4) and not emergency))
           on conflict (site, visit) do update set on_ward = excluded.on_ward, touched_at = $3""",
        *(envelope.site, _hashed(stay.visit_key), envelope.time),
        stay.placements[-1].bed_id if stay.placements and not stay.cancelled else None,
    )


async def _ward_saved(tx: Transaction, envelope: Envelope, event: WardSaved | BedSaved | BedChanged) -> None:
    tx.write(
        "insert into counted_wards values ($1, $2, $3) on conflict (site, id) do update set emergency = $3",
        envelope.site,
        event.ward.id,
        event.ward.emergency,
    )


async def _bed_saved(tx: Transaction, envelope: Envelope, event: BedSaved | BedChanged) -> None:
    bed = event.bed
    await _ward_saved(tx, envelope, event)
    tx.write(
        """insert into counted_beds values ($1, $2, $3, $4, $5)
           on conflict (site, id) do update set ward_id = $3, counts = $4, free = $5""",
        envelope.site,
        bed.id,
        bed.ward_id,
        not (bed.retired or bed.overflow),
        bed.state == "ready",
    )


async def _changes(db: Queries) -> list[tuple[str, str, dict[str, int | None] | None]]:
    """(region, hospital, counts) wherever the counts differ from the last stored. None is a link that has ended."""
    found = []
    for region, hospital_id, site, retired, agreed, record in await db.fetch(_LINKS, SiteChanged.type_name()):
        counts = None
        if agreed and not retired and region in (site, *SiteChanged.model_validate_json(agreed).value.regions):
            counts = dict((await db.fetch(_COUNTS, site))[0].items())
            counts = counts if any(count is not None for count in counts.values()) else None
        last = CapacityReport.model_validate_json(record).model_dump(include=set(counts or ["at"])) if record else None
        if counts != last:
            found.append((region, hospital_id, counts))
    return found


class Counter:
    def __init__(self, runtime: Runtime) -> None:
        self._db, self._tidy_at = runtime.db, 0.0
        self._lull = runtime.db.solitude.lull()
        runtime.inbox.on(LevelChanged, _triaged, unhurried=True)
        runtime.inbox.on(VisitChanged, _moved, unhurried=True)
        runtime.inbox.on(AdmissionSaved, _admitted, unhurried=True)
        runtime.inbox.on(WardSaved, _ward_saved, unhurried=True)
        runtime.inbox.on(BedSaved, _bed_saved, unhurried=True)
        runtime.inbox.on(BedChanged, _bed_saved, unhurried=True)
        runtime.work("count linked sites", self._count)

    async def _count(self) -> None:
        await asyncio.sleep(COUNT_SECONDS)
        if not self._lull.is_over():
            return
        async with self._db.transaction() as tx:
            if not await tx.fetchval("select pg_try_advisory_xact_lock(hashtextextended('count linked sites', 0))"):
                return
            for region, hospital_id, counts in await _changes(tx):
                at = datetime.now(UTC)
                report = {"hospital_id": hospital_id, "at": at, "source": "site", **(counts or {})}
                tx.write(
                    "insert into capacity_counts (site, hospital_id, at, record) values ($1, $2, $3, $4)",
                    region,
                    hospital_id,
                    at,
                    CapacityReport.model_validate(report).model_dump_json(exclude_none=True) if counts else None,
                )
        self._lull.begin()
        if time.monotonic() >= self._tidy_at:
            self._tidy_at = time.monotonic() + TIDY_SECONDS
            await self._db.execute("delete from counted_visits where closed and touched_at < now() - interval '30 day'")
