"""Erases visits, with their cards, and what other services said of their patients."""

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import AskEnded, Standing, Tombstone
from goldenhour_contracts.privacy import RecordRef

FEW_ENDED = 2000
"""Up to so many visits past their time are read by their closing. More are quickly met along the keys."""


class VisitEraser(Eraser):
    async def standings(self, tx: Transaction, named: Named) -> list[Standing]:
        rows = await tx.fetch(
            """select key, closed_at is null, greatest(touched_at, closed_at) from visits
               where site = $1 and key = any($2) order by key for update""",
            *(named.site, named.keys_of("visit")),
        )
        return [Standing(record=RecordRef(kind="visit", key=key), in_use=used, changed_at=at) for key, used, at in rows]

    async def ended(self, db: Queries, asked: AskEnded) -> list[RecordRef]:
        # An hour's pass finds a handful, and for those a walk along the keys would read every visit of the site.
        rows = await db.fetch(
            f"""with oldest as materialized (
                    select key from visits where site = $1 and closed_at < $2 order by closed_at limit {FEW_ENDED + 1})
                (select key from oldest where key > $3 and (select count(*) from oldest) <= {FEW_ENDED})
                union all
                (select key from visits
                 where site = $1 and closed_at < $2 and key > $3 and (select count(*) from oldest) > {FEW_ENDED}
                 order by key limit $4)
                order by key limit $4""",
            *(asked.site, asked.before, asked.after_key, asked.limit),
        )
        return [RecordRef(kind="visit", key=row[0]) for row in rows]

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        site, visits = named.site, named.keys_of("visit")
        found = await _erase_visits(tx, named) if visits else []
        if runs := named.keys_of("run", "offer"):
            await tx.execute("update ambulances set offer = null where site = $1 and run_key = any($2)", site, runs)
        if registrations := named.keys_of("registration"):
            # One that belongs to a visit that stays is part of that visit, which must still get its corrections.
            await tx.execute(
                """with unlinked as (
                       delete from hospital_registrations where site = $1 and key = any($2) and visit_key is null)
                   delete from tombstones where site = $1 and kind = 'registration' and filed_under in (
                       select key from hospital_registrations
                       where site = $1 and key = any($2) and visit_key is not null)""",
                *(site, registrations),
            )
        return found


async def _erase_visits(tx: Transaction, named: Named) -> list[Tombstone]:
    these = (named.site, named.keys_of("visit"))
    # One that differs may be another person's, so only this copy of it goes.
    found = await tx.fetch(
        """with offers as (delete from ambulances where site = $1 and visit_key = any($2) returning run_key)
           select 'offer' as kind, run_key as key from offers
           union all select 'registration', key from hospital_registrations
           where site = $1 and visit_key = any($2) and state <> 'differs'""",
        *these,
    )
    for table in ("revisions", "void_notices"):
        await tx.execute(
            f"""delete from {table} where site = $1
                and card_id = any(array(select id from cards where site = $1 and visit_key = any($2)))""",
            *these,
        )
    for table in ("cards", "visit_changes", "monitor_stays"):
        await tx.execute(f"delete from {table} where site = $1 and visit_key = any($2)", *these)
    await tx.execute("delete from visits where site = $1 and key = any($2)", *these)  # With terms and registrations.
    return [Tombstone(**row) for row in found]
