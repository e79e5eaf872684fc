"""Finds a journey by the key of any of its records, and joins the parts that the caller may see."""

from typing import NamedTuple
from uuid import UUID

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.base import Message
from goldenhour_contracts.people import Author
from goldenhour_contracts.runs import Run
from goldenhour_hospital_finder.journeys import intervals, reports, steps
from goldenhour_hospital_finder.journeys.facts import Deed, Facts, Record, name_of
from goldenhour_hospital_finder.journeys.intervals import JourneyIntervals
from goldenhour_hospital_finder.journeys.keeping import LOG
from goldenhour_hospital_finder.journeys.reports import JourneyReport
from goldenhour_hospital_finder.journeys.sight import Sight
from goldenhour_hospital_finder.journeys.steps import JourneyStep


class OtherJourney(Message):
    run_key: UUID
    call_sign: str
    cancelled: bool


class Journey(Message):
    call_id: UUID | None = None
    call_number: str = ""
    run_key: UUID | None = None
    call_sign: str = ""
    hospital: str = ""
    visit_key: UUID | None = None
    """Like `ticket` and `admission_id`, only for the hospital's own staff."""
    ticket: str = ""
    admission_id: UUID | None = None
    steps: list[JourneyStep]
    """Oldest first."""
    reports: list[JourneyReport]
    intervals: JourneyIntervals
    others: list[OtherJourney]
    """The same call's other crews and patients."""


class _Ride(NamedTuple):
    region: str
    sent_to: str | None
    run: Run


class _Match(NamedTuple):
    run_key: UUID
    site: str
    visit_key: UUID
    region: str
    holds: bool
    log: dict[int, Deed]


async def _records(db: Queries, condition: str, *args: object) -> list[Record]:
    rows = await db.fetch(
        f"select key, kind, revision, visit_key, at, facts, log from journey_records where {condition} order by 1, 2",
        *args,
    )
    return [Record._make((*row[:5], Facts.model_validate_json(row[5]), LOG.validate_json(row[6]))) for row in rows]


async def _matches(db: Queries, condition: str, *args: object) -> list[_Match]:
    rows = await db.fetch(
        f"""select run_key, site, visit_key, region, at is not null, log from journey_matches
            where {condition} order by number desc""",
        *args,
    )
    return [_Match._make((*row[:5], LOG.validate_json(row[5]))) for row in rows]


async def _rides(db: Queries, sight: Sight, key: UUID) -> list[_Ride]:
    """The run with this key, or this call's runs, as far as the caller sees them. One that carried a patient first."""
    rows = await db.fetch(
        """select site, sent_to, body,
                  exists (select from journey_matches
                          where (run_key, site, region) = (runs.key, sent_to, runs.site) and at is not null)
           from runs join journey_runs using (site, key)
           where site = any($1) and (key = $2 or runs.call_id = $2)
           order by runs.cancelled, hospital_id is null, place""",
        *([sight.site, *sight.regions], key),
    )
    seen = []
    for region, sent_to, body, taken_over in rows:
        run = Run.model_validate_json(body)
        expected = bool(run.reservations) and run.reservations[-1].end in (None, "arrived")
        sent_here = sent_to == sight.site and region in sight.regions and (expected or taken_over)
        if sent_here or (sight.dispatches and region == sight.site):
            seen.append(_Ride(region, sent_to, run))
    return seen


class _Parts(NamedTuple):
    ride: _Ride | None = None
    site: str | None = None
    """The hospital's."""
    visit_key: UUID | None = None


async def _of_visit(db: Queries, sight: Sight, site: str, visit_key: UUID) -> _Parts | None:
    for match in await _matches(db, "(visit_key, site) = ($1, $2) and at is not null", visit_key, site):
        for ride in await _rides(db, sight, match.run_key):
            if (ride.region, ride.sent_to) == (match.region, site) and sight.joins(ride.region, site):
                return _Parts(ride, site, visit_key)
    return _Parts(None, site, visit_key) if sight.receives and site == sight.site else None


