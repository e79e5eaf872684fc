"""Applies stored messages in the order of their arrival, with one replica at a time for each site."""

import asyncio
import time
from collections.abc import Sequence

from goldenhour_bed_status.adt import applying, store
from goldenhour_bed_status.adt.applying import Ordinary
from goldenhour_bed_status.adt.store import Settled, Stored
from goldenhour_bed_status.work import Work
from goldenhour_chassis import settings
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.admissions import HOSPITAL_FEED
from goldenhour_contracts.settings import Site

BATCH = 50
BATCH_SECONDS = 0.1
"""A nurse's tap may have to wait for a batch's locks."""
BURST, GIVE_WAY_SECONDS = 4, 0.004
"""When more arrive during a batch, applying gives way this long for each: the sender waits for each answer."""
LOOK_SECONDS = 3


class Applier:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime, self._db, self._bell = runtime, runtime.db, Bell()
        self._arrived = 0

    def look(self) -> None:
        self._bell.ring()

    def stored(self, count: int) -> None:
        self._arrived += count
        self.look()

    async def apply_next(self) -> None:
        sites = await store.sites_with_news(self._db)
        self._arrived = 0
        worked = [await self._apply_batch(site) for site in sites]
        if not sites:
            await self._bell.wait(LOOK_SECONDS)
        elif not any(worked):
            await asyncio.sleep(0.2)  # Another replica is at it.
        elif self._arrived > BURST:
            await asyncio.sleep(min(self._arrived * GIVE_WAY_SECONDS, 3 * BATCH_SECONDS))

    async def _apply_batch(self, site_id: str) -> int:
        """Gives how many had their turn."""
        async with self._db.transaction() as tx:
            if not await store.try_lock(tx, site_id):
                return 0
            site, batch = await settings.site(tx, site_id), await store.news(tx, site_id, BATCH)
            work = await Work.begin(self._runtime, tx, site_id, HOSPITAL_FEED)
            stuck = await store.first_stuck(tx, site_id, [subject for each in batch for subject in each.subjects])
            outcomes = await _Turns(work, site, stuck).give(batch)
            store.settle(tx, outcomes)
        return len(outcomes)


class _Turns:
    """Of one batch. `stuck` has each subject's first message that is held or waiting."""

    def __init__(self, work: Work, site: Site, stuck: dict[int, int]) -> None:
        self._work, self._site, self._stuck = work, site, stuck

    async def give(self, batch: Sequence[Stored]) -> list[Settled]:
        outcomes: list[Settled] = []
        deadline = time.monotonic() + BATCH_SECONDS
        while (rest := batch[len(outcomes) :]) and (not outcomes or time.monotonic() < deadline):
            run = self._first_run(rest)
            outcomes += await applying.together(self._work, self._site, run, deadline) or [await self._alone(rest[0])]
        return outcomes

    def _must_wait(self, stored: Stored) -> bool:
        return any(self._stuck.get(subject, stored.number) < stored.number for subject in stored.subjects)

    def _first_run(self, messages: Sequence[Stored]) -> list[Ordinary]:
        run = []
        for stored in messages:
            if self._must_wait(stored) or (ordinary := applying.as_ordinary(stored, self._site)) is None:
                break
            run.append(ordinary)
        return run

    async def _alone(self, stored: Stored) -> Settled:
        if self._must_wait(stored):
            outcome = Settled(stored.number, "waiting")
        else:
            outcome = await applying.alone(self._work, self._site, stored)
        if outcome.state in ("held", "waiting"):
            self._stuck |= {each: min(stored.number, self._stuck.get(each, stored.number)) for each in stored.subjects}
        return outcome
