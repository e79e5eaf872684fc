"""Relays monitors to the tablet, and gives their readings only to the visit that is at them."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Path
from fastapi.responses import StreamingResponse
from pydantic import Field

from goldenhour_chassis import api, audit, disk, settings
from goldenhour_chassis.access import Caller
from goldenhour_chassis.bus import NoAnswer
from goldenhour_chassis.errors import Conflict, NotFound, Unavailable
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import SLUG_PATTERN, FilledLine, Message
from goldenhour_contracts.monitors import (
    CommandCuff,
    CuffAnswer,
    CuffStart,
    MonitorState,
    MonitorWave,
    Occupancy,
    Snapshot,
    TakeSnapshot,
)
from goldenhour_contracts.settings import Monitor, MonitorChanged
from goldenhour_triage import stay_store, stays
from goldenhour_triage.cards import visit_key
from goldenhour_triage.stays import Claim, Doubt, Stay

routes = api.router("triage", "/api/triage")

Watcher = Annotated[Caller, Depends(api.Guard("monitors:read"))]
Nurse = Annotated[Caller, Depends(api.Guard("cards:write"))]
Name = Annotated[str, Path(pattern=SLUG_PATTERN)]

MAX_BEHIND = 100
"""Messages that may wait for a slow tablet. Past that its stream ends, since old values must not look live."""
RECHECK_SECONDS = 1


class ListedMonitor(Message):
    name: str
    label: str


class Monitors(Message):
    monitors: list[ListedMonitor]


class SnapshotBody(Message):
    visit_id: FilledLine | None = None
    """Refused unless this visit is at the monitor. Nothing from before its stay began is offered."""
    present_for: float | None = Field(default=None, ge=0)
    """Without `visit_id`, the caller vouches for this: seconds that the patient has been at the monitor."""


class StayBody(Message):
    visit_id: FilledLine
    claim: Claim = "keep"
    """`if-free` begins a stay unless one is under way; `confirmed` is a nurse's word, and begins one in any case."""


class StayStatus(Message):
    doubt: Doubt | None
    """Why a nurse must confirm that this patient is connected, before anything is taken."""
    present_for: float
    other_ticket: str | None = None
    """Of the visit that is at the monitor instead."""


class CuffStartBody(CuffStart):
    visit_id: FilledLine


class _EventStream(StreamingResponse):
    media_type = "text/event-stream"


async def _require_monitor(here: Runtime, site: str, name: str) -> Monitor:
    event = await settings.one(here.db, MonitorChanged, site, name)
    if event is None or event.value is None:
        raise NotFound("monitor-unknown", "There is no such monitor.")
    return event.value


def _unreachable() -> Unavailable:
    return Unavailable("monitor-reader-unreachable", "The monitor cannot be reached. Type the values.")


async def _snapshot(here: Runtime, site: str, name: str, request: TakeSnapshot) -> Snapshot:
    try:
        return await here.bus.ask(TakeSnapshot.subject.format(site=site, monitor=name), request, Snapshot, timeout=3)
    except NoAnswer:
        raise _unreachable() from None


async def _look(
    here: Runtime, site: str, name: str, key: UUID, ecg_seconds: int
) -> tuple[Stay | None, Snapshot | None, Doubt | None]:
    """The monitor's stay; and if it is this visit's, what was measured during it."""
    audit.touch(key)
    monitor, clock = await _require_monitor(here, site, name), asyncio.get_running_loop().time
    asked_at, stay = clock(), await stay_store.current(here.db, site, name)
    snapshot = None
    if stay is not None and stay.visit_key == key:
        request = TakeSnapshot(ecg_seconds=ecg_seconds, present_for=max(0, stay.began_ago))
        with suppress(Unavailable):
            snapshot = await _snapshot(here, site, name, request)
    occupancy = snapshot.occupancy if snapshot else Occupancy()
    return stay, snapshot, stays.doubt(stay, key, occupancy, simulator=monitor.simulator, lag=clock() - asked_at)


async def _snapshot_for_visit(here: Runtime, site: str, name: str, visit_id: str, ecg_seconds: int) -> Snapshot:
    stay, snapshot, doubt = await _look(here, site, name, visit_key(site, visit_id), ecg_seconds)
    if stay is not None and doubt is None:
        if snapshot is None:
            raise _unreachable()
        if await stay_store.use(here.db, site, name, stay):
            return snapshot
    raise Conflict("patient-unconfirmed", "Confirm that this visit's patient is the one at the monitor.")


async def _command(here: Runtime, site: str, name: str, command: CommandCuff) -> Message:
    try:
        answer = await here.bus.ask(CommandCuff.subject.format(site=site, monitor=name), command, CuffAnswer, timeout=3)
    except NoAnswer:
        raise Unavailable("cuff-unreachable", "No cuff answers for this monitor. Look at the patient's arm.") from None
    if answer.refused == "cuff-busy":
        raise Conflict("cuff-busy", "The cuff is measuring already.")
    if answer.refused:
        raise Conflict(answer.refused, "The permit is used or too old, so the cuff was not started.", field="permit")
    return Message()