async def _find(db: Queries, sight: Sight, key: UUID) -> _Parts | None:
    for ride in await _rides(db, sight, key):
        if not sight.joins(ride.region, ride.sent_to):
            return _Parts(ride)
        condition = "(run_key, site, region) = ($1, $2, $3) and at is not null"
        held = await _matches(db, condition, ride.run.key, ride.sent_to, ride.region)
        return _Parts(ride, ride.sent_to, held[0].visit_key if held else None)
    rows = await db.fetch(
        """select site, kind, visit_key from journey_records where (key = $1 or visit_key = $1) and site = any($2)
           union select site, 'visit', visit_key from journey_matches where visit_key = $1 and site = any($2)
           order by 1, 2""",
        *(key, [sight.site, *sight.hospitals]),
    )
    for site, kind, visit_key in rows:
        if visit_key and (parts := await _of_visit(db, sight, site, visit_key)):
            return parts
        if site == sight.site and (sight.dispatches if kind == "call" else sight.receives):
            return _Parts(site=None if kind == "call" else site)
    return None


async def _choices(db: Queries, sight: Sight, ride: _Ride) -> tuple[list[JourneyStep], str]:
    """With the name of the run's hospital."""
    run = ride.run
    rows = await db.fetch(
        "select id, coalesce(nullif(short_name, ''), name) from hospitals where site = $1 and id = any($2)",
        *(ride.region, [run.hospital_id, *(it.hospital_id for it in run.reservations)]),
    )
    names = {row[0]: row[1] for row in rows}
    query = "select reservation_id, author from journey_choices where (run_key, site) = ($1, $2)"
    by = {row[0]: name_of(Author.model_validate_json(row[1])) for row in await db.fetch(query, run.key, ride.region)}
    own = sight.dispatches and ride.region == sight.site
    return list(steps.of_choices(run, names, by, only_last=not own)), names.get(run.hospital_id, "")


async def _handovers(db: Queries, parts: _Parts) -> list[JourneyStep]:
    """The match that holds, and the undone ones of either side."""
    run_key, region = (parts.ride.run.key, parts.ride.region) if parts.ride else (None, None)
    condition = "site = $1 and (visit_key = $2 or (run_key, region) = ($3, $4))"
    return [
        step
        for match in await _matches(db, condition, parts.site, parts.visit_key, run_key, region)
        for step in steps.of_match(match.log)
    ]


async def read(db: Queries, sight: Sight, key: UUID) -> Journey:
    """One that the caller may not see is as unknown as one that does not exist."""
    parts = await _find(db, sight, key)
    if parts is None:
        raise NotFound("journey-unknown", "There is no such journey, or it is not this site's to see.", field="key")
    ride, site, visit_key = parts
    region, run = (ride.region, ride.run) if ride else (sight.site, None)
    call_id = run.call_id if run else None if site else key
    call = next(iter(await _records(db, "(key, kind, site) = ($1, 'call', $2)", call_id, region)), None)
    # A stay that began without triage is a journey by itself.
    alone = key if not ride and not visit_key else None
    inside = await _records(db, "site = $1 and (visit_key = $2 or (key, kind) = ($3, 'stay'))", site, visit_key, alone)
    own = sight.receives and site == sight.site

    found = [*await _handovers(db, parts), *steps.in_hospital(inside, with_beds=own)]
    sent, hospital = [], (await settings.site(db, site)).name if site and not ride else ""
    if call:
        found += steps.of_call(call)
        sent += await reports.of_dispatch(db, region, call, run)
    if ride:
        choices, hospital = await _choices(db, sight, ride)
        # The ticket that taking over issues is no second arrival.
        found = [it for it in found if it.kind != "arrived" or "at_hospital" not in ride.run.times]
        found += [*steps.of_run(ride.run, call), *choices]
    if site and inside:
        sent += await reports.of_hospital(db, site, inside)
    others = [it.run for it in await _rides(db, sight, call_id) if it.region == region] if run and call_id else []
    stays = sorted((it for it in inside if it.kind == "stay"), key=lambda it: bool(it.facts.withdrawn))
    return Journey(
        call_id=call_id,
        call_number=call.facts.label if call else "",
        run_key=run.key if run else None,
        call_sign=run.call_sign if run else "",
        hospital=hospital,
        visit_key=visit_key if own else None,
        ticket=next((it.facts.label for it in inside if it.facts.label), "") if own else "",
        admission_id=stays[0].key if own and stays else None,
        steps=steps.in_order(found),
        reports=sent,
        intervals=await intervals.of_one(db, region, run.key if run else None, site, visit_key),
        others=[
            OtherJourney(run_key=it.key, call_sign=it.call_sign, cancelled=it.cancelled_at is not None)
            for it in others
            if run and it.key != run.key
        ],
    )
