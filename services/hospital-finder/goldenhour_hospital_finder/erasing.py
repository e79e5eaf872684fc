"""Erases runs with their tracks, and the steps of journeys."""

from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import AskEnded, Standing, Tombstone
from goldenhour_contracts.privacy import RecordRef
from goldenhour_hospital_finder.hospitals import counting

_OF_A_RUN = {"reservations": "run_key", "offers_made": "run_key", "journey_choices": "run_key", "journey_runs": "key"}

# `$3` has the calls of the medical records in `$4`, which lets the index find their runs.
_PARTS = "(call_id = any($2) or call_id = any($3) and (body ->> 'record_id')::uuid = any($4))"


def _wholes(named: Named) -> tuple[str, list[UUID], list[UUID], list[UUID]]:
    around = [it.call_id for it in named.records if isinstance(it, Tombstone) and it.call_id]
    return named.site, named.keys_of("call"), around, named.keys_of("medical-record")


class RunEraser(Eraser):
    async def standings(self, tx: Transaction, named: Named) -> list[Standing]:
        # Whether the run of a call is over is for `dispatch` to say, when it is asked about the same call or record.
        rows = await tx.fetch(
            """select key, call_id, (body ->> 'record_id')::uuid as record_id, ended_at,
                      (body ->> 'saved_at')::timestamptz as at,
                      exists (select from reservations
                              where (site, run_key) = ($1, runs.key) and ended_at is null) as expected
               from runs where site = $1 and (key = any($2) or call_id = any($3)) order by key for update""",
            *(named.site, named.keys_of("run"), named.keys_of("call")),
        )
        found = []
        for row in rows:
            call = [RecordRef(kind="call", key=row["call_id"])] if row["call_id"] else []
            record = [RecordRef(kind="medical-record", key=row["record_id"])] if row["record_id"] else []
            underway = row["ended_at"] is None and row["call_id"] not in named.keys_of("call")
            found.append(
                Standing(
                    record=RecordRef(kind="run", key=row["key"]),
                    part_of=call + record,
                    in_use=row["expected"] or underway,
                    changed_at=row["at"],
                )
            )
        return found

    async def ended(self, db: Queries, asked: AskEnded) -> list[RecordRef]:
        rows = await db.fetch(
            """select key from runs where site = $1 and started_at < $2 and ended_at < $2 and key > $3 and (
                   call_id is null or exists (select from tombstones
                                              where (filed_under, site, kind) = (call_id, $1, 'call')))
               order by key limit $4""",
            *(asked.site, asked.before, asked.after_key, asked.limit),
        )
        return [RecordRef(kind="run", key=row[0]) for row in rows]

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        if runs := named.keys_of("run"):
            await _erase_runs(tx, named.site, runs)
        await _erase_steps(tx, named)
        await counting.forget(tx, named.site, named.keys_of("visit"))
        # These are only named here. They go in the next round, unless `admin` has a hold on one.
        rows = await tx.fetch(f"select key from runs where site = $1 and {_PARTS}", *_wholes(named))
        return [Tombstone(kind="run", key=row[0]) for row in rows]


async def _erase_runs(tx: Transaction, site: str, keys: list[UUID]) -> None:
    rows = await tx.fetch("delete from runs where site = $1 and key = any($2) returning id, cancelled", site, keys)
    for table, column in _OF_A_RUN.items():
        await tx.execute(f"delete from {table} where site = $1 and {column} = any($2)", site, keys)
    # A cancelled run has given up its id, which may be another's by now.
    ids = [row["id"] for row in rows if not row["cancelled"]]
    legs = "site = $1 and (deleted_run = any($2) or deleted_run is null and run_id = any($3))"
    await tx.execute(
        f"""select from senders where number in (select sender from legs where {legs})
            order by device_id collate "C" for no key update""",
        *(site, keys, ids),
    )
    await tx.execute(
        f"""with ended as (delete from legs where {legs} returning number),
                 fixes as (delete from positions where leg = any(array(select number from ended)) returning sender)
            update senders set positions = positions - fewer.count
            from (select sender, count(*) from fixes group by sender) fewer where number = fewer.sender""",
        *(site, keys, ids),
    )


async def _erase_steps(tx: Transaction, named: Named) -> None:
    await tx.execute(
        """with steps as (
               delete from journey_records where site = $1 and (
                   kind = 'call' and key = any($2) or kind = 'stay' and key = any($3)
                   or kind in ('arrival', 'visit', 'card') and visit_key = any($4))),
           matches as (delete from journey_matches where site = $1 and (visit_key = any($4) or run_key = any($5)))
           delete from journey_reports where site = $1 and key = any($6)""",
        *(named.site, named.keys_of("call"), named.keys_of("stay"), named.keys_of("visit"), named.keys_of("run")),
        named.keys_of("call", "medical-record", "visit", "stay"),
    )
