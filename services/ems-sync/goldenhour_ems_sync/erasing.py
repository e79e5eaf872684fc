"""Erases calls' cards and medical records, sent or not, and the ids that the central database gave them."""

from uuid import UUID

from goldenhour_chassis.courier.erasing import erase_keys, unsent_keys
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import Tombstone


class ReportEraser(Eraser):
    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        for kind in ("call", "medical-record"):
            rows = await tx.fetch(
                "delete from records where (site, kind) = ($1, $2) and id = any($3) returning name",
                *(named.site, kind, [str(key) for key in named.keys_of(kind)]),
            )
            await erase_keys(tx, named.site, [row[0] for row in rows])
        return []

    async def unsent(self, db: Queries, named: Named) -> list[UUID]:
        return await unsent_keys(db, named.site, named.keys_of("call"))  # A medical record's cause is its call.
