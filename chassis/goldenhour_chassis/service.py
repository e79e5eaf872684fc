"""What a service declares, and what it gets to run on."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from prometheus_client import Gauge
from structlog.contextvars import bound_contextvars

from goldenhour_chassis import access, settings, tokens
from goldenhour_chassis.audit import Auditor
from goldenhour_chassis.bus import Bus
from goldenhour_chassis.config import Config
from goldenhour_chassis.database import OUTAGES, Database
from goldenhour_chassis.errors import Unavailable
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.inbox import Inbox
from goldenhour_chassis.intake import Intake
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Stumbles, forever
from goldenhour_chassis.migrate import CHASSIS_MIGRATIONS, migrate
from goldenhour_chassis.outbox import Relay
from goldenhour_chassis.presence import Presence
from goldenhour_chassis.rates import Rate
from goldenhour_chassis.rounds import Rounds
from goldenhour_chassis.statistics import renew_statistics
from goldenhour_chassis.stored_format import NewerFormat
from goldenhour_chassis.stream import keep_stream
from goldenhour_chassis.tracing import Tracing
from goldenhour_chassis.trail import StepFinder
from goldenhour_contracts.flow import SOURCES

if TYPE_CHECKING:
    from fastapi import APIRouter

T = TypeVar("T")
Step = Callable[[], Awaitable[object]]

MEASURE_SECONDS = 3
READABLE = Gauge("goldenhour_database_readable", "1 if the database gave this scrape its gauges.", ["service"])


@dataclass(frozen=True)
class Service:
    name: str
    set_up: Callable[["Runtime"], None] | None = None
    """Registers handlers, answers and workers. It does no I/O."""
    routers: Sequence["APIRouter"] = ()
    migrations: Mapping[str, Path] = field(default_factory=dict)
    """Folders of SQL files by a name that never changes. A service with none has no database."""
    keep_latest_events: bool = False
    """Keeps each key's last event in the outbox for good, so that a consumer added later gets the whole state."""
    unhurried_events: bool = False
    """Nothing waits for its events, so they may be gathered for a moment before they are published."""

    @property
    def prefixes(self) -> list[str]:
        """The paths under which it answers, each ending in a slash."""
        own = sorted({f"{router.prefix}/" for router in self.routers})
        return [*own, f"/api/events/{self.name}/"] if self.migrations else own


