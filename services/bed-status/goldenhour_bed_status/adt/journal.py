"""Stores what all connections bring, many messages to a commit."""

import asyncio
from collections.abc import Callable, Sequence
from typing import NamedTuple

from goldenhour_bed_status.adt import store
from goldenhour_bed_status.adt.arrivals import Parcel
from goldenhour_chassis.database import Database
from goldenhour_chassis.loops import Bell


class _Handed(NamedTuple):
    site: str
    parcels: Sequence[Parcel]
    stored: asyncio.Future[bool]


class Journal:
    def __init__(self, db: Database, on_stored: Callable[[int], object], disk_is_full: Callable[[], bool]) -> None:
        self._db, self._on_stored, self._disk_is_full = db, on_stored, disk_is_full
        self._handed: list[_Handed] = []
        self._bell = Bell()

    async def keep(self, site: str, parcels: Sequence[Parcel]) -> bool:
        """True once they are committed, or were there already."""
        if not parcels:
            return True
        if self._disk_is_full():
            return False
        stored: asyncio.Future[bool] = asyncio.get_running_loop().create_future()
        self._handed.append(_Handed(site, parcels, stored))
        self._bell.ring()
        return await stored

    async def commit_next(self) -> None:
        await self._bell.wait()
        group, self._handed, committed = self._handed, [], False
        try:
            await store.add(self._db, [(each.site, parcel) for each in group for parcel in each.parcels])
            committed = True
            self._on_stored(sum(len(each.parcels) for each in group))
        finally:
            for each in group:
                if not each.stored.done():
                    each.stored.set_result(committed)
