"""Erases stays, this service's copies of visits, and what the hospital's feed said of them."""

from uuid import UUID

from goldenhour_bed_status.adt import erasing as feed
from goldenhour_bed_status.work import Work
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.admissions import HOSPITAL_FEED
from goldenhour_contracts.erasure import AskEnded, Standing, Tombstone
from goldenhour_contracts.privacy import RecordRef

_OPEN = "status in ('waiting', 'in_bed')"


class StayEraser(Eraser):
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime

    async def _lock(self, tx: Transaction, site: str) -> None:
        await Work.begin(self._runtime, tx, site, HOSPITAL_FEED)

    async def standings(self, tx: Transaction, named: Named) -> list[Standing]:
        if not (stays := named.keys_of("stay")):
            return []
        await self._lock(tx, named.site)
        rows = await tx.fetch(
            f"""select id, hospital_id_key,
                       {_OPEN} or exists (select from beds where (site, admission_id) = ($1, stay.id)),
                       greatest((body ->> 'saved_at')::timestamptz, (
                           select max((body ->> 'saved_at')::timestamptz) from examinations
                           where (site, admission_id) = ($1, stay.id)))
                from admissions stay where site = $1 and id = any($2)""",
            *(named.site, stays),
        )
        awaited = await feed.with_unapplied_messages(tx, named.site, [row["hospital_id_key"] for row in rows])
        return [
            Standing(record=RecordRef(kind="stay", key=key), in_use=in_use or patient in awaited, changed_at=at)
            for key, patient, in_use, at in rows
        ]

    async def needed(self, db: Queries, named: Named) -> list[RecordRef]:
        rows = await db.fetch(
            f"select distinct visit_key from admissions where site = $1 and {_OPEN} and visit_key = any($2)",
            *(named.site, named.keys_of("visit")),
        )
        return [RecordRef(kind="visit", key=row[0]) for row in rows]

    async def ended(self, db: Queries, asked: AskEnded) -> list[RecordRef]:
        rows = await db.fetch(
            f"""select id from admissions where site = $1 and admitted_at < $2 and not ({_OPEN}) and id > $3
                order by id limit $4""",
            *(asked.site, asked.before, asked.after_key, asked.limit),
        )
        return [RecordRef(kind="stay", key=row[0]) for row in rows]

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        if not named.keys_of("stay", "visit", "registration"):
            return []
        await self._lock(tx, named.site)
        await tx.execute(
            """with gone as (delete from visits where site = $1 and visit_key = any($2) returning visit_id)
               delete from cards where site = $1 and visit_id = any(array(select visit_id from gone))""",
            *(named.site, named.keys_of("visit")),
        )
        meant = {*named.keys_of("registration"), *await feed.registered_during(tx, named.site, named.keys_of("stay"))}
        visits = await _erase_stays(tx, named.site, named.keys_of("stay"))
        visits += await feed.registered_as(tx, named.site, list(meant))
        return [Tombstone(kind="registration", key=key) for key in await feed.erase(tx, named.site, visits, meant)]


async def _erase_stays(tx: Transaction, site: str, stays: list[UUID]) -> list[feed.HospitalVisit]:
    for table in ("examinations", "placements"):
        await tx.execute(f"delete from {table} where site = $1 and admission_id = any($2)", site, stays)
    # Every revision counts: after a merge or a correction, earlier messages name her by another id.
    rows = await tx.fetch(
        """delete from admission_revisions where site = $1 and id = any($2)
           returning body #>> '{patient,hospital_id}', body #>> '{patient,hospital_id_issuer}', body ->> 'visit_number'
        """,
        *(site, stays),
    )
    await tx.execute("delete from admissions where site = $1 and id = any($2)", site, stays)
    return [feed.HospitalVisit.of(*row) for row in rows if row[0]]