class Runtime:
    """One running service. `db`, `auditor`, `relay` and `inbox` exist only where it has migrations."""

    def __init__(self, service: Service, config: Config) -> None:
        config = config.for_service(service.name)
        self.service, self.name, self.config = service, service.name, config
        self.tracing = Tracing(self.name)
        self.bus = Bus(self.name, config)
        self.credential_rate, self.open_rate = Rate(config.requests_per_second), Rate(config.open_requests_per_second)
        self.started = asyncio.Event()
        self.refusals: asyncio.Queue[NewerFormat] = asyncio.Queue()
        """Gets the reason if it will never start."""
        self.stopping = asyncio.Event()
        """Set when the process begins to stop: an endless response should end."""
        self._workers: list[tuple[str, Step]] = [("bus", self.bus.hold_connection)]
        self._measures: list[Step] = []
        self._finishers: list[Step] = []
        self._parts: dict[type, object] = {}
        self._intakes: list[Intake] = []
        self._tasks: list[asyncio.Task[None]] = []
        self.step_finders: list[StepFinder] = []
        """Each tells the status page what this service has done with a record."""
        if service.routers:
            tokens.key_bytes(config.verify_key, "verify_key")
        if service.migrations:
            self._set_up_storage()
        self.presence = Presence(self.name, self.bus, self.db if service.migrations else None)
        self.work("beat", self.presence.beat)
        self.on_stop(self.presence.leave)
        if service.migrations:
            self.work("hear beats", self.presence.listen)
        if service.set_up:
            service.set_up(self)

    def _set_up_storage(self) -> None:
        keeper = self.config.stream_keeper
        replicas = self.config.nats_replicas if keeper in ("", self.name) else None
        if keeper == self.name:
            self.work("keep the stream", self._keep_stream)
        self.db = Database(self.name, self.config)
        self.credential_reads = Rounds(partial(access.read_for_many, self.db))
        self.auditor = Auditor(self.db)
        self.relay = Relay(
            self.name,
            self.db,
            self.bus,
            self.tracing,
            replicas=replicas,
            keep_latest=self.service.keep_latest_events,
            unhurried=self.service.unhurried_events,
        )
        self.inbox = Inbox(self.name, SOURCES.get(self.name, ()), self.db, self.tracing)
        self.work("relay", self.relay.publish_next)
        self.work("announce", self.relay.keep_in_step)
        self.work("renew statistics", partial(renew_statistics, self.db))
        self.on_scrape(self.relay.measure)
        if self.inbox.sources:
            self.work("inbox", self.inbox.apply_next)
            self.on_scrape(self.inbox.measure)
        for source in self.inbox.sources:
            intake = Intake(self.name, source, self.inbox, self.db, self.bus, replicas)
            self._intakes.append(intake)
            self.work(f"pull from {source}", intake.pull)
            self.work(f"mend from {source}", intake.mend)
        if "admin" in self.inbox.sources:
            for event in settings.SETTING_EVENTS:
                self.inbox.on(event, settings.copy)

    async def _keep_stream(self) -> None:
        client = await self.bus.client()
        await keep_stream(client.jetstream(timeout=3), self.name, self.config.nats_replicas)
        await asyncio.sleep(1)

    def work(self, name: str, step: Step) -> None:
        """Calls `step` again and again once the service has started, also after it raises."""
        self._workers.append((name, step))

    def on_scrape(self, measure: Step) -> None:
        """Calls `measure`, which sets gauges, before `/metrics` answers."""
        self._measures.append(measure)

    def on_stop(self, finish: Step) -> None:
        """Calls `finish` on a clean stop, while the database and the workers are still there."""
        self._finishers.append(finish)

    def provide(self, part: T) -> T:
        """Keeps an object for routes to `get` by its class."""
        self._parts[type(part)] = part
        return part

    def get(self, kind: type[T]) -> T:
        return cast(T, self._parts[kind])

    def require_started(self) -> None:
        if not self.started.is_set():
            raise Unavailable("starting", "The service is starting.", headers={"Retry-After": "1"})

    def start(self) -> None:
        """Returns at once: a service comes up, and says how it is, while NATS or PostgreSQL are away."""
        with bound_contextvars(service=self.name):
            self._tasks.append(asyncio.create_task(self._start()))

    async def _start(self) -> None:
        stumbles = Stumbles("migrate")
        while self.service.migrations:
            try:
                await migrate(self.db.url, self.db.schema, {"chassis": CHASSIS_MIGRATIONS, **self.service.migrations})
                await self.db.open()
                await self.inbox.prepare()
                break
            except NewerFormat as refusal:
                self.refusals.put_nowait(refusal)
                return
            except Exception as error:
                await stumbles.note(error)
        self._tasks += [asyncio.create_task(forever(name, step), name=name) for name, step in self._workers]
        self.started.set()

    async def ready(self) -> None:
        """Waits until it is migrated, connected and subscribed."""
        await self.started.wait()
        await self.bus.client()
        for intake in self._intakes:
            await intake.subscribed.wait()

    async def health(self) -> dict[str, bool]:
        checks = {"started": self.started.is_set(), "nats": self.bus.connected}
        if self.service.migrations:
            try:
                checks["database"] = checks["started"] and await asyncio.wait_for(self.db.fetchval("select true"), 2)
            except Exception:
                checks["database"] = False
        return checks

    async def measure(self) -> None:
        async def read() -> bool:
            outcomes = await asyncio.gather(*(step() for step in self._measures), return_exceptions=True)
            errors = [outcome for outcome in outcomes if isinstance(outcome, BaseException)]
            if bugs := [error for error in errors if not isinstance(error, OUTAGES)]:
                log.error("could not read a gauge", service=self.name, exc_info=bugs[0])
            return not errors

        fresh = False
        if self.started.is_set():
            reading = asyncio.create_task(read())
            await asyncio.wait([reading], timeout=MEASURE_SECONDS)
            fresh = reading.done() and reading.result()
            reading.cancel()  # Not awaited: cancelling a query waits for the database too.
        if not fresh:
            StoredGauge.forget(self.name)
        if self.service.migrations:
            READABLE.labels(self.name).set(fresh)

    async def stop(self) -> None:
        self.stopping.set()
        for finish in self._finishers if self.started.is_set() else ():
            try:
                await asyncio.wait_for(finish(), 8)
            except Exception as error:
                log.warning("could not finish cleanly", service=self.name, exc_info=error)
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=3)
        if self.service.migrations and self.started.is_set():
            self.db.close()
        await asyncio.to_thread(self.tracing.shut_down)
