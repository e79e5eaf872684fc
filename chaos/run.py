"""One run: start everything, load it, break it, let it finish, and hand the evidence to the checker."""

import asyncio
import itertools
import math
import time
from collections import Counter
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from chaos.central import Operator
from chaos.checker import Arrived, Suffered, Verdict, judge
from chaos.faults import Faults
from chaos.gateway import strict_gateway
from chaos.jetstream import JetStreamWatch
from chaos.load import Load
from chaos.pace import Pace
from chaos.plan import NODES, Fault, Plan, Story
from chaos.records import CENTRAL, GATEWAY
from chaos.remotes import Remotes
from chaos.stack import Stack
from goldenhour_sandbox.central import Central
from goldenhour_sandbox.hospital import Hospital

PATIENCE_SECONDS = 150
"""After the faults, how long nothing may happen before the run is judged as it stands."""
REMEDY_AFTER_SECONDS = 60
"""A node whose Raft log was damaged can stay out of step until it is restarted, which no service can do."""
CALM_SECONDS_APART = 0.2
MOST_STORIES_AT_ONCE = 60
"""Beyond it or `Pace` the plan's clock slows. A run would otherwise measure a slow machine's backlog, not recovery."""


@dataclass
class Result:
    verdict: Verdict = field(default_factory=Verdict)
    seconds: float = 0
    records: int = 0
    settings_changes: int = 0
    retries: dict[str, int] = field(default_factory=dict)
    arrived: list[Arrived] = field(default_factory=list)
    faults: list[Suffered] = field(default_factory=list)
    storage_recoveries: list[float] = field(default_factory=list)
    """Seconds from a storage fault's end until JetStream carried events again."""
    nats_remedies: list[str] = field(default_factory=list)
    refills: list[float] = field(default_factory=list)
    calm_from: float = math.inf
    calm_records: int = 0
    resolved: Counter[str] = field(default_factory=Counter)
    """What the operator did with the deliveries that were parked as "may have arrived"."""


