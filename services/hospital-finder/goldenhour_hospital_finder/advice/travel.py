"""How long a drive takes: by an OSRM-compatible server's table service, or else estimated from the distance.

In a route: `await here.get(Roads).from_one(site.osrm_url, origin, points)`. Without I/O: `estimate(a, b)`.
"""

import asyncio
import time
from collections.abc import Sequence
from typing import Literal, NamedTuple

import httpx
from pydantic import BaseModel

from goldenhour_chassis.courier.http_transport import NoReply, Transport, new_request
from goldenhour_chassis.logs import log
from goldenhour_contracts.destinations import WebDestination
from goldenhour_hospital_finder.distances import Placed, distance_km

DETOUR = 1.3
"""Kilometres of road for one in a straight line."""
TOWN_KM, TOWN_KM_PER_HOUR, OPEN_ROAD_KM_PER_HOUR = 10, 35, 65

MAX_ROUTED = 99
"""Keeps the URL under 3 kB. OSRM itself bounds sources times destinations, by the square of `--max-table-size`."""
TIMEOUT_SECONDS = 1.0
REST_SECONDS = 15
"""How long a server that did not answer is left alone, so that not every request waits for it."""
LONGEST_SECONDS = 30 * 86_400
MAX_SNAP_METRES = 2000
"""OSRM moves a point to the nearest road that it knows, however far: its time is then another place's."""


class Travel(NamedTuple):
    minutes: float
    km: float
    """In a straight line."""
    estimated: bool


def estimate(origin: Placed, destination: Placed) -> Travel:
    km = distance_km(origin, destination)
    road = km * DETOUR
    in_town = road if road < TOWN_KM else TOWN_KM
    return Travel(60 * (in_town / TOWN_KM_PER_HOUR + (road - in_town) / OPEN_ROAD_KM_PER_HOUR), km, True)


class _Waypoint(BaseModel):
    distance: float = 0


class _Table(BaseModel):
    code: Literal["Ok"]
    durations: list[list[float | None]]
    sources: list[_Waypoint] = []
    destinations: list[_Waypoint] = []


def _seconds(body: bytes, count: int, *, outward: bool) -> list[float | None]:
    """One for each of the `count` far ends. Raises `ValueError` on any other answer than their table."""
    table = _Table.model_validate_json(body)
    if [len(row) for row in table.durations] != ([count] if outward else [1] * count):
        raise ValueError("a table of another shape")
    # A sound server can give a negative time, as with negative turn penalties. That spoils only its own cell.
    cells = (cell for row in table.durations for cell in row)
    seconds = [cell if cell is not None and 0 <= cell <= LONGEST_SECONDS else None for cell in cells]
    hub, ends = (table.sources, table.destinations) if outward else (table.destinations, table.sources)
    if any(point.distance > MAX_SNAP_METRES for point in hub):
        return [None] * count
    off_the_map = {index for index, point in enumerate(ends) if point.distance > MAX_SNAP_METRES}
    return [None if index in off_the_map else cell for index, cell in enumerate(seconds)]


class Roads:
    """Never raises and never waits long: whatever the server does not give is estimated."""

    def __init__(self) -> None:
        self._transport = Transport(WebDestination())
        self._resting_until: dict[str, float] = {}

    async def from_one(self, osrm_url: str | None, origin: Placed, destinations: Sequence[Placed]) -> list[Travel]:
        """In the order of `destinations`, of which the nearest `MAX_ROUTED` are routed."""
        return await self._travels(osrm_url, origin, destinations, outward=True)

    async def to_one(self, osrm_url: str | None, origins: Sequence[Placed], destination: Placed) -> list[Travel]:
        """In the order of `origins`, of which the nearest `MAX_ROUTED` are routed."""
        return await self._travels(osrm_url, destination, origins, outward=False)

    async def close(self) -> None:
        await self._transport.close()

    async def _travels(self, base: str | None, hub: Placed, ends: Sequence[Placed], *, outward: bool) -> list[Travel]:
        travels = [estimate(hub, end) for end in ends]
        if not base or not ends or time.monotonic() < self._resting_until.get(base, 0):
            return travels
        nearest = sorted(range(len(ends)), key=[travel.km for travel in travels].__getitem__)[:MAX_ROUTED]
        try:
            routed = await self._ask(base, [hub, *(ends[index] for index in nearest)], outward=outward)
        except (NoReply, ValueError, httpx.InvalidURL) as error:
            log.warning("the routing server gave no table, so travel times are estimated", error=type(error).__name__)
            self._resting_until[base] = time.monotonic() + REST_SECONDS
            return travels
        for index, seconds in zip(nearest, routed, strict=True):
            if seconds is not None:
                travels[index] = Travel(seconds / 60, travels[index].km, False)
        return travels

    async def _ask(self, base: str, points: Sequence[Placed], *, outward: bool) -> list[float | None]:
        places = ";".join(f"{point.longitude:.6f},{point.latitude:.6f}" for point in points)
        others = ";".join(str(index) for index in range(1, len(points)))
        ends = f"sources=0&destinations={others}" if outward else f"sources={others}&destinations=0"
        address, _, own_query = base.partition("?")
        url = f"{address.rstrip('/')}/table/v1/driving/{places}?{ends}{'&' if own_query else ''}{own_query}"
        deadline = asyncio.get_running_loop().time() + TIMEOUT_SECONDS
        reply = await self._transport.exchange(new_request("GET", url, {}), deadline)
        if reply.status == 400 and any(code in reply.body for code in (b'"NoSegment"', b'"NoTable"')):
            return [None] * (len(points) - 1)  # These points' fault, not the server's.
        return _seconds(reply.body, len(points) - 1, outward=outward)
