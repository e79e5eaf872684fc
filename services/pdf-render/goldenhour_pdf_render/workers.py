"""Takes jobs from the database and renders them in threads."""

import asyncio
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from prometheus_client import Counter, Histogram

from goldenhour_chassis.database import OUTAGES
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell, Stumbles
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.cards import Card
from goldenhour_contracts.settings import Site
from goldenhour_pdf_render import jobs, store
from goldenhour_pdf_render.jobs import Documents, Job, Layout

LEASE_SECONDS = 6.0
"""How long the job of a killed process waits. A living one renews it."""
GIVE_UP_SECONDS = 120.0
LOOK_AGAIN_SECONDS = 2.0
"""Finds the jobs that another replica queued or dropped."""
LULL_SECONDS, SPARE_SECONDS = 1.0, 2.0
"""Documents that nothing waits for are made in a lull between cards, and without one at this pace."""

WAITING = StoredGauge("goldenhour_documents_waiting", "Card revisions whose documents are not rendered yet.")
OLDEST = StoredGauge("goldenhour_documents_oldest_seconds", "How long the oldest that is needed has waited.")
FAILURES = Counter("goldenhour_document_failures", "Attempts to render a card revision that failed.", ["layout"])
RENDER_TIME = Histogram(
    "goldenhour_document_render_seconds",
    "Time to render a card revision's documents.",
    ["layout"],
    buckets=(0.01, 0.02, 0.03, 0.05, 0.1, 0.25, 1, 2.5, 10, 30),
)

_ANY_JOB = "select true from jobs order by id limit 1"

Render = Callable[[Card, Site, Layout], Documents]


class RendererPanicked(Exception):
    pass


def _let_saves_go_first() -> None:
    if sys.platform == "linux":  # Only there has a thread a priority of its own.
        with suppress(OSError):
            os.nice(5)


class Workers:
    """Two lanes. One takes any job; the other only ordinary ones, so that those never wait behind a slow one."""

    def __init__(self, runtime: Runtime, render: Render) -> None:
        self._runtime, self._db, self._render = runtime, runtime.db, render
        # Spare threads, because one that hangs cannot be ended.
        self._threads = ThreadPoolExecutor(6, thread_name_prefix="pdf-render", initializer=_let_saves_go_first)
        self._bells = {slow_too: Bell() for slow_too in (False, True)}
        self._busy = {slow_too: asyncio.Lock() for slow_too in (False, True)}
        self._idle = {slow_too: runtime.db.solitude.lull() for slow_too in (False, True)}
        self._card_came_at = self._spared_at = float("-inf")

    def wake(self) -> None:
        for slow_too, bell in self._bells.items():
            self._idle[slow_too].end()
            bell.ring()

    def card_came(self, *, awaited: bool) -> None:
        self._card_came_at = time.monotonic()
        if awaited:
            self.wake()
        elif self._spare_in() <= 0:
            self._bells[True].ring()

    def _spare_in(self) -> float:
        """Seconds until there is time for a document that nothing waits for."""
        return min(self._card_came_at + LULL_SECONDS, self._spared_at + SPARE_SECONDS) - time.monotonic()

    async def work(self, *, slow_too: bool) -> None:
        pause, idle = LOOK_AGAIN_SECONDS, self._idle[slow_too]
        if not idle.is_over():  # Queueing a job is a commit, which ends it.
            await self._bells[slow_too].wait(pause)
            return
        async with self._busy[slow_too]:
            job = await store.take_oldest_job(self._db, LEASE_SECONDS, slow_too=slow_too, awaited=True)
            if job is None and (spare_in := self._spare_in()) > 0:
                pause = spare_in
            elif job is None:
                job = await store.take_oldest_job(self._db, LEASE_SECONDS, slow_too=slow_too, awaited=False)
                self._spared_at = time.monotonic() if job else self._spared_at
            if job:
                await self._attempt(job)
                return
        if pause == LOOK_AGAIN_SECONDS and idle.may_begin and not await self._db.fetchval(_ANY_JOB):
            idle.begin()
        await self._bells[slow_too].wait(pause)

    async def finish(self) -> None:
        """Lets the renders in hand end, and takes no more."""
        await asyncio.gather(*(busy.acquire() for busy in self._busy.values()))
        self._threads.shutdown(wait=False)

    async def measure(self) -> None:
        waiting, oldest = await store.backlog(self._db)
        WAITING.set(self._runtime.name, waiting)
        OLDEST.set(self._runtime.name, oldest)

    async def _attempt(self, job: Job) -> None:
        layout = jobs.layout_for(job.attempts)
        about: dict[str, str | int] = {
            "site": job.site_id,
            "card_id": str(job.card_id),
            "revision": job.revision,
            "attempt": job.attempts,
            "layout": layout,
        }
        try:
            with self._runtime.tracing.span("render card", parent=job.traceparent) as span:
                span.set_attributes({f"goldenhour.{key}": value for key, value in about.items()})
                documents = await self._render_under_lease(job, layout)
                if not await self._store(job, layout, documents):
                    return
        except Exception as error:
            FAILURES.labels(layout).inc()
            with self._runtime.tracing.within(job.traceparent):
                log.error("could not render a card, and will try again", exc_info=error, **about)
            pause = jobs.pause_after(job.attempts)
            await store.hold_job(self._db, job, pause)
            asyncio.get_running_loop().call_later(pause, self.wake)
        else:
            if layout != "full":
                with self._runtime.tracing.within(job.traceparent):
                    log.warning("a card got a plainer layout", **about)

    async def _store(self, job: Job, layout: Layout, documents: Documents) -> bool:
        """An outage is no fault of the card's: it neither counts as a failure nor brings a plainer layout nearer."""
        stumbles = Stumbles("store documents")
        while True:
            try:
                async with self._db.transaction() as tx:
                    if await store.finish_job(tx, job, layout, documents):
                        for event in jobs.events(job, documents):
                            tx.publish(job.site_id, event, journey_id=job.journey_id)
                return True
            except OUTAGES as error:
                if isinstance(error, ValueError):  # asyncpg's word for a value that it cannot send
                    raise
                await stumbles.note(error)
            # A database that takes this write but not the documents must not keep the lane from other cards.
            with suppress(*OUTAGES):
                await store.give_back_job(self._db, job, LOOK_AGAIN_SECONDS)
                return False
            if self._runtime.stopping.is_set():
                return False

    async def _render_under_lease(self, job: Job, layout: Layout) -> Documents:
        rendering = asyncio.get_running_loop().run_in_executor(self._threads, self._in_thread, job, layout)
        try:
            async with asyncio.timeout(GIVE_UP_SECONDS):
                while not (await asyncio.wait([rendering], timeout=LEASE_SECONDS / 3))[0]:
                    with suppress(*OUTAGES):  # At worst a second worker renders it too; only one can store it.
                        await store.hold_job(self._db, job, LEASE_SECONDS)
            return rendering.result()
        finally:
            rendering.cancel()

    def _in_thread(self, job: Job, layout: Layout) -> Documents:
        try:
            with RENDER_TIME.labels(layout).time():
                return self._render(Card.model_validate_json(job.card), Site.model_validate_json(job.site), layout)
        except Exception:
            raise
        except BaseException as panic:
            # A panic in typst's Rust arrives as a BaseException, which would end the worker for good.
            raise RendererPanicked from panic
