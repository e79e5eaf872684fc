"""Puts deliveries in the ledger and changes them by hand. `claims` takes them out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from uuid import UUID

import asyncpg
from pydantic import BaseModel

from goldenhour_chassis.courier import queueing, telemetry
from goldenhour_chassis.courier.queueing import Target as Target
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_chassis.tracing import Tracing, current_traceparent
from goldenhour_contracts.deliveries import AttemptOutcome, DeliveryChanged

_WORKING = ("untested", "ok")

REMOVED = "The destination was removed."

CHANGED = "id, site, destination, key, record, revision, state, reason"
"""The columns that `announce` needs."""

OUTDATED = """exists (select from deliveries where revision > this.revision and not this.stage and
                      (site, record, destination) = (this.site, this.record, this.destination))"""
"""Whether a later revision than the delivery `this` is bound for its destination."""


def announce(tx: Transaction, rows: Iterable[asyncpg.Record], outcome: AttemptOutcome | None = None) -> None:
    for row in rows:
        tx.publish(row["site"], DeliveryChanged(delivery_id=row["id"], outcome=outcome, **row))


async def replace_outdated(tx: Transaction, site: str, record: str) -> None:
    """A delivery that is parked, held or awaits an id ends once a later revision is bound for the same destination."""
    rows = await tx.fetch(
        f"""update deliveries old set state = 'replaced', settled_at = now(), awaits_ids = false
            where (site, record) = ($1, $2) and not stage
              and (state in ('parked', 'held') or state = 'waiting' and awaits_ids) and exists (
                select from deliveries
                where (site, record, destination) = ($1, $2, old.destination) and revision > old.revision)
            returning {CHANGED}""",
        site,
        record,
    )
    announce(tx, rows)


async def correct_stages(tx: Transaction, site: str, record: str) -> None:
    """A rejected or held stage is tried once more for each later revision, with its content, as are those behind it."""
    rows = await tx.fetch(
        f"""with newest as (select max(revision) as newest from parcels where (site, record) = ($1, $2))
            update deliveries this
            set corrected_by = newest, state = 'waiting', due_at = now(), settled_at = null, reason = ''
            from newest
            where (site, record) = ($1, $2) and (state in ('waiting', 'held') or state = 'parked' and not awaits_ids)
              and exists (select from deliveries
                          where (site, record, destination) = ($1, $2, this.destination) and stage
                            and state in ('parked', 'held') and not awaits_ids
                            and coalesce(corrected_by, revision) < newest)
            returning {CHANGED}""",
        *(site, record),
    )
    announce(tx, rows)


class Ledger:
    def __init__(self, wake: Callable[[str, str], None]) -> None:
        self._wake = wake

    def _wake_after(self, tx: Transaction, rows: Sequence[asyncpg.Record]) -> None:
        links = {(row["site"], row["destination"]) for row in rows}
        tx.after_commit(lambda: [self._wake(*link) for link in links])

    async def lock_links(self, tx: Transaction, site: str) -> None:
        """For a handler whose deliveries are stages or await ids: no attempt then settles unaware of its revision."""
        await tx.execute("select from links where site = $1 order by destination for update", site)

    async def queue(
        self,
        tx: Transaction,
        site: str,
        *,
        key: str,
        record: str,
        revision: int,
        parcel: BaseModel,
        targets: Sequence[Target],
        saved_at: datetime,
        cause: str | None = None,
        stage: bool = False,
        again: bool = False,
        second_key: str | None = None,
    ) -> None:
        """For event handlers. A revision no newer than one already queued is ignored, as it would undo that one.

        Latency counts from `saved_at`. `cause` puts the deliveries on the trail of another record than `record`.
        A `stage` is never replaced or overtaken. `again` queues the newest revision for a destination that missed it.
        With `second_key` it also keeps its place among the deliveries that have the same one.
        """
        if not targets:
            return
        order = queueing.Order(
            *(site, key, record, revision, parcel.model_dump_json(), targets, saved_at, current_traceparent()),
            *(cause, stage, again, second_key),
        )
        # A first revision changes no other delivery, so many can go in one statement.
        if revision == 1 and not (stage or again or telemetry.is_traced()):
            tx.gather(self._queue_all, order)
            return
        telemetry.note_queued(await self._queue(tx, [order]))
        if revision > 1:
            await (correct_stages if stage else replace_outdated)(tx, site, record)

    async def _queue_all(self, tx: Transaction, orders: Sequence[queueing.Order]) -> None:
        firsts: dict[tuple[str, str], queueing.Order] = {}
        for order in orders:
            firsts.setdefault((order.site, order.record), order)
        await self._queue(tx, list(firsts.values()))

    async def _queue(self, tx: Transaction, orders: Sequence[queueing.Order]) -> Sequence[asyncpg.Record]:
        rows = await queueing.insert(tx, orders)
        for row in rows:
            if row["state"] == "held" or row["link_state"] not in _WORKING:  # No attempt will speak for it soon.
                with Tracing.within(row["traceparent"]):
                    announce(tx, [row])
        self._wake_after(tx, [row for row in rows if not row["waits_for"]])
        return rows

    async def repeat(self, tx: Transaction, resend: UUID, new_keys: Mapping[UUID, UUID]) -> None:
        """Queues a copy of each delivery, under its new idempotency key. The caller holds the link's lock.

        A copy takes its original's place in the order, so it goes before whatever its visit has saved since.
        """
        rows = await tx.fetch(
            """insert into deliveries (place, site, destination, kind, key, record, revision, parcel, traceparent,
                                       cause, second_key, idempotency_key, resend, stage, state, yields)
               overriding system value
               select place, site, destination, kind, key, record, revision, parcel, traceparent, cause, second_key,
                      new_key, $1, stage, 'waiting', not exists (
                          select from deliveries
                          where (site, destination, key) = (this.site, this.destination, this.key)
                            and state in ('waiting', 'sending') and not yields)
               from unnest($2::uuid[], $3::uuid[]) as copied (id, new_key) join deliveries this using (id)
               returning site, destination""",
            *(resend, list(new_keys), list(new_keys.values())),
        )
        self._wake_after(tx, rows)

    async def reached(self, tx: Transaction, site: str, record: str) -> set[str]:
        """The destinations that have some revision of the record, may have it, or are about to get it."""
        look = """select destination, attempts > 0 or state in ('waiting', 'sending', 'delivered') as reached
                  from deliveries where (site, record) = ($1, $2)"""
        found = {row["destination"] for row in await tx.fetch(look, site, record) if row["reached"]}
        # The rest are locked and read again, so that nobody releases a held one while the caller decides.
        rest = await tx.fetch(f"{look} and destination <> all($3) for update", site, record, list(found))
        return found | {row["destination"] for row in rest if row["reached"]}

    async def drop_held(self, tx: Transaction, site: str, record: str) -> None:
        """Ends the record's held deliveries. They stay in the log, with the reason that they were held for."""
        rows = await tx.fetch(
            f"""update deliveries set state = 'dismissed', settled_at = now()
                where (site, record) = ($1, $2) and state = 'held' returning {CHANGED}""",
            *(site, record),
        )
        announce(tx, rows)

    async def last_parcel(self, tx: Transaction, site: str, record: str) -> str | None:
        body: str | None = await tx.fetchval(
            "select body from parcels where (site, record) = ($1, $2) order by revision desc limit 1", site, record
        )
        return body

    async def attach(
        self,
        tx: Transaction,
        site: str,
        *,
        key: str,
        record: str,
        revision: int,
        kind: str,
        content: bytes,
        part: int = 1,
        parts: int = 1,
    ) -> None:
        """For event handlers. Parts come in order, and the last one releases what waited for it."""
        rows = await tx.fetch(
            """with stored as (
                   insert into attachments (site, record, revision, kind, part, parts, key, content)
                   values ($1, $2, $3, $4, $5, $6, $7, $8) on conflict do nothing)
               update deliveries set waits_for = array_remove(waits_for, $4)
               where (site, record, revision) = ($1, $2, $3) and $5 = $6 and $4 = any(waits_for)
               returning site, destination, waits_for""",
            *(site, record, revision, kind, part, parts, key, content),
        )
        self._wake_after(tx, [row for row in rows if not row["waits_for"]])

    async def stop_waiting_for(self, tx: Transaction, site: str, destination: str, kind: str) -> None:
        await tx.execute(
            """update deliveries set waits_for = array_remove(waits_for, $3)
               where (site, destination) = ($1, $2) and state in ('waiting', 'held') and $3 = any(waits_for)""",
            *(site, destination, kind),
        )

    async def open_link(
        self, tx: Transaction, site: str, destination: str, *, active: bool, rate_per_minute: int | None = None
    ) -> None:
        """New settings may mend whatever was wrong, so they are tried at once."""
        rows = await tx.fetch(
            """insert into links (site, destination, active, rate_per_minute) values ($1, $2, $3, $4)
               on conflict (site, destination) do update
               set active = $3, rate_per_minute = $4,
                   state = 'untested', failures = 0, probe_at = now(), quiet_until = now(), reason = ''
               returning site, destination""",
            *(site, destination, active, rate_per_minute),
        )
        await tx.execute(
            """update deliveries set due_at = now()
               where (site, destination) = ($1, $2) and state = 'waiting' and due_at > now()""",
            *(site, destination),
        )
        self._wake_after(tx, rows)

    async def close_link(self, tx: Transaction, site: str, destination: str) -> None:
        """What was bound for a removed destination stays in the log, and can be retried if it comes back."""
        await tx.execute("delete from links where (site, destination) = ($1, $2)", site, destination)
        await tx.execute(
            """update deliveries
               set state = 'dismissed', lease = null, settled_at = now(), reason = $3
               where (site, destination) = ($1, $2) and state in ('waiting', 'sending', 'held', 'parked')""",
            *(site, destination, REMOVED),
        )

    async def _lock(self, tx: Transaction, site: str, delivery_id: UUID) -> asyncpg.Record:
        row = await tx.fetchrow("select destination from deliveries where (site, id) = ($1, $2)", site, delivery_id)
        if row is None:
            raise NotFound("delivery-unknown", "There is no such delivery.")
        if not await tx.fetchrow("select 1 from links where (site, destination) = ($1, $2) for update", site, row[0]):
            raise Conflict("destination-removed", "Its destination was removed.")
        (row,) = await tx.fetch(
            f"select state, {OUTDATED} as outdated from deliveries this where id = $1 for update",
            delivery_id,
        )
        return row

    async def retry(self, tx: Transaction, site: str, delivery_id: UUID) -> None:
        """Sends a parked, held or dismissed delivery, or hurries a waiting one."""
        row = await self._lock(tx, site, delivery_id)
        if row["state"] in ("sending", "delivered"):
            raise Conflict(f"already-{row['state']}", f"It is already {row['state']}.")
        if row["state"] == "replaced" or (row["outdated"] and row["state"] != "waiting"):
            raise Conflict("outdated", "A later revision has replaced it.")
        await self.retry_locked(tx, site, [delivery_id])

    async def retry_locked(self, tx: Transaction, site: str, ids: Sequence[UUID]) -> None:
        """The caller has locked these deliveries and their links, and checked their states."""
        rows = await tx.fetch(
            f"""update deliveries set state = 'waiting', due_at = now(), settled_at = null, awaits_ids = false,
                                      waits_for = case when awaits_ids then '{{}}' else waits_for end
                where id = any($1) returning {CHANGED}""",
            ids,
        )
        await tx.execute(
            """with probed as (update links set probe_at = now() where site = $1 and destination = any($2))
               update deliveries set yields = false
               where site = $1 and key = any($3) and state in ('waiting', 'sending') and yields""",
            *(site, [row["destination"] for row in rows], [row["key"] for row in rows]),
        )
        announce(tx, rows)
        self._wake_after(tx, rows)

    async def dismiss(self, tx: Transaction, site: str, delivery_id: UUID) -> None:
        row = await self._lock(tx, site, delivery_id)
        if row["state"] not in ("waiting", "held", "parked", "dismissed"):
            raise Conflict(f"already-{row['state']}", f"It is already {row['state']}.")
        await self.dismiss_locked(tx, [delivery_id])

    async def dismiss_locked(self, tx: Transaction, ids: Sequence[UUID]) -> None:
        rows = await tx.fetch(
            f"update deliveries set state = 'dismissed', settled_at = now() where id = any($1) returning {CHANGED}",
            ids,
        )
        announce(tx, rows)
        self._wake_after(tx, rows)