class Run:
    def __init__(self, plan: Plan, stack: Stack, say: Callable[[str], object] = print) -> None:
        self._plan, self._stack, self._say = plan, stack, say
        self._hospital, self._central, self._gateway = Hospital(keep=1), Central(keep=1), strict_gateway()
        self._load = Load(plan, stack, self._settings_of)
        self._operator = Operator(self._central, self._load) if CENTRAL in plan.destinations else None
        self._jetstream = JetStreamWatch(stack, [name for kind in plan.kinds for name in kind.beside])
        self._result = Result()
        self._started = self._clock = 0.0
        self._telling = 0
        self._stuck: list[str] = []

    def _settings_of(self, destination: str) -> dict[str, Any]:
        if destination in (CENTRAL, GATEWAY):
            return (self._central if destination == CENTRAL else self._gateway).destination()
        return self._hospital.destination(destination)

    async def go(self, targets: Path | None = None, linger: float = 0) -> Result:
        result, load = self._result, self._load
        async with AsyncExitStack() as stack:
            await stack.enter_async_context(self._hospital)
            await stack.enter_async_context(self._central)
            await stack.enter_async_context(self._gateway)
            stack.push_async_callback(self._stack.stop)
            stack.push_async_callback(load.close)
            remotes = Remotes(self._hospital, self._central, self._gateway, self._plan.destinations, self._plan.seed)
            result.arrived = remotes.arrived
            async with asyncio.timeout(2 * PATIENCE_SECONDS):
                await self._stack.start(self._plan.services)
                await load.set_up()
            if targets:
                self._stack.write_targets(targets)
            self._started = time.time()
            await self._storm_and_calm(Faults(self._stack, remotes))
            read_back = await self._read_back()
            await asyncio.sleep(linger)
            died = [each.name for each in (*self._stack.replicas, *self._stack.nats) if each.pid is None]
        result.seconds, result.refills = time.time() - self._started - linger, self._jetstream.refills()
        result.records, result.settings_changes, result.retries = load.records, load.settings_changes, load.retries
        result.resolved.update(self._operator.resolved.values() if self._operator else ())
        result.verdict = judge(load.acknowledged, result.arrived, result.faults)
        result.verdict.breaches |= read_back | {"never recovered": self._stuck, "died by itself": died}
        return result

    async def _read_back(self) -> dict[str, list[str]]:
        breaches: dict[str, list[str]] = {}
        for kept in (kind.kept for kind in self._plan.kinds if kind.kept):
            answered = [(write, answer) for write, answer in self._load.answered if kept.covers(write)]
            try:
                async with asyncio.timeout(PATIENCE_SECONDS):
                    breaches |= await kept.judge(answered, partial(self._load.read, kept.service))
            except TimeoutError:
                self._stuck.append(f"reading from {kept.service}")
        return breaches

    async def _storm_and_calm(self, faults: Faults) -> None:
        plan, result = self._plan, self._result
        async with asyncio.TaskGroup() as tasks:
            ticking = tasks.create_task(self._tick())
            looking = tasks.create_task(self._jetstream.look())
            settings = tasks.create_task(self._load.change_settings(Random(f"settings {plan.seed}")))
            operating = [tasks.create_task(self._operator.work())] if self._operator else []
            stories = [tasks.create_task(self._tell(it, it.at)) for it in plan.stories if it.at is not None]

            async def trickle() -> None:
                """Faults can outlast the planned load, and only a new record shows that anything has recovered."""
                await self._sleep_until(max(story.at or 0 for story in plan.stories))
                for number in itertools.count():
                    stories.append(tasks.create_task(self._load.tell(plan.spare_story(number))))
                    await asyncio.sleep(1)

            trickling = tasks.create_task(trickle())
            await self._storm(faults)
            await self._await_jetstream(faults, "the last fault")
            looking.cancel()
            trickling.cancel()

            calm, now = [story for story in plan.stories if story.at is None], self._clock
            result.calm_from, result.calm_records = time.time(), sum(len(story.writes) for story in calm)
            stories += [tasks.create_task(self._tell(it, now + n * CALM_SECONDS_APART)) for n, it in enumerate(calm)]
            await self._await_end("saving", lambda: _all_done(stories))
            for task in (ticking, settings, *operating, *stories):
                task.cancel()
        await self._await_end("delivering", self._is_finished)

    async def _is_finished(self) -> bool:
        if self._operator is None:
            return await self._stack.is_idle()
        # What is parked looks idle, and the last delivery can be parked between the two questions.
        return await self._operator.look() and await self._stack.is_idle() and await self._operator.look()

    async def _storm(self, faults: Faults) -> None:
        async def suffer(fault: Fault) -> Suffered:
            await self._sleep_until(fault.at)
            self._result.faults.append(suffered := await faults.inflict(fault))
            self._tell_time(suffered.name)
            return suffered

        async with asyncio.TaskGroup() as tasks:
            for fault in self._plan.faults:
                if not fault.hits_storage:
                    tasks.create_task(suffer(fault))
            # One at a time: the next wipe would mend a JetStream that this fault has broken for good.
            for fault in self._plan.faults:
                if fault.hits_storage:
                    suffered = await suffer(fault)
                    all_damaged = fault.members == NODES and fault.action != "wipe"
                    seconds = await self._await_jetstream(faults, suffered.name, all_damaged=all_damaged)
                    self._result.storage_recoveries.append(seconds)

    async def _await_jetstream(self, faults: Faults, after: str, *, all_damaged: bool = False) -> float:
        """Follows the runbook. Only damage to every node may take its last resort: one node's must not spread."""
        since = time.time()
        remedies = [("restarted", faults.restart_nats), *([("emptied", faults.empty_nats)] if all_damaged else [])]
        patience = REMEDY_AFTER_SECONDS
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._jetstream.recovered(time.time()), patience)
                self._tell_time(f"  JetStream carries events, {time.time() - since:.0f} s after {after}")
                return time.time() - since
            why = f"after {after}, waiting for {self._jetstream.waiting_for}"
            if not remedies:
                self._stuck.append(f"JetStream {why}")
                self._tell_time(f"  GAVE UP on JetStream {why}")
                return math.inf
            done, remedy = remedies.pop(0)
            self._result.nats_remedies.append(f"NATS had to be {done} {why}")
            self._tell_time(f"  {self._result.nats_remedies[-1]}")
            await remedy()
            patience = REMEDY_AFTER_SECONDS if remedies else PATIENCE_SECONDS

    async def _await_end(self, work: str, done: Callable[[], Awaitable[bool]]) -> None:
        """Waits however slow the machine is, unless nothing new is saved or arrives."""
        progress, moved_at = None, 0.0
        while not await done():
            if progress != (progress := (self._load.records, len({each.version for each in self._result.arrived}))):
                moved_at = time.time()
            if time.time() > moved_at + PATIENCE_SECONDS:
                self._stuck.append(work)
                return
            await asyncio.sleep(0.5)

    async def _tell(self, story: Story, at: float) -> None:
        await self._sleep_until(at)
        self._telling += 1
        await self._load.tell(story)
        self._telling -= 1

    async def _tick(self) -> None:
        seen, furthest, pace = 0, dict.fromkeys(self._plan.destinations, 0), Pace()
        while True:
            before = time.monotonic()
            await asyncio.sleep(0.1)
            for arrival in self._result.arrived[seen:]:
                place = self._load.places.get(arrival.version, 0)
                furthest[arrival.version.destination] = max(furthest[arrival.version.destination], place)
            seen, delivered = len(self._result.arrived), min(furthest.values(), default=0)
            behind, allowed = len(self._load.acknowledged) - delivered, pace.allowed_behind(before, delivered)
            # It never stops: records must go on being saved to show when delivery resumes.
            busy = self._telling > MOST_STORIES_AT_ONCE or behind > allowed
            self._clock += (time.monotonic() - before) * (0.15 if busy else 1)

    async def _sleep_until(self, at: float) -> None:
        while self._clock < at:  # noqa: ASYNC110
            await asyncio.sleep(max(at - self._clock, 0.1))

    def _tell_time(self, what: str) -> None:
        saved, arrived = self._load.records, len(self._result.arrived)
        owed = len(self._load.acknowledged)
        self._say(f"{time.time() - self._started:5.0f} s {saved:6} saved {arrived:6} of {owed:6} arrived  {what}")


async def _all_done(tasks: list[asyncio.Task[None]]) -> bool:
    return all(task.done() for task in tasks)
