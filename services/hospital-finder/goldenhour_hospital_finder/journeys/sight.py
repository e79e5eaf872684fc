"""Whose journeys a caller sees."""

from typing import NamedTuple

from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Queries
from goldenhour_contracts.settings import SiteChanged


class Sight(NamedTuple):
    site: str
    dispatches: bool
    """She sees her site's calls and runs, and what became of their patients at `hospitals`."""
    receives: bool
    """She sees her site's visits and stays, and the runs that `regions` sent to it."""
    hospitals: list[str]
    regions: list[str]

    def joins(self, region: str, site: str | None) -> bool:
        """Whether she sees both parts of a journey from this dispatch centre to this hospital's site."""
        return (region == self.site and site in self.hospitals) or (site == self.site and region in self.regions)


async def of(db: Queries, caller: Caller) -> Sight:
    site, dispatches, receives = caller.site_id, caller.may("calls:read"), caller.may("beds:read")
    agreeing = "select site from settings where type = $1 and (site = $2 or event::jsonb #> '{value,regions}' ? $2)"
    hospitals = [row[0] for row in await db.fetch(agreeing, SiteChanged.type_name(), site)] if dispatches else []
    return Sight(site, dispatches, receives, hospitals, [site, *caller.site.regions] if receives else [])
