"""Follows a site's changing rows for everyone who watches them, with one reader for each site and replica.

The database is the only source. Each followed row has a column `changed xid8`, which every write sets to
`pg_current_xact_id()`. A reader asks for the rows of transactions that had not ended at its last look, so it also
finds one that began early and committed late. NATS only makes it look sooner.
"""

import asyncio
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import Generic, NamedTuple, Protocol, TypeVar

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.changes import RecordsChanged

POLL_SECONDS = 1
GATHER_SECONDS = 0.1
"""The least time between two looks, so that a burst of changes costs one."""
STALE_SECONDS = 5
MAX_BEHIND = 100
"""Changes that may wait for a slow watcher. Past that its stream ends, and it starts afresh."""

# The last term leaves out ids from another cluster's future, which a restored backup holds.
CHANGED_SINCE = "(changed >= $2 or changed = any($3)) and changed < pg_snapshot_xmax(pg_current_snapshot())"
"""A condition for a query whose second and third arguments are `*mark`."""


_NOW = """select pg_current_snapshot(), clock_timestamp(),
                 (select count(*) from erasure_answers where site = $1 and by_hand)"""


class _Erased(Exception):
    """A deleted row leaves nothing to follow, so the screens must start afresh."""


class Mark(NamedTuple):
    """The transactions that had not ended at some moment."""

    first_unseen: int
    running: tuple[int, ...]


Change = TypeVar("Change")
Change_co = TypeVar("Change_co", covariant=True)


class View(Protocol[Change_co]):
    """What a service keeps in memory of one site while somebody watches it."""

    async def catch_up(self, db: Queries, since: Mark | None) -> Change_co | None:
        """Reads everything, or what has changed `since`. A row may come twice. None if nothing is new."""

    def whole(self) -> Change_co:
        """Everything, for a new watcher."""


class Watch(Generic[Change]):
    """One watcher's place: first the whole, then each change that it wants."""

    def __init__(self, feed: "_Feed[Change]", wants: Callable[[Change], bool]) -> None:
        self._feed, self._wants = feed, wants
        self._waiting: list[Change] = []
        self._bell = Bell()
        self.begun = self.ended = False

    @property
    def now(self) -> datetime:
        """By the database's clock, which stamps the records."""
        return datetime.now(UTC) + self._feed.clock_ahead

    @property
    def is_fresh(self) -> bool:
        return self.begun and time.monotonic() - self._feed.looked_at < STALE_SECONDS

    def offer(self, change: Change) -> None:
        if len(self._waiting) >= MAX_BEHIND:
            self.end()
        elif not self.begun or self._wants(change):
            self.begun = True
            self._waiting.append(change)
            self._bell.ring()

    def end(self) -> None:
        self.ended = True
        self._bell.ring()

    async def changes(self, timeout: float) -> list[Change]:
        await self._bell.wait(timeout)
        changes, self._waiting = self._waiting, []
        return changes


class _Feed(Generic[Change]):
    def __init__(self, site: str, view: View[Change]) -> None:
        self._site, self.view, self.bell = site, view, Bell()
        self._erasures = 0
        self.watches: set[Watch[Change]] = set()
        self.clock_ahead, self.looked_at = timedelta(), 0.0
        self._mark: Mark | None = None

    async def look(self, db: Queries) -> None:
        # Only those who came before this look may begin with it: they must see what they have just saved.
        newcomers = [watch for watch in self.watches if not watch.begun]
        (((_, first_unseen, running), now, erasures),) = await db.fetch(_NOW, self._site)
        if self._mark and erasures != self._erasures:
            raise _Erased
        self._erasures = erasures
        self.clock_ahead, mark = now - datetime.now(UTC), Mark(first_unseen, tuple(running))
        if self._mark and mark.first_unseen < self._mark.first_unseen:
            raise RuntimeError("the database has gone back in time")
        change = await self.view.catch_up(db, self._mark) if mark != self._mark else None
        self._mark, self.looked_at = mark, time.monotonic()
        if change is not None:
            for watch in self.watches:
                if watch.begun:
                    watch.offer(change)
        if newcomers:
            whole = self.view.whole()
            for watch in newcomers:
                watch.offer(whole)


class Feeds(Generic[Change]):
    """Make one in a service's `set_up`. `open_view(site)` gives an empty view."""

    def __init__(self, runtime: Runtime, open_view: Callable[[str], View[Change]]) -> None:
        self._runtime, self._open_view = runtime, open_view
        self._feeds: dict[str, _Feed[Change]] = {}
        self._readers: set[asyncio.Task[None]] = set()
        self._untold: set[str] = set()
        self._to_tell = Bell()
        runtime.work("tell of changes", self._tell)
        runtime.work("hear of changes", self._hear)

    def changed(self, tx: Transaction, site: str) -> None:
        """Call it in each transaction that writes a followed row."""

        def committed() -> None:
            self._wake(site)
            self._untold.add(site)
            self._to_tell.ring()

        tx.after_commit(committed)

    @contextmanager
    def watch(self, site: str, wants: Callable[[Change], bool]) -> Iterator[Watch[Change]]:
        feed = self._feeds.get(site)
        if feed is None:
            feed = self._feeds[site] = _Feed(site, self._open_view(site))
            reader = asyncio.create_task(self._follow(site, feed))
            self._readers.add(reader)
            reader.add_done_callback(self._readers.discard)
        watch = Watch(feed, wants)
        feed.watches.add(watch)
        feed.bell.ring()
        try:
            yield watch
        finally:
            feed.watches.discard(watch)

    async def _follow(self, site: str, feed: _Feed[Change]) -> None:
        """Any failure ends the streams: a screen must say that it is cut off, not go on showing the past."""
        try:
            while feed.watches and not self._runtime.stopping.is_set():
                await feed.look(self._runtime.db)
                await asyncio.sleep(GATHER_SECONDS)
                await feed.bell.wait(POLL_SECONDS)
        except _Erased:
            log.info("live streams were ended by an erasure")
        except Exception as error:
            log.warning("live streams were ended", exc_info=error)
        finally:
            del self._feeds[site]
            for watch in feed.watches:
                watch.end()

    def _wake(self, site: str) -> None:
        if feed := self._feeds.get(site):
            feed.bell.ring()

    def _subject(self, site: str) -> str:
        return RecordsChanged.subject.format(site=site, service=self._runtime.name)

    async def _tell(self) -> None:
        await self._to_tell.wait()
        while self._untold:
            await self._runtime.bus.tell(self._subject(self._untold.pop()), RecordsChanged())
        await asyncio.sleep(GATHER_SECONDS)

    async def _hear(self) -> None:
        async with self._runtime.bus.listen(self._subject("*"), lambda subject, _: self._wake(subject.split(".")[2])):
            await asyncio.Event().wait()
