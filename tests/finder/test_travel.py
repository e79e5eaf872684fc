"""Travel times, against the simulated OSRM."""

import pytest

from goldenhour_contracts.places import Point
from goldenhour_hospital_finder.advice import travel
from goldenhour_hospital_finder.advice.travel import Roads, estimate
from goldenhour_hospital_finder.distances import distance_km
from goldenhour_sandbox.hospital.http_server import Answer
from goldenhour_sandbox.osrm import Osrm

SCENE = Point(latitude=22.6, longitude=120.3)


def north(degrees):
    return Point(latitude=round(22.6 + degrees, 6), longitude=120.3)


@pytest.fixture
async def osrm():
    async with Osrm() as server:
        yield server


@pytest.fixture
async def roads(monkeypatch):
    monkeypatch.setattr(travel, "TIMEOUT_SECONDS", 30)
    roads = Roads()
    yield roads
    await roads.close()


def test_distance_follows_the_great_circle_also_over_the_date_line():
    west, east = Point(latitude=0, longitude=179.5), Point(latitude=0, longitude=-179.5)
    assert distance_km(west, east) == pytest.approx(111.195, abs=0.001)
    assert distance_km(Point(latitude=60, longitude=0), Point(latitude=60, longitude=180)) == pytest.approx(
        6671.7, abs=0.1
    )


async def test_the_nearest_are_routed_within_the_servers_limit_and_longitude_goes_first(osrm, roads):
    ends = [north(step / 100) for step in range(150, 0, -1)]
    travels = await roads.from_one(f"{osrm.url}/?key=k", SCENE, ends)
    assert [each.estimated for each in travels] == [True] * 51 + [False] * 99
    assert travels[-10].minutes == pytest.approx(16.68)
    (request,) = osrm.requests
    assert request.target.startswith("/table/v1/driving/120.300000,22.600000;120.300000,22.610000;")
    assert request.target.endswith("&key=k")


@pytest.mark.parametrize("outward", [True, False])
async def test_a_place_without_a_road_or_off_the_map_is_estimated(osrm, roads, outward):
    osrm.islands, osrm.off_the_map = {(120.3, 22.7)}, {(120.3, 22.8)}
    ends = [north(0.1), north(0.2), north(0.3)]
    travels = await (roads.from_one(osrm.url, SCENE, ends) if outward else roads.to_one(osrm.url, ends, SCENE))
    assert [each.estimated for each in travels] == [True, True, False]


@pytest.mark.parametrize(
    "answer",
    [
        None,
        Answer(200, body="<html>Sign in</html>"),
        Answer(400, body='{"code": "TooBig"}'),
        Answer(200, body='{"code": "Ok", "durations": [[1, 2]]}'),
    ],
)
async def test_a_server_that_gives_no_table_is_left_alone_and_not_named(osrm, roads, answer, monkeypatch, capsys):
    osrm.answer, osrm.silent = answer, answer is None
    if osrm.silent:
        monkeypatch.setattr(travel, "TIMEOUT_SECONDS", 0.05)
    assert await roads.from_one(osrm.url, SCENE, [north(0.1)]) == [estimate(SCENE, north(0.1))]
    osrm.answer, osrm.silent = None, False
    assert await roads.from_one(osrm.url, SCENE, [north(0.1)]) == [estimate(SCENE, north(0.1))]
    logged = capsys.readouterr().err
    assert logged.count("routing server") == 1
    assert "127.0.0.1" not in logged


async def test_an_impossible_time_costs_neither_the_other_times_nor_the_next_request(osrm, roads):
    osrm.answer = Answer(200, body='{"code": "Ok", "durations": [[-0.4, 600, 214748364.7]]}')
    ends = [north(0.1), north(0.2), north(0.3)]
    for _ in range(2):
        assert [each.estimated for each in await roads.from_one(osrm.url, SCENE, ends)] == [True, False, True]
