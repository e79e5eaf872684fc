"""How a region's hospitals stand, now or at a past time."""

from collections import defaultdict
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from pydantic import Field

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import Message
from goldenhour_contracts.hospitals import CapacityReport, Diversion, ReceivingHospital
from goldenhour_hospital_finder.hospitals.figures import standing_report


class Standing(Message):
    hospital: ReceivingHospital
    """As it was at that time, without its `accounts`."""
    report: CapacityReport | None = None
    """The newest at that time, however old."""
    stale: bool = False
    """The report is older than the site's `capacity_stale_minutes`. False when there is none."""
    linked: bool = False
    """A linked site's counts were coming in. They are current, however long ago they last changed."""
    diversions: list[Diversion] = Field(default_factory=list)
    """Those in force."""


def _hospital(record: str) -> ReceivingHospital:
    return ReceivingHospital.model_validate_json(record).model_copy(update={"accounts": []})


@lru_cache(maxsize=4096)
def _report(record: str | None) -> CapacityReport | None:
    return CapacityReport.model_validate_json(record) if record else None


@lru_cache(maxsize=1024)
def _diversion(record: str) -> Diversion:
    return Diversion.model_validate_json(record)


class Figures(NamedTuple):
    """All of a hospital's standing that only a write can change."""

    reported_at: datetime | None
    while_fresh: Standing
    once_old: Standing


@lru_cache(maxsize=4096)
def _figures(record: str, reported: str | None, counted: str | None) -> Figures:
    """Few hospitals change between two questions, so most are found here."""
    hospital, own = _hospital(record), _report(reported)

    def standing(*, old: bool) -> Standing:
        report, stale = standing_report(own, _report(counted), stale=old)
        return Standing(hospital=hospital, report=report, stale=stale, linked=counted is not None)

    return Figures(own.at if own else None, standing(old=False), standing(old=own is not None))


_HOSPITALS = """
    select h.record,
           (select record from capacity_reports r where (r.site, r.hospital_id) = (h.site, h.id) and r.at <= $2
            order by r.at desc, r.number desc limit 1),
           case when h.linked_site is not null then
               (select record from capacity_counts c where (c.site, c.hospital_id) = (h.site, h.id) and c.at <= $2
                order by c.at desc limit 1)
           end
    from hospital_revisions h
    where h.site = $1 and h.since <= $2 and h.until > $2 and ($3::text[] is null or h.id = any($3))
    order by h.id collate "C"
"""
_DIVERSIONS = """
    select record from diversions
    where site = $1 and starts_at <= $2 and ends_at > $2 and since <= $3 and until > $3 order by starts_at, id
"""
_NEWEST = datetime(9999, 1, 1, tzinfo=UTC)


async def read_figures(db: Queries, site: str, at: datetime | None, only: list[str] | None) -> list[Figures]:
    """By id. No `at` is now."""
    # Revisions bear the database's clock. For now, the newest count, whatever this machine's clock says.
    return [_figures(*row) for row in await db.fetch(_HOSPITALS, site, at or _NEWEST, only)]


class Timing(NamedTuple):
    """What the passing of time changes."""

    oldest_fresh: datetime
    diversions: dict[str, list[Diversion]]
    """Those in force, by hospital."""


async def read_timing(db: Queries, site: str, at: datetime | None) -> Timing:
    revised, at = at or _NEWEST, at or datetime.now(UTC)
    keeps = timedelta(minutes=(await settings.site(db, site)).capacity_stale_minutes)
    diversions = defaultdict(list)
    for (record,) in await db.fetch(_DIVERSIONS, site, at, revised):
        diversion = _diversion(record)
        diversions[diversion.hospital_id].append(diversion)
    return Timing(at - keeps, dict(diversions))


async def standings(
    db: Queries, site: str, at: datetime | None = None, *, only: str | None = None, retired: bool = False
) -> list[Standing]:
    """By id. No `at` is now. `only` is one hospital's id. With `retired`, those too."""
    (oldest_fresh, diversions), found = await read_timing(db, site, at), []
    for reported_at, while_fresh, once_old in await read_figures(db, site, at, None if only is None else [only]):
        standing = once_old if reported_at and reported_at < oldest_fresh else while_fresh
        if in_force := diversions.get(standing.hospital.id):
            standing = standing.model_copy(update={"diversions": in_force})
        if retired or not standing.hospital.retired:
            found.append(standing)
    return found
