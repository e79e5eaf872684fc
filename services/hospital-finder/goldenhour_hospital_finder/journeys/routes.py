"""One journey, the latest ones, and the figures of a span of days."""

from datetime import UTC, date, datetime
from typing import Annotated
from uuid import UUID
from zoneinfo import ZoneInfo

from fastapi import Depends, Query

from goldenhour_chassis import api, audit, periods
from goldenhour_chassis.access import Caller
from goldenhour_chassis.periods import FirstDay, LastDay
from goldenhour_contracts.base import Message
from goldenhour_hospital_finder.journeys import overview, reading, sight
from goldenhour_hospital_finder.journeys.overview import HospitalJourneys, JourneyFigures, ListedJourney
from goldenhour_hospital_finder.journeys.reading import Journey

routes = api.router("hospital-finder", "/api/finder")

Reader = Annotated[Caller, Depends(api.Guard("journeys:read"))]


class JourneyPeriod(JourneyFigures):
    start: datetime


class JourneyOverview(Message):
    first_day: date
    last_day: date
    step: periods.Step
    as_of: datetime
    total: JourneyFigures
    periods: list[JourneyPeriod]
    hospitals: list[HospitalJourneys]


class JourneyList(Message):
    journeys: list[ListedJourney]


@routes.get("/{site}/journey-figures", openapi_extra=audit.NOTHING)
async def read_journey_figures(
    site: str, by: Reader, here: api.Here, first_day: FirstDay = None, last_day: LastDay = None
) -> JourneyOverview:
    """Each interval's median and 90th percentile: by hospital, and by hour up to 3 days or by day up to 366."""
    now = datetime.now(UTC)
    span = periods.span(first_day, last_day, ZoneInfo(by.site.timezone), now)
    total, each, hospitals = await overview.figures(here.db, await sight.of(here.db, by), span.edges)
    return JourneyOverview(
        first_day=span.first_day,
        last_day=span.last_day,
        step=span.step,
        as_of=now,
        total=total,
        periods=[JourneyPeriod(start=start, **dict(it)) for start, it in zip(span.edges, each, strict=False)],
        hospitals=hospitals,
    )


@routes.get("/{site}/journeys")
async def list_journeys(
    site: str,
    by: Reader,
    here: api.Here,
    first_day: FirstDay = None,
    last_day: LastDay = None,
    limit: Annotated[int, Query(ge=1, le=200)] = 25,
) -> JourneyList:
    """The latest that began in the span, newest first."""
    edges = periods.span(first_day, last_day, ZoneInfo(by.site.timezone), datetime.now(UTC)).edges
    return JourneyList(journeys=await overview.recent(here.db, await sight.of(here.db, by), edges[0], edges[-1], limit))


@routes.get("/{site}/journeys/{key}")
async def read_journey(site: str, key: UUID, by: Reader, here: api.Here) -> Journey:
    """`key` is that of a run, a call, a visit or an admission. 404 `journey-unknown` until its first event is here."""
    journey = await reading.read(here.db, await sight.of(here.db, by), key)
    audit.touch(key)
    audit.touch(journey.call_id)
    return journey
