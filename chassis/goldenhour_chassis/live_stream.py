"""Serves a feed as server-sent events, on the audit trail, for as long as the caller is admitted."""

import math
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Collection, Sequence
from datetime import datetime
from typing import NamedTuple, TypeVar
from uuid import UUID

from pydantic_core import to_json
from starlette.responses import StreamingResponse

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller, Permission
from goldenhour_chassis.database import OUTAGES
from goldenhour_chassis.errors import Problem
from goldenhour_chassis.feeds import Feeds
from goldenhour_chassis.service import Runtime

BEAT_SECONDS = 3
RECHECK_SECONDS = 10
TRUSTED_SECONDS = 1
"""Data is sent only on a credential that was checked this recently."""

Change = TypeVar("Change")


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


class LiveEvent(NamedTuple):
    name: str
    data: bytes
    """JSON, on one line."""
    keys: Collection[UUID] = ()
    """The patients' records that it shows."""


def live_stream(
    here: Runtime,
    caller: Caller,
    permission: Permission,
    feeds: Feeds[Change],
    render: Callable[[Sequence[Change], datetime], Awaitable[Sequence[LiveEvent]]],
    wants: Callable[[Change], bool] = lambda _: True,
    *,
    names_patients: bool = True,
) -> EventStream:
    """`render(changes, now)` ends the stream by raising a Problem. A `beat` says that nothing is being missed."""
    recording = audit.current() if names_patients else None

    async def events() -> AsyncIterator[bytes]:
        with feeds.watch(caller.site_id, wants) as watch:
            yield b": open\n\n"
            beat_at, checked_at = time.monotonic() + BEAT_SECONDS, time.monotonic()
            while True:
                changes = await watch.changes(max(0, beat_at - time.monotonic()))
                if watch.ended or here.stopping.is_set():
                    return
                if time.monotonic() - checked_at >= min(RECHECK_SECONDS, TRUSTED_SECONDS if changes else math.inf):
                    if not await api.still_admitted(here, caller, permission):
                        return
                    checked_at = time.monotonic()
                try:
                    for event in await render(changes, watch.now) if changes else ():
                        if recording:
                            await recording.streamed(event.keys)
                        yield _frame(event)
                except (Problem, *OUTAGES):
                    return
                if time.monotonic() >= beat_at:
                    beat_at = time.monotonic() + BEAT_SECONDS
                    if watch.is_fresh:
                        yield _frame(LiveEvent("beat", to_json({"now": watch.now})))

    return EventStream(events(), headers={"X-Accel-Buffering": "no"})


def _frame(event: LiveEvent) -> bytes:
    return b"event: %s\ndata: %s\n\n" % (event.name.encode(), event.data)