async def _name_whoever_is_at(here: Runtime, site: str, name: str) -> None:
    stay = await stay_store.current(here.db, site, name)
    audit.touch(stay.visit_key if stay and not stay.is_over else None)


def _status(stay: Stay | None, key: UUID, doubt: Doubt | None) -> StayStatus:
    if stay is not None and stay.visit_key == key:
        return StayStatus(doubt=doubt, present_for=max(0, stay.began_ago))
    return StayStatus(doubt=doubt, present_for=0, other_ticket=stay.ticket if stay and not stay.is_over else None)


@routes.get("/{site}/monitors", openapi_extra=audit.NOTHING)
async def list_monitors(site: str, _: Watcher, here: api.Here) -> Monitors:
    events = await settings.every(here.db, MonitorChanged, site)
    return Monitors(monitors=[ListedMonitor(name=e.name, label=e.value.label or e.name) for e in events if e.value])


@routes.post("/{site}/monitors/{name}/snapshot", openapi_extra=audit.READ)
async def take_snapshot(site: str, name: Name, body: SnapshotBody, watcher: Watcher, here: api.Here) -> Snapshot:
    """The readings and the ECG strip that may go on a card."""
    if body.visit_id is not None:
        return await _snapshot_for_visit(here, site, name, body.visit_id, watcher.site.ecg_seconds)
    await _require_monitor(here, site, name)
    await _name_whoever_is_at(here, site, name)
    request = TakeSnapshot(ecg_seconds=watcher.site.ecg_seconds, present_for=body.present_for)
    return await _snapshot(here, site, name, request)


@routes.put("/{site}/monitors/{name}/stays/{card_id}", openapi_extra=audit.READ)
async def stay_at_monitor(site: str, name: Name, card_id: UUID, body: StayBody, _: Nurse, here: api.Here) -> StayStatus:
    """Says that a card is open at the monitor. Repeat it with `keep` every few seconds."""
    await _require_monitor(here, site, name)
    key = visit_key(site, body.visit_id)
    async with here.db.transaction() as tx:
        await stay_store.attend(tx, site, name, key, card_id, body.claim)
    stay, _snapshot, doubt = await _look(here, site, name, key, 1)
    return _status(stay, key, doubt)


@routes.delete("/{site}/monitors/{name}/stays/{card_id}", openapi_extra=audit.NOTHING)
async def leave_monitor(site: str, name: Name, card_id: UUID, _: Nurse, here: api.Here) -> Message:
    """Says that the card is no longer on screen."""
    await stay_store.leave(here.db, site, name, card_id)
    return Message()


@routes.post("/{site}/monitors/{name}/cuff/start", openapi_extra=disk.TRIED_WHEN_FULL)
async def start_cuff(site: str, name: Name, body: CuffStartBody, _: Nurse, here: api.Here) -> Message:
    """Inflates the cuff on the visit that is at the monitor. Sent twice or late, it is refused."""
    await _snapshot_for_visit(here, site, name, body.visit_id, 1)
    audit.note(mode=body.mode)
    await audit.record_ahead()
    return await _command(here, site, name, CommandCuff(start=CuffStart(mode=body.mode, permit=body.permit)))


@routes.post("/{site}/monitors/{name}/cuff/stop", openapi_extra=disk.TRIED_WHEN_FULL)
async def stop_cuff(site: str, name: Name, _: Watcher, here: api.Here) -> Message:
    """Deflates the cuff, whoever started it."""
    await _require_monitor(here, site, name)
    stopped = await _command(here, site, name, CommandCuff())
    await _name_whoever_is_at(here, site, name)  # Afterwards: the audit trail must never delay a stop.
    return stopped


@routes.get(
    "/{site}/monitors/{name}/live",
    response_class=_EventStream,
    responses={200: {"model": MonitorState | MonitorWave, "description": "Events named `state` and `wave`."}},
)
async def watch_monitor(site: str, name: Name, watcher: Watcher, here: api.Here) -> _EventStream:
    """Server-sent events. The stream ends when its token does; open it again whenever it ends."""
    await _require_monitor(here, site, name)
    await _name_whoever_is_at(here, site, name)
    return _EventStream(_relay(here, watcher, name), headers={"X-Accel-Buffering": "no"})


async def _relay(here: Runtime, watcher: Caller, name: str) -> AsyncIterator[bytes]:
    waiting: list[bytes] = []
    bell = Bell()

    def receive(subject: str, body: bytes) -> None:
        if (event := subject.rpartition(".")[2]) in ("state", "wave") and len(waiting) < MAX_BEHIND:
            waiting.append(b"event: %s\ndata: %s\n\n" % (event.encode(), body))
            bell.ring()

    monitor = MonitorState.subject.format(site=watcher.site_id, monitor=name).rpartition(".")[0]
    clock = asyncio.get_running_loop().time
    async with here.bus.listen(f"{monitor}.*", receive):
        yield b": open\n\n"
        while await api.still_admitted(here, watcher, "monitors:read"):
            recheck_at = clock() + RECHECK_SECONDS
            while clock() < recheck_at:
                await bell.wait(1)
                if here.stopping.is_set() or len(waiting) == MAX_BEHIND:
                    return
                events = b"".join(waiting)
                waiting.clear()
                yield events or b": still here\n\n"
