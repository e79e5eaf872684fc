"""Every change to a run, inside the caller's transaction.

async with here.db.transaction() as tx:
    run = await commands.reserve(RunWork(here, tx, site, caller.author), key, "0102070020")
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from uuid import UUID

import asyncpg

from goldenhour_chassis import audit
from goldenhour_chassis.conditions import Conditions, digest
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict, Invalid
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.people import Author
from goldenhour_contracts.runs import Run, RunContent, RunSaved
from goldenhour_hospital_finder.positions import store as positions
from goldenhour_hospital_finder.runs import life, offers_made, receiving, store
from goldenhour_hospital_finder.runs.feed import RunFeeds
from goldenhour_hospital_finder.runs.offers import offers
from goldenhour_hospital_finder.runs.receiving import Receiver
from goldenhour_hospital_finder.runs.store import Stored


@dataclass(frozen=True)
class RunWork:
    here: Runtime
    tx: Transaction
    site: str
    by: Author | None = None
    now: datetime = field(default_factory=lambda: datetime.now(UTC))

    def after(self, run: Run) -> datetime:
        """Now, and never before the run's last change."""
        return max(self.now, run.saved_at)


def record(work: RunWork, before: Stored | None, after: Stored, receiver: Receiver) -> Run:
    """Stores and announces what a rule made of a locked run. It reads nothing, so its writes travel together."""
    tx, site, was, run = work.tx, work.site, before.run if before else None, after.run
    if run != was:
        if was:
            run = run.model_copy(update={"revision": was.revision + 1, "saved_at": work.after(was)})
        tx.publish(site, RunSaved(run=run, hospital_name=receiver.name, by=work.by), journey_id=run.key)
    told = before.told if before else None, after.told
    # Her name and history are no part of the run, and may be all that is new.
    if run != was or told[0] != told[1]:
        events, offered_to = offers(site, was, run, after.offered_to, receiver.linked_site, told)
        after = after._replace(run=run, offered_to=offered_to)
        for to_site, event in events:
            offers_made.send(tx, site, run, to_site, event)
        for woken in {site, *(to_site for to_site, _ in events)}:
            work.here.get(RunFeeds).changed(tx, woken)
    if after != before:
        store.put(tx, site, was, after)
    return run


async def _finish(work: RunWork, before: Stored | None, after: Stored) -> Run:
    run, was = after.run, before.run if before else None
    audit.touch(run.key)
    receiver = Receiver()
    if run.hospital_id is not None and run != was:
        chosen = not was or (was.hospital_id, len(was.reservations)) != (run.hospital_id, len(run.reservations))
        receiver = await receiving.read(work.tx, work.site, run.hospital_id, hold=chosen)
        if chosen and not receiver.takes_patients:
            raise Invalid("hospital-unknown", "There is no such hospital, or it is retired.", field="hospital_id")
    return record(work, before, after, receiver)


async def _locked(work: RunWork, key: UUID) -> Stored:
    stored = await store.lock(work.tx, work.site, key)
    if stored is None:
        raise store.unknown()
    return stored


async def change(work: RunWork, key: UUID, rule: Callable[[Run, datetime], Run]) -> Run:
    """Locks the run, and applies a rule of `life` to it."""
    before = await _locked(work, key)
    return await _finish(work, before, before._replace(run=rule(before.run, work.after(before.run))))


def _digest(content: RunContent) -> str:
    return digest(content.model_copy(update={"times": dict(sorted(content.times.items()))}), RunContent)


async def save_run(
    work: RunWork,
    key: UUID,
    content: RunContent,
    *,
    run_id: str | None = None,
    conditions: Conditions | None = None,
    reserves: bool = False,
    crew_id: str | None = None,
    call_sign: str = "",
) -> tuple[Run, bool]:
    """Gives the run, and whether it is new. `run_id`, `crew_id` and `call_sign` count only for a new one.

    Another hospital moves a reservation; only with `reserves` does it make one. With `conditions`, a replayed body
    changes nothing. Raises Conflict `run-id-taken`.
    """
    tx, sent = work.tx, [_digest(content)] if conditions else []
    before = await store.lock(tx, work.site, key)
    if before is None:
        # There is no row to lock yet, and a repeat of this request may be under way.
        await tx.execute("select pg_advisory_xact_lock(hashtextextended($1, 0))", f"run:{work.site}:{key}")
        before = await store.lock(tx, work.site, key)
    if before is None:
        if conditions:
            conditions.allow_creation()
        run = life.begin(key, run_id or str(key), content, work.now, crew_id=crew_id, call_sign=call_sign)
        run = life.reserve(run, run.hospital_id, work.now) if reserves else run
        run = await _finish(work, None, Stored(run, sent))
        try:
            await tx.flush()
        except asyncpg.UniqueViolationError:
            raise Conflict("run-id-taken", "Another run has this id.", field="id") from None
        return run, True

    was, now = before.run, work.after(before.run)
    run = life.edit(was, content, now)
    if conditions and not conditions.is_news(was.revision, sent[0], before.digests, differs=run != was):
        return was, False
    if reserves and run.hospital_id != was.hospital_id:
        run = life.reserve(run, run.hospital_id, now)
    digests = list(dict.fromkeys([*before.digests, *sent]))
    return await _finish(work, before, before._replace(run=run, digests=digests)), False


async def reserve(work: RunWork, key: UUID, hospital_id: str | None, seen: tuple[str | None, int] | None = None) -> Run:
    """Makes, moves or (with None) ends the reservation. Raises Invalid `hospital-unknown`.

    `seen` is the hospital and the number of reservations that the chooser saw. Raises Conflict `choice-changed`.
    """

    def rule(run: Run, now: datetime) -> Run:
        if seen:
            life.require_choice_seen(run, hospital_id, *seen)
        return life.reserve(run, hospital_id, now)

    return await change(work, key, rule)


async def cancel(work: RunWork, key: UUID) -> Run:
    """Ends its reservation, and frees its id."""
    before = await _locked(work, key)
    if before.run.cancelled_at is None:
        await positions.release_run_id(work.tx, work.site, before.run.id, key)
    return await _finish(work, before, before._replace(run=life.cancel(before.run, work.after(before.run))))


async def tend(work: RunWork, key: UUID) -> None:
    """Ends a reservation that has lapsed, or tells the sites whose link to its hospital has begun or ended."""
    before = await _locked(work, key)
    if (held := life.active(before.run)) is None:
        return
    receiver = await receiving.read(work.tx, work.site, held.hospital_id, hold=False)
    if (run := life.lapse(before.run, work.after(before.run))) == before.run:
        told = before.told, before.told
        events, offered_to = offers(work.site, run, run, before.offered_to, receiver.linked_site, told)
        for to_site, event in events:
            offers_made.send(work.tx, work.site, run, to_site, event)
        record(work, before, before._replace(offered_to=offered_to), receiver)
    else:
        record(work, before, before._replace(run=run), receiver)


async def acknowledge(work: RunWork, key: UUID, reservation_id: UUID, seen_critical: bool | None = None) -> Run:
    by = work.by
    assert by is not None
    return await change(work, key, lambda run, now: life.acknowledge(run, reservation_id, by, now, seen_critical))
