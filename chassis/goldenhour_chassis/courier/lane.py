"""Works one destination's deliveries. Each destination has a lane of its own, so none can hold up another."""

import asyncio
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from uuid import UUID, uuid4

from opentelemetry.trace import SpanKind

from goldenhour_chassis import foreground, settings
from goldenhour_chassis.courier import breaker, claims, telemetry
from goldenhour_chassis.courier.channel import Channel, ChannelFactory, Delivered, Delivery, Outcome, Unknown, Unsent
from goldenhour_chassis.courier.claims import Attempt, LockedLink
from goldenhour_chassis.courier.remote_ids import RemoteIds
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell, Stumbles
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.settings import DestinationChanged

PARALLEL = 8
"""Attempts in flight to one destination, for each replica. Records that failed before get at most half."""
AHEAD = 32
"""Deliveries leased at once while a destination takes each within `BRISK_SECONDS`. Turns then cost far less."""
BRISK_SECONDS = 0.25
AHEAD_SECONDS = 2
"""One that has not started by then goes back: a sender that wakes from a freeze may have lost it."""
BACKLOG_SECONDS = 5
"""A delivery that is older lets new records go first."""
RENEW_SECONDS = 2


@dataclass(frozen=True, eq=False)
class _Line:
    """A channel, and the settings that it was made from."""

    channel: Channel
    settings_version: int
    timeout_seconds: float
    kind: str


@dataclass(frozen=True, eq=False)
class _Flight:
    delivery: Delivery
    lease: UUID
    line: _Line
    task: asyncio.Task[Attempt]


