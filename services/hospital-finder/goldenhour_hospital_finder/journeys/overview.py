"""Many journeys at once: a dispatch centre's runs and a hospital's visits, each in the period in which it began."""

from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

import asyncpg

from goldenhour_chassis.database import Database
from goldenhour_contracts.base import Message
from goldenhour_hospital_finder.journeys.intervals import COLUMNS, NAMES, VISIT_TIMES, JourneyIntervals
from goldenhour_hospital_finder.journeys.sight import Sight


class JourneyFigures(Message):
    journeys: int
    measured: dict[str, int]
    """How many of them have each interval."""
    median: JourneyIntervals
    p90: JourneyIntervals


_NONE = JourneyFigures(journeys=0, measured=dict.fromkeys(NAMES, 0), median=JourneyIntervals(), p90=JourneyIntervals())


class HospitalJourneys(JourneyFigures):
    hospital: str
    """Its name. Empty for runs that went to none, and for walk-ins."""
    walk_in: bool


class ListedJourney(Message):
    key: UUID
    began_at: datetime
    call_sign: str
    ticket: str
    hospital: str
    walk_in: bool
    intervals: JourneyIntervals


_CALL = "left join journey_records call on (call.key, call.kind, call.site) = (run.call_id, 'call', run.site)"

# $1 is the site, $2 and $3 the span, $4 and $5 a `Sight`'s hospitals and regions. Each is empty without its role.
_RUNS = f"""
    select run.key, run.started_at as began_at, run.site as region, run.hospital_id, run.call_sign,
           null::uuid as visit_key, call.at as called, on_scene, at_door, match.at as taken_over, visit.*
    from journey_runs run {_CALL}
    left join journey_matches match on (match.run_key, match.site, match.region) = (run.key, run.sent_to, run.site)
                                   and match.at is not null and match.site = any($4),
    lateral (select {VISIT_TIMES} from journey_records
             where (visit_key, site) = (match.visit_key, match.site)) visit
    where run.site = $1 and run.started_at >= $2 and run.started_at < $3 and not run.cancelled
      and cardinality($4::text[]) > 0"""

_BEGINNINGS = """from journey_records where site = $1 and kind in ('arrival', 'card') and at >= $2 and at < $3
                 and cardinality($5::text[]) > 0"""
_ALL = f"select min(at) as at, visit_key {_BEGINNINGS} group by visit_key"
_LATEST = f"select distinct at, visit_key {_BEGINNINGS} order by at desc, visit_key"

# A visit may have begun before the first of its rows that `beginnings` finds.
_VISITS = f"""
    select first.visit_key, first.at, run.site, run.hospital_id, run.call_sign,
           first.visit_key, call.at, on_scene, at_door, match.at, visit.*
    from ({{beginnings}}) first
    join lateral (select {VISIT_TIMES} from journey_records where (visit_key, site) = (first.visit_key, $1)) visit
         on first.at = least(arrived, triaged)
    left join (journey_matches match join journey_runs run
               on (run.key, run.site, run.sent_to) = (match.run_key, match.region, match.site))
         on (match.visit_key, match.site) = (first.visit_key, $1) and match.at is not null and match.region = any($5)
    {_CALL}
    where run.site is distinct from $1 or run.cancelled or cardinality($4::text[]) = 0"""

_NAME = """coalesce((select coalesce(nullif(short_name, ''), name) from hospitals
                     where (site, id) = (region, hospital_id)), '') as hospital, region is null as walk_in"""

_SPREADS = ", ".join(
    f"count({it}) as {it}_count, percentile_cont(array[0.5, 0.9]) within group (order by {it}) as {it}" for it in NAMES
)
_FIGURES = f"""
    select grouping(period) = 0 as of_period, grouping(region, hospital_id) = 0 as of_hospital, period, {_NAME},
           count(*) as journeys, {_SPREADS}
    from (select width_bucket(began_at, $6::timestamptz[]) as period, region, hospital_id, {COLUMNS}
          from ({_RUNS} union all {_VISITS.format(beginnings=_ALL)}) journeys offset 0) measured
    group by grouping sets ((), (period), (region, hospital_id))"""

_RECENT = f"""
    select key, began_at, coalesce(call_sign, '') as call_sign, {_NAME}, {COLUMNS},
           coalesce((select max(facts ->> 'label') from journey_records
                     where (visit_key, site) = (journeys.visit_key, $1)), '') as ticket
    from (({_RUNS} order by 2 desc limit $6)
          union all ({_VISITS.format(beginnings=_LATEST)} order by 2 desc limit $6)) journeys
    order by began_at desc, key limit $6"""


async def _fetch(db: Database, query: str, *args: object) -> list[asyncpg.Record]:
    """A day wants look-ups and a year wants scans, so no plan is kept."""
    async with db.transaction() as tx:
        await tx.execute(
            "select set_config('plan_cache_mode', 'force_custom_plan', true), set_config('work_mem', '32MB', true)"
        )
        return await tx.fetch(query, *args)


def _figures(row: asyncpg.Record) -> JourneyFigures:
    median, p90 = (JourneyIntervals(**{it: row[it][place] for it in NAMES if row[it]}) for place in (0, 1))
    measured = {it: row[f"{it}_count"] for it in NAMES}
    return JourneyFigures(journeys=row["journeys"], measured=measured, median=median, p90=p90)


async def figures(
    db: Database, sight: Sight, edges: Sequence[datetime]
) -> tuple[JourneyFigures, list[JourneyFigures], list[HospitalJourneys]]:
    """In all, for each period, and by hospital with the busiest first."""
    total, periods, hospitals = _NONE, [_NONE] * (len(edges) - 1), []
    for row in await _fetch(db, _FIGURES, sight.site, edges[0], edges[-1], sight.hospitals, sight.regions, edges):
        if row["of_period"]:
            periods[row["period"] - 1] = _figures(row)
        elif row["of_hospital"]:
            hospitals.append(HospitalJourneys(hospital=row["hospital"], walk_in=row["walk_in"], **dict(_figures(row))))
        else:
            total = _figures(row)
    return total, periods, sorted(hospitals, key=lambda it: (not it.hospital, -it.journeys, it.hospital))


async def recent(db: Database, sight: Sight, since: datetime, until: datetime, limit: int) -> list[ListedJourney]:
    rows = await _fetch(db, _RECENT, sight.site, since, until, sight.hospitals, sight.regions, limit)
    return [ListedJourney(**row, intervals=JourneyIntervals(**row)) for row in rows]
