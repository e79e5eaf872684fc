"""Makes a service a delivering one."""

import asyncio
from pathlib import Path

from goldenhour_chassis import settings
from goldenhour_chassis.courier.busy_links import answer_for_links
from goldenhour_chassis.courier.channel import ChannelFactory
from goldenhour_chassis.courier.check_requests import answer_checks
from goldenhour_chassis.courier.disclosing import answer_for_sendings
from goldenhour_chassis.courier.lane import Lane
from goldenhour_chassis.courier.ledger import Ledger
from goldenhour_chassis.courier.resends import Resender
from goldenhour_chassis.courier.steps import delivery_steps
from goldenhour_chassis.courier.telemetry import measure_links
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.settings import DestinationChanged

COURIER_MIGRATIONS = {"courier": Path(__file__).with_name("migrations")}


async def due_links(db: Queries) -> list[tuple[str, str]]:
    """Those with a lapsed lease or a delivery that is due. A stage behind one that cannot go yet is not due."""
    rows = await db.fetch(
        """select site, destination from links
           where (active and quiet_until <= now() and (state = 'ok' or probe_at <= now()) and (
                     select true from deliveries this
                     where (site, destination) = (links.site, links.destination) and state = 'waiting'
                       and waits_for = '{}' and due_at <= now() and (not stage or (
                           select true from deliveries
                           where (site, key, destination) = (this.site, this.key, this.destination)
                             and state in ('waiting', 'parked', 'held') and place < this.place limit 1) is null)
                     limit 1))
              or (select true from deliveries
                  where (site, destination) = (links.site, links.destination) and state = 'sending'
                    and due_at < now() limit 1)"""
    )
    return [(row["site"], row["destination"]) for row in rows]


async def _any_open(db: Queries) -> bool:
    query = "select true from deliveries where state in ('waiting', 'sending') order by site, destination, key limit 1"
    return bool(await db.fetchval(query))


class Courier:
    def __init__(self, runtime: Runtime, open_channel: ChannelFactory, *, steps: int = 2) -> None:
        """An attempt is cut off once it has had `steps` of its destination's time-outs."""
        self._runtime, self._open_channel, self._steps = runtime, open_channel, steps
        self._seal = Seal(runtime.config)
        self._lanes: dict[tuple[str, str], Lane] = {}
        self._lull = runtime.db.solitude.lull()
        self.ledger = runtime.provide(Ledger(self._wake))
        runtime.inbox.on(DestinationChanged, self._destination_changed)
        runtime.work("courier", self._wake_due_lanes)
        runtime.work("resends", runtime.provide(Resender(runtime.db, self.ledger)).queue_next)
        runtime.on_scrape(lambda: measure_links(runtime.name, runtime.db))
        runtime.on_stop(self._stop)
        answer_checks(runtime, self._seal, open_channel)
        answer_for_links(runtime)
        answer_for_sendings(runtime)
        runtime.step_finders.append(delivery_steps)

    def _wake(self, site: str, destination: str) -> None:
        if self._runtime.stopping.is_set():
            return
        if (site, destination) not in self._lanes:
            self._lanes[site, destination] = Lane(
                self._runtime, self._seal, self._open_channel, site, destination, steps=self._steps
            )
        self._lanes[site, destination].wake()

    async def _destination_changed(self, tx: Transaction, envelope: Envelope, event: DestinationChanged) -> None:
        if event.value is not None and event.value.service == self._runtime.name:
            # A restore puts its pause straight into the settings, ahead of older events that must not undo it.
            newest = await settings.one(tx, DestinationChanged, envelope.site, event.name)
            await self.ledger.open_link(
                tx,
                envelope.site,
                event.name,
                active=not event.value.paused and not (newest and newest.restored),
                rate_per_minute=event.value.rate_per_minute,
            )
        else:
            await self.ledger.close_link(tx, envelope.site, event.name)
            if lane := self._lanes.get((envelope.site, event.name)):
                tx.after_commit(lane.wake)

    async def _wake_due_lanes(self) -> None:
        """Finds what nobody rang for: retries that have come due, lapsed leases, another replica's work."""
        if self._lull.is_over():
            for link in await due_links(self._runtime.db):
                self._wake(*link)
            if self._lull.may_begin and not await _any_open(self._runtime.db):
                self._lull.begin()
        await asyncio.sleep(1)

    async def _stop(self) -> None:
        await asyncio.gather(*(lane.stop() for lane in self._lanes.values()))