class Lane:
    def __init__(
        self, runtime: Runtime, seal: Seal, open_channel: ChannelFactory, site: str, destination: str, *, steps: int
    ) -> None:
        self._runtime, self._seal, self._open_channel, self._steps = runtime, seal, open_channel, steps
        self._link = (site, destination)
        self._bell = Bell()
        self._rung = False
        self._task: asyncio.Task[None] | None = None
        self._line: _Line | None = None
        self._old_lines: list[_Line] = []
        self._flights: list[_Flight] = []
        self._renewed_at = float("-inf")
        self._retried_last = False
        self._slots = asyncio.Semaphore(PARALLEL)
        self._unlanded = 0
        self._brisk = self._behind = False
        self._good_leases: set[UUID] = set()
        """What was leased ahead is sent only while nothing has failed or changed since."""
        self._next_start: asyncio.TimerHandle | None = None
        self._stopping = False

    def wake(self) -> None:
        self._rung = True
        if not self._behind:
            foreground.note()
        self._bell.ring()
        if not self._stopping and (self._task is None or self._task.done()):
            with self._runtime.tracing.within(None):  # The lane outlives the request that may have woken it.
                self._task = asyncio.create_task(self._run())

    def _wake_in(self, seconds: float) -> None:
        """The courier looks for due work only once a second, which is too coarse for a rate limit."""
        if self._next_start is not None:
            self._next_start.cancel()
        self._next_start = asyncio.get_running_loop().call_later(seconds, self.wake) if seconds > 0 else None

    async def _run(self) -> None:
        stumbles = Stumbles("courier")
        while self._rung or self._flights:
            await self._bell.wait(1)
            if self._behind:
                await foreground.step_aside()
            self._rung = False
            try:
                await self._turn()
            except Exception as error:
                await stumbles.note(error)

    async def _turn(self) -> None:
        """Records the attempts that have ended and starts new ones. An outcome is kept until it has committed."""
        landed = [flight for flight in self._flights if flight.task.done()]
        flying = [flight for flight in self._flights if not flight.task.done()]
        lease, deliveries = uuid4(), []
        self._good_leases = self._good_leases & {flight.lease for flight in flying} | {lease}
        async with self._runtime.db.transaction(claims.BY_INDEX) as tx:
            if locked := await claims.lock_link(tx, *self._link):
                if not locked.active or (self._line and self._line.settings_version != locked.settings_version):
                    self._hold_back()
                link = await self._settle(tx, locked, [flight.task.result() for flight in landed])
                if time.monotonic() - self._renewed_at >= RENEW_SECONDS:
                    reaped = await claims.renew_and_reap(tx, *self._link, [flight.lease for flight in flying])
                    telemetry.note_reaped(self._runtime.tracing, reaped)
                    self._renewed_at = time.monotonic()
                if locked.active and not self._stopping:
                    deliveries = await self._claim(tx, link, locked, lease, flying)
                if deliveries:
                    link = breaker.after_start(link, locked.now)
                    await self._refresh_line(tx, locked.settings_version)
                if link != locked.link:
                    await claims.save_link(tx, *self._link, link)
                self._wake_in(breaker.pace_seconds(link, locked.now))
        self._flights = flying
        for delivery in deliveries:
            assert self._line is not None
            self._retried_last = delivery.attempts > 0
            given = replace(
                delivery,
                link_in_doubt=link.state != "ok" or link.failures > 0,
                remote=RemoteIds(self._runtime.db, *self._link, delivery.key),
            )
            task = asyncio.create_task(self._attempt_in_turn(given, lease, self._line, self._unlanded >= PARALLEL))
            self._unlanded += 1
            task.add_done_callback(self._landed)
            self._flights.append(_Flight(delivery, lease, self._line, task))
        if locked is None:
            self._hold_back()
            self._retire_line()
        await self._close_unused_lines()

    def _hold_back(self) -> None:
        self._brisk = False
        self._good_leases.clear()

    def _landed(self, _: object) -> None:
        self._unlanded -= 1
        if self._unlanded <= AHEAD // 2 or not self._brisk:
            self._bell.ring()

    async def _settle(self, tx: Transaction, locked: LockedLink, attempts: list[Attempt]) -> breaker.Link:
        link = locked.link
        await claims.settle(tx, attempts, locked.settings_version)
        for attempt in attempts:
            if attempt.settings_version == locked.settings_version and not isinstance(attempt.outcome, Unsent):
                link = breaker.after_outcome(link, attempt.delivery.key, attempt.outcome, locked.now)
        if (locked.link.state, link.state) == ("refused", "ok"):
            await claims.forgive_refusals(tx, *self._link)
        if link.state != locked.link.state and (locked.link.state, link.state) != ("untested", "ok"):
            say = log.info if link.state == "ok" else log.warning
            say("a link changed its state", site=self._link[0], destination=self._link[1], state=link.state)
        return link

    async def _claim(
        self, tx: Transaction, link: breaker.Link, locked: LockedLink, lease: UUID, flying: list[_Flight]
    ) -> list[Delivery]:
        count = breaker.allowance(link, locked.now, max((AHEAD if self._brisk else PARALLEL) - len(flying), 0))
        if count == 0:
            return []
        # A probe prefers a record that has not failed yet: those that have may be the cause.
        # Under a rate limit they get every other start, or a few of them would use it up.
        prefer_fresh = link.state != "ok" or (link.rate_per_minute is not None and self._retried_last)
        if prefer_fresh and (fresh := await claims.claim(tx, *self._link, lease, count=1, retries=0)):
            return fresh
        retries = PARALLEL // 2 - sum(flight.delivery.attempts > 0 for flight in flying)
        return await claims.claim(tx, *self._link, lease, count=count, retries=max(retries, 0))

    async def _refresh_line(self, tx: Transaction, settings_version: int) -> None:
        if self._line is None or self._line.settings_version != settings_version:
            event = await settings.one(tx, DestinationChanged, *self._link)
            assert event is not None and event.value is not None
            destination = event.value.model_copy(update=self._seal.open(event.sealed_secrets))
            self._retire_line()
            self._line = _Line(
                self._open_channel(destination), settings_version, destination.timeout_seconds, destination.kind
            )

    def _retire_line(self) -> None:
        if self._line is not None:
            self._old_lines.append(self._line)
            self._line = None

    async def _close_unused_lines(self) -> None:
        for line in [line for line in self._old_lines if all(flight.line is not line for flight in self._flights)]:
            self._old_lines.remove(line)
            with suppress(Exception):
                await asyncio.wait_for(line.channel.close(), 1)

    async def _attempt_in_turn(self, delivery: Delivery, lease: UUID, line: _Line, ahead: bool) -> Attempt:
        unsent, stale_at = (
            Attempt(delivery, lease, Unsent(), 0, line.settings_version),
            time.monotonic() + AHEAD_SECONDS,
        )
        try:
            async with self._slots:
                self._behind = delivery.age_seconds is None or delivery.age_seconds > BACKLOG_SECONDS
                if self._behind:
                    await foreground.step_aside()
                else:
                    foreground.note()
                if ahead and (lease not in self._good_leases or time.monotonic() > stale_at):
                    return unsent
                attempt = await self._attempt(delivery, lease, line)
        except asyncio.CancelledError:  # Before it was sent: `_send` answers for itself.
            return unsent
        if isinstance(attempt.outcome, Delivered) and attempt.seconds < BRISK_SECONDS:
            self._brisk = not self._stopping
        else:
            self._hold_back()
        return attempt

    async def _attempt(self, delivery: Delivery, lease: UUID, line: _Line) -> Attempt:
        started = time.monotonic()
        with self._runtime.tracing.span(
            f"deliver to {delivery.destination}",
            parent=delivery.traceparent,
            kind=SpanKind.CLIENT,
            site=delivery.site,
            delivery_id=str(delivery.id),
            attempt=delivery.attempts + 1,
        ) as span:
            outcome = await self._send(delivery, line)
            telemetry.note_outcome(span, outcome)
            (log.debug if isinstance(outcome, Delivered) else log.info)(
                "attempted a delivery", site=delivery.site, destination=delivery.destination, outcome=outcome.name
            )
        seconds = time.monotonic() - started
        telemetry.count_attempt(self._runtime.name, line.kind, delivery, outcome, seconds)
        return Attempt(delivery, lease, outcome, seconds, line.settings_version)

    async def _send(self, delivery: Delivery, line: _Line) -> Outcome:
        try:
            # A backstop: a channel keeps its own time, and may need several steps.
            async with asyncio.timeout(self._steps * line.timeout_seconds + 5):
                return await line.channel.send(delivery)
        except TimeoutError:
            return Unknown("No answer came in time.")
        except asyncio.CancelledError:
            return Unknown("The sender stopped before it had an answer.")
        except Exception as error:
            log.error("a channel failed", destination=delivery.destination, exc_info=error)
            return Unknown(f"The channel failed on our side ({type(error).__name__}).")

    async def stop(self) -> None:
        """Gives attempts in flight a moment, and hands back the rest so that no one waits for their leases."""
        self._stopping = True
        self._hold_back()
        try:
            if self._task is not None and not (await asyncio.wait([self._task], timeout=3))[0]:
                for flight in self._flights:
                    flight.task.cancel()
                await asyncio.wait([self._task], timeout=2)
        finally:
            if self._task is not None:
                self._task.cancel()
            self._flights = []
            self._retire_line()
            await self._close_unused_lines()
