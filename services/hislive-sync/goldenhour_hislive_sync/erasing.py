"""Erases stays' reports, sent or not, and what the gateway answered."""

from datetime import UTC, datetime
from uuid import UUID

from goldenhour_chassis.courier.erasing import OPEN, erase_keys, unsent_keys
from goldenhour_chassis.courier.ledger import Ledger, Target
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import Tombstone
from goldenhour_hislive_sync import store
from goldenhour_hislive_sync.parcels import BedParcel, unpack


class ReportEraser(Eraser):
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        if not (stays := named.keys_of("stay")):
            return []
        site = named.site
        await self._ledger.lock_links(tx, site)
        rows = await tx.fetch(
            f"""delete from records where site = $1 and stay = any($2)
                returning case when kind = 'bed' then parcel end, array(
                    select distinct destination from deliveries
                    where (site, record) = ($1, records.name) and {OPEN})""",
            *(site, stays),
        )
        await tx.execute("delete from stays where site = $1 and id = any($2)", site, stays)
        await erase_keys(tx, site, [str(key) for key in stays])
        for text, unreached in rows:
            if text and isinstance(parcel := unpack(text), BedParcel) and not parcel.names_patient:
                await self._keep_free_bed(tx, site, parcel.model_copy(update={"stay": None}), unreached)
        return []

    async def _keep_free_bed(self, tx: Transaction, site: str, parcel: BedParcel, unreached: list[str]) -> None:
        """That her bed is free says nothing of her, and the gateway must still hear it."""
        store.keep(tx, site, parcel)
        await self._ledger.queue(
            tx,
            site,
            key=parcel.key,
            second_key=parcel.second_key,
            record=parcel.name,
            revision=parcel.revision,
            parcel=parcel,
            targets=[Target(destination, "hislive") for destination in unreached],
            saved_at=datetime.now(UTC),
            again=True,
        )

    async def unsent(self, db: Queries, named: Named) -> list[UUID]:
        return await unsent_keys(db, named.site, named.keys_of("stay"))
