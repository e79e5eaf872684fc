"""Erases calls and medical records."""

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import AskEnded, Standing, Tombstone
from goldenhour_contracts.privacy import RecordRef
from goldenhour_dispatch.calls.store import IS_OPEN


class CallEraser(Eraser):
    async def standings(self, tx: Transaction, named: Named) -> list[Standing]:
        site, calls, records = named.site, named.keys_of("call"), named.keys_of("medical-record")
        # A medical record is saved under its call's lock.
        rows = await tx.fetch(
            f"""select id, (body ->> 'saved_at')::timestamptz as at, {IS_OPEN} or exists (
                    select from assignments where (site, call_id) = ($1, calls.id) and released_at is null) as in_use
                from calls where site = $1
                and id = any($2::uuid[] || array(select call_id from medical_records where site = $1 and id = any($3)))
                order by id for update""",
            *(site, calls, records),
        )
        in_use = {row["id"]: row["in_use"] for row in rows}
        parts = await tx.fetch(
            """select id, record.call_id, (body ->> 'saved_at')::timestamptz
               from medical_records record join medical_revisions saved
               on (saved.site, record_id, saved.revision) = (record.site, id, record.revision)
               where record.site = $1 and record.call_id = any($2) and (record.call_id = any($3) or id = any($4))""",
            *(site, list(in_use), calls, records),
        )
        return [
            Standing(record=RecordRef(kind="call", key=row["id"]), in_use=row["in_use"], changed_at=row["at"])
            for row in rows
            if row["id"] in calls
        ] + [
            Standing(
                record=RecordRef(kind="medical-record", key=key),
                part_of=[RecordRef(kind="call", key=call)],
                in_use=in_use[call],
                changed_at=at,
            )
            for key, call, at in parts
        ]

    async def ended(self, db: Queries, asked: AskEnded) -> list[RecordRef]:
        rows = await db.fetch(
            f"""select id from calls where site = $1 and received_at < $2 and not ({IS_OPEN}) and id > $3
                order by id limit $4""",
            *(asked.site, asked.before, asked.after_key, asked.limit),
        )
        return [RecordRef(kind="call", key=row[0]) for row in rows]

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        site = named.site
        if records := named.keys_of("medical-record"):
            await tx.execute("delete from medical_revisions where site = $1 and record_id = any($2)", site, records)
            await tx.execute("delete from medical_records where site = $1 and id = any($2)", site, records)
        if runs := named.keys_of("run"):
            await tx.execute("delete from receiving_hospitals where site = $1 and run_key = any($2)", site, runs)
        if not (calls := named.keys_of("call")):
            return []
        await tx.execute(
            """with jobs as (delete from assignments where site = $1 and call_id = any($2) returning id)
               delete from taps where site = $1 and assignment_id = any(array(select id from jobs))""",
            *(site, calls),
        )
        for table in ("call_revisions", "central_cards", "receiving_hospitals"):
            await tx.execute(f"delete from {table} where site = $1 and call_id = any($2)", site, calls)
        await tx.execute("delete from calls where site = $1 and id = any($2)", site, calls)
        rows = await tx.fetch("delete from handovers where site = $1 and call_id = any($2) returning id", site, calls)
        return [Tombstone(kind="handover", key=row[0]) for row in rows]
