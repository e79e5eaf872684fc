"""Works the notices' queue. It needs PostgreSQL but not NATS, and a dead mail server holds up nothing else."""

import asyncio

import asyncpg

from goldenhour_admin.alerts import notices, transports
from goldenhour_admin.alerts.wording import Notice
from goldenhour_chassis import settings
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.alerts import AlertsChanged


class Sender:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime, self._bell = runtime, Bell()
        self._flights: set[asyncio.Task[None]] = set()
        self._lull = runtime.db.solitude.lull()
        runtime.work("send notices", self._start_due)
        runtime.on_stop(self._stop)

    def wake(self) -> None:
        self._lull.end()
        self._bell.ring()

    async def _start_due(self) -> None:
        await self._bell.wait(2)
        if not self._runtime.stopping.is_set() and self._lull.is_over():
            for notice in await notices.claim(self._runtime.db):
                flight = asyncio.create_task(self._attempt(notice))
                self._flights.add(flight)
                flight.add_done_callback(self._flights.discard)
            if self._lull.may_begin and not await notices.any_waiting(self._runtime.db):
                self._lull.begin()

    async def _attempt(self, notice: asyncpg.Record) -> None:
        db, site, channel = self._runtime.db, notice["site"], notice["channel"]
        try:
            event = await settings.one(db, AlertsChanged, site, site)
            assert event is not None
            result = await transports.send(
                event.value.model_copy(update=self._runtime.get(Seal).open(event.sealed_secrets)),
                transports.Target(channel, notice["recipient"]),
                notice["id"],
                Notice.model_validate_json(notice["message"]),
            )
            await notices.settle(db, notice, result)
        except Exception as error:
            log.warning("a notice will be tried again when its lease ends", site=site, exc_info=error)
        else:
            if result.failure:
                log.warning("a notice was not sent", site=site, channel=channel, failure=result.failure)
            self.wake()

    async def _stop(self) -> None:
        """Lets what is in flight be recorded, so that a restart does not repeat it."""
        if self._flights:
            await asyncio.wait(self._flights, timeout=5)
        for flight in self._flights:
            flight.cancel()
