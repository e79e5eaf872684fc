"""What every site has that can fail, read again only when a setting has changed."""

from collections import defaultdict

from goldenhour_admin.alerts.rules import READER, Watched
from goldenhour_chassis.database import Queries
from goldenhour_contracts.alerts import AlertsChanged
from goldenhour_contracts.settings import DestinationChanged, MonitorChanged, SiteChanged

_KINDS: dict[str, type[AlertsChanged | DestinationChanged | MonitorChanged | SiteChanged]] = {
    kind.type_name(): kind for kind in (AlertsChanged, DestinationChanged, MonitorChanged, SiteChanged)
}


class WatchList:
    def __init__(self) -> None:
        self._versions: object = None
        self._sites: dict[str, Watched] = {}

    async def read(self, db: Queries) -> dict[str, Watched]:
        # The sum, since versions do not commit in their order.
        versions = await db.fetchval("select sum(version) from settings where type = any($1)", list(_KINDS))
        if versions != self._versions:
            sites: dict[str, Watched] = defaultdict(Watched)
            for row in await db.fetch("select type, site, event from settings where type = any($1)", list(_KINDS)):
                event, site = _KINDS[row["type"]].model_validate_json(row["event"]), sites[row["site"]]
                if isinstance(event, AlertsChanged):
                    site.settings = event.value
                elif isinstance(event, DestinationChanged) and event.value:
                    site.destinations[event.name] = event.value.service
                    if event.value.kind == "ems-central":
                        site.beating.add(event.name)
                elif isinstance(event, MonitorChanged) and event.value:
                    site.monitors[event.name] = f"{READER}/{event.value.reader}" if event.value.reader else READER
            self._versions, self._sites = versions, dict(sites)
        return self._sites
