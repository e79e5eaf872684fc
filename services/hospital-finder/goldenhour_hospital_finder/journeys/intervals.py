"""The five intervals, defined once for a journey's page, the list and the figures."""

from uuid import UUID

from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import Message


class JourneyIntervals(Message):
    """In seconds. Null while either end is not known."""

    call_to_scene: float | None = None
    scene_to_door: float | None = None
    handover: float | None = None
    door_to_triage: float | None = None
    door_to_bed: float | None = None


NAMES = tuple(JourneyIntervals.model_fields)


def _seconds(start: str, end: str, if_reversed: str) -> str:
    between = f"date_part('epoch', {end} - {start})"
    return f"case when {end} >= {start} then {between} when {end} < {start} then {if_reversed} end"


# A hospital may act before the crew has tapped its arrival, and nobody waited then. Other reversed times are mistakes.
COLUMNS = f"""
    {_seconds("called", "on_scene", "null")} as call_to_scene,
    {_seconds("on_scene", "at_door", "null")} as scene_to_door,
    {_seconds("at_door", "taken_over", "0")} as handover,
    {_seconds("coalesce(at_door, arrived)", "triaged", "0")} as door_to_triage,
    {_seconds("coalesce(at_door, arrived, triaged)", "in_bed", "0")} as door_to_bed"""

VISIT_TIMES = """min(at) filter (where kind = 'arrival') as arrived, min(at) filter (where kind = 'card') as triaged,
                 min(at) filter (where kind = 'stay') as in_bed"""
"""Over a visit's rows of `journey_records`."""

_OF_ONE = f"""
    select {COLUMNS}
    from (select {VISIT_TIMES} from journey_records where (site, visit_key) = ($3, $4)) visit
    left join journey_runs run on (run.site, run.key) = ($1, $2),
    lateral (select min(at) as called from journey_records
             where (key, kind, site) = (run.call_id, 'call', run.site)) call,
    lateral (select min(at) as taken_over from journey_matches
             where (run_key, site, visit_key, region) = ($2, $3, $4, $1)) match"""


async def of_one(
    db: Queries, region: str | None, run_key: UUID | None, site: str | None, visit_key: UUID | None
) -> JourneyIntervals:
    (row,) = await db.fetch(_OF_ONE, region, run_key, site, visit_key)
    return JourneyIntervals(**row)
