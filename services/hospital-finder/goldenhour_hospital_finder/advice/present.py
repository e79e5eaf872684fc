"""How each region's hospitals stand now, read again only where something was written since the last question."""

import time
from datetime import datetime
from typing import NamedTuple

from goldenhour_chassis.database import Database, Queries
from goldenhour_chassis.feeds import CHANGED_SINCE, Mark
from goldenhour_hospital_finder.advice.ranking import Candidate, outlook_of
from goldenhour_hospital_finder.hospitals.standing import Standing, read_figures

KEPT_SECONDS = 60
"""Then everything is read again: a database that has failed over can lack rows, and no mark shows that."""

_CHANGED = f"""
    select pg_current_snapshot(), array(
        select id from hospitals where site = $1 and {CHANGED_SINCE}
        union select hospital_id from capacity_reports where site = $1 and {CHANGED_SINCE}
        union select hospital_id from capacity_counts where site = $1 and {CHANGED_SINCE})"""


class Place(NamedTuple):
    latitude: float
    longitude: float


class Option(NamedTuple):
    """A hospital that can be advised, with all that is the same for every patient."""

    id: str
    place: Place
    reported_at: datetime | None
    while_fresh: Candidate
    once_old: Candidate


def _candidate(standing: Standing) -> Candidate:
    candidate = Candidate(standing.hospital, None, standing.report, standing.stale)
    return candidate._replace(outlook=outlook_of(candidate))


async def read_options(
    db: Queries, site: str, at: datetime | None, only: list[str] | None = None
) -> dict[str, Option | None]:
    """None for a hospital that is retired or has no place."""
    found: dict[str, Option | None] = {}
    for reported_at, fresh, old in await read_figures(db, site, at, only):
        hospital = fresh.hospital
        found[hospital.id] = None
        if hospital.point and not hospital.retired:
            place = Place(hospital.point.latitude, hospital.point.longitude)
            found[hospital.id] = Option(hospital.id, place, reported_at, _candidate(fresh), _candidate(old))
    return found


class _Known(NamedTuple):
    """Never changed, so questions that overlap need no lock."""

    mark: Mark
    options: dict[str, Option | None]
    kept_until: float


class Present:
    def __init__(self, db: Database) -> None:
        self._db = db
        self._known: dict[str, _Known] = {}

    async def options(self, site: str) -> dict[str, Option | None]:
        """With all that was committed before this call, by any replica."""
        known = self._known[site] = await self._caught_up(site) or await self._everything(site)
        return known.options

    async def _everything(self, site: str) -> _Known:
        _, first_unseen, running = await self._db.fetchval("select pg_current_snapshot()")
        options = await read_options(self._db, site, None)
        return _Known(Mark(first_unseen, tuple(running)), options, time.monotonic() + KEPT_SECONDS)

    async def _caught_up(self, site: str) -> _Known | None:
        known = self._known.get(site)
        if known is None or time.monotonic() > known.kept_until:
            return None
        (((_, first_unseen, running), changed),) = await self._db.fetch(_CHANGED, site, *known.mark)
        if first_unseen < known.mark.first_unseen or not known.options.keys() >= set(changed):
            return None
        news = await read_options(self._db, site, None, changed) if changed else {}
        return _Known(Mark(first_unseen, tuple(running)), known.options | news, known.kept_until)
