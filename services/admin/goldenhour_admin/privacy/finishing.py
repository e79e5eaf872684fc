"""Ends each erasure that every service has confirmed: clears the streams, and leaves its tombstone in the trail."""

from uuid import UUID

from goldenhour_admin.privacy import erasures
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.export_stream import ExportStream, Feed
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.service import Runtime
from goldenhour_chassis.stream import purge_sites
from goldenhour_contracts.audit import Actor, AuditRecorded
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.erasure import OWNERS, ErasureConfirmed, ErasureOrdered

LOOK_SECONDS = 5
REPEAT_SECONDS = 600
"""A replica of an older release skips the order, and a person can discard one that was set aside."""

OLDEST = StoredGauge("goldenhour_erasure_oldest_seconds", "Age of the oldest erasure that has not finished.")


class Finisher:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime, self._db, self._confirmed = runtime, runtime.db, Bell()
        for service in erasures.SERVICES:
            runtime.inbox.on(ErasureConfirmed, self._confirm, source=service)
        runtime.work("finish erasures", self._step)
        runtime.on_scrape(self._measure)

    async def _confirm(self, tx: Transaction, envelope: Envelope, answer: ErasureConfirmed) -> None:
        await erasures.confirmed(tx, envelope, answer)
        tx.after_commit(self._confirmed.ring)

    async def _step(self) -> None:
        await self._confirmed.wait(LOOK_SECONDS)
        rows = await self._db.fetch(
            """select site, id, exports, exists (
                   select from erasure_rounds where (site, erasure) = (this.site, this.id) and behind <> '{}') as waits
               from erasures this where finished_at is null order by requested_at"""
        )
        if any(row["waits"] for row in rows):
            await self._repeat_old_orders()
        if ready := [row for row in rows if not row["waits"]]:
            jetstream = (await self._runtime.bus.client()).jetstream(timeout=30)
            await purge_sites(jetstream, {row["site"] for row in ready})
        for row in ready:
            await self._delete_exports(row["site"], row["exports"])
            await self._finish(row["site"], row["id"])

    async def _repeat_old_orders(self) -> None:
        async with self._db.transaction() as tx:
            for site, event in await tx.fetch(
                """update erasure_rounds set sent_at = now()
                   where behind <> '{}' and sent_at < now() - make_interval(secs => $1) returning site, event""",
                REPEAT_SECONDS,
            ):
                tx.publish(site, ErasureOrdered.model_validate_json(event))

    async def _delete_exports(self, site: str, numbers: list[int]) -> None:
        if numbers:
            for row in await self._db.fetch("select id from subscriptions where site = $1", site):
                await self._runtime.get(ExportStream).delete(Feed(site, row["id"]), numbers)

    async def _finish(self, site: str, erasure_id: UUID) -> None:
        this = (site, erasure_id)
        async with self._db.transaction() as tx:
            by_retention = await tx.fetchval(
                """update erasures set finished_at = now() where (site, id) = ($1, $2) and finished_at is null
                   returning untouched_since is not null""",
                *this,
            )
            if by_retention is None:  # Another replica was quicker.
                return
            await tx.execute("delete from erasure_rounds where (site, erasure) = ($1, $2)", *this)
            rows = await tx.fetch(
                "select key from erasure_records where (site, erasure) = ($1, $2) and told and kind = any($3)",
                *(*this, list(OWNERS)),
            )
            entry = AuditRecorded(
                actor=Actor(),
                kind="change",
                action="records_expired" if by_retention else "records_erased",
                visit_keys=[row["key"] for row in rows],
                about={"erasure_id": str(erasure_id)},
            )
            await self._runtime.auditor.write(tx, site, entry)

    async def _measure(self) -> None:
        age = (
            "select coalesce(extract(epoch from now() - min(requested_at)), 0) from erasures where finished_at is null"
        )
        OLDEST.set(self._runtime.name, await self._db.fetchval(age))
