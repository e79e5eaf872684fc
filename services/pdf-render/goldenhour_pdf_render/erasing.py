"""Erases a visit's documents, and its cards that wait for theirs."""

from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import Tombstone


class DocumentEraser(Eraser):
    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        if visits := named.keys_of("visit"):
            # Jobs first: a worker stores a document only while its job is there.
            for table in ("jobs", "documents"):
                await tx.execute(f"delete from {table} where site_id = $1 and visit_key = any($2)", named.site, visits)
        return []

    async def unsent(self, db: Queries, named: Named) -> list[UUID]:
        rows = await db.fetch(
            "select distinct visit_key from jobs where site_id = $1 and visit_key = any($2)",
            *(named.site, named.keys_of("visit")),
        )
        return [row[0] for row in rows]
