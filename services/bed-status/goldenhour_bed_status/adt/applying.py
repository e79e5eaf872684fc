"""Applies one message with every check, or a run of ordinary ones in one go."""

import time
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple
from zoneinfo import ZoneInfo

import asyncpg
from pydantic import ValidationError

from goldenhour_bed_status import shelf
from goldenhour_bed_status.adt import arrivals, movements, registrations
from goldenhour_bed_status.adt.reading_ahead import read_ahead
from goldenhour_bed_status.adt.store import Settled, Stored
from goldenhour_bed_status.work import Work
from goldenhour_chassis.database import OUTAGES
from goldenhour_chassis.errors import Invalid, Problem
from goldenhour_chassis.logs import log
from goldenhour_chassis.loops import Courtesy
from goldenhour_contracts.settings import AdtFeed, Site
from goldenhour_formats.hl7 import adt
from goldenhour_formats.hl7.message import Message, NotHl7, read_message

_ORDINARY = frozenset({"A01", "A02", "A03", "A04", "A08"})
_LACKING = {"adt-no-patient": "PID-3 or MRG-1 holds no patient's id.", "adt-no-location": "NPU-1 holds no location."}
_USUAL = AdtFeed(port=2575)


class Ordinary(NamedTuple):
    stored: Stored
    event: adt.Adt


def read(stored: Stored, site: Site) -> tuple[Message, adt.Adt]:
    """Raises `NotHl7`."""
    feed = site.adt_feed or _USUAL
    message = read_message(stored.data, feed.encoding)
    return message, adt.read_adt(message, ZoneInfo(site.timezone), feed)


def _usable(stored: Stored, site: Site) -> adt.Adt:
    if stored.cut_off:
        raise Invalid("adt-too-long", "It is over 1 MiB, and only its beginning was kept.")
    try:
        _, event = read(stored, site)
    except NotHl7 as cause:
        raise Invalid("adt-unreadable", str(cause)) from None
    if code := arrivals.lacks(event):
        raise Invalid(code, _LACKING[code])
    if event.event in arrivals.FOR_A_PERSON:
        raise Invalid("adt-by-hand", "This kind of event has to be carried out by hand.")
    return event


def as_ordinary(stored: Stored, site: Site) -> Ordinary | None:
    """None for a message that must be applied `alone`, as one that was held before."""
    if stored.code:
        return None
    try:
        event = _usable(stored, site)
    except Exception:
        return None
    return Ordinary(stored, event) if event.event in _ORDINARY or event.event not in arrivals.EVENTS else None


def _span(work: Work, stored: Stored) -> AbstractContextManager[object]:
    return work.here.tracing.span("apply ADT message", site=work.site, number=stored.number)


def _done(work: Work, stored: Stored, events_before: int) -> Settled:
    return Settled(stored.number, "applied" if len(work.tx.outgoing) > events_before else "skipped")


async def alone(work: Work, site: Site, stored: Stored) -> Settled:
    with _span(work, stored):
        try:
            before, event = len(work.tx.outgoing), _usable(stored, site)
            if event.event in arrivals.EVENTS:
                # Apart from the bed: triage must learn who the patient is even while the message is held.
                async with work.tx.savepoint():
                    await registrations.follow(work.tx, work.site, event, stored.received_at)
                async with work.tx.savepoint():
                    await movements.apply(work, site, event, stored.received_at)
            return _done(work, stored, before)
        except OUTAGES:
            raise
        except Problem as problem:
            return Settled(stored.number, "held", problem.code, problem.detail)
        except ValidationError as error:
            faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
            return Settled(stored.number, "held", "adt-invalid", "; ".join(faults))
        except Exception as error:
            log.error("could not apply an ADT message", site=work.site, number=stored.number, exc_info=error)
            return Settled(stored.number, "held", "adt-failed", type(error).__name__)


async def together(work: Work, site: Site, run: Sequence[Ordinary], deadline: float) -> list[Settled]:
    """Applies as many of the first ones as it can. With none, the first must go `alone`, which names its fault."""
    courtesy = Courtesy()  # A run hardly waits for the database, and senders wait for their answers.
    while run:
        outcomes: list[Settled] = []
        try:
            async with work.tx.savepoint():
                events = [event for _, event in run if event.event in _ORDINARY]
                with shelf.using(work.tx, await read_ahead(work.tx, work.site, events, run[0].stored.received_at)):
                    for each in run:
                        outcomes.append(await _in_a_run(work, site, *each))
                        await courtesy.give_way()
                        if time.monotonic() > deadline:
                            break
            return outcomes
        except OUTAGES:
            raise
        except Exception as error:
            # A rule stops at the message that breaks it. A constraint does not say which one did.
            sound = len(outcomes) // 2 if isinstance(error, asyncpg.PostgresError) else len(outcomes)
            run = run[: min(sound, len(run) - 1)]
    return []


async def _in_a_run(work: Work, site: Site, stored: Stored, event: adt.Adt) -> Settled:
    before = len(work.tx.outgoing)
    if event.event in _ORDINARY:
        with _span(work, stored):
            await registrations.follow(work.tx, work.site, event, stored.received_at)
            await movements.apply(work, site, event, stored.received_at)
    return _done(work, stored, before)
