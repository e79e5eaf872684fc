"""Journeys, through the API."""

import uuid
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.dispatching import ADDRESS, open_centre
from tests.support.past_visits import schema_of
from tests.support.region import Region, change_site
from tests.support.replicas import NO_PDF
from tests.support.runs import Runs
from tests.support.waiting import eventually
from tests.support.wards import open_wards

SPAN = {"first_day": (datetime.now(UTC) - timedelta(days=2)).date().isoformat()}


def kinds(journey):
    return [f"({it['kind']})" if it["undone"] else it["kind"] for it in journey["steps"]]


def states(journey):
    return {it["destination"]: it["state"] for it in journey["reports"]}


async def journey(reader, key, until=lambda it: True):
    async def found():
        answer = await reader.request("GET", f"/journeys/{key}")
        assert answer.is_success, answer.text
        assert until(answer.json()), answer.text
        return answer.json()

    return await eventually(found)


async def unknown(reader, *keys):
    return {(await reader.request("GET", f"/journeys/{key}")).json().get("code") for key in keys} == {"journey-unknown"}


async def take_over(site, run_key, **body):
    async def taken():
        answer = await site.api.put(f"/api/triage/{site.id}/ambulances/{run_key}/visit", json=body)
        assert answer.is_success, answer.text
        return answer.json()

    return await eventually(taken)


@pytest.fixture
async def city(install):
    return await install.new_site()


@pytest.fixture
async def region(site, city):
    region = Region.of(site)
    await region.add_hospital("H1")
    await region.add_hospital("H2")
    await region.link("H1", city)
    return region


async def test_a_patient_is_followed_from_the_call_to_the_bed(install, site, city, region, hospital, central):
    await site.add_destination("central", central.destination())
    now, runs, inside = datetime.now(UTC), Runs(site), Region.of(city)

    def ago(minutes):
        return (now - timedelta(minutes=minutes)).isoformat()

    centre, wards = await open_centre(site, ("K1",)), await open_wards(city)
    hospital.expect("warehouse", NO_PDF)
    await city.add_destination("warehouse", hospital.destination("warehouse"))
    patient = {"family_name": "Brzęczyszczykiewicz"}
    call = await centre.take(
        received_at=ago(40),
        address=ADDRESS,
        caller_number="+380440000000",
        patient=patient,
        complaint={"chief": "haemoptysis"},
    )
    assert kinds(await journey(region, call["id"])) == ["call_taken"]
    job = await centre.assign(call, "K1")
    await centre.tap(job, "set_out", "on_scene")
    run = await runs.of_job(job, lambda run: "on_scene" in run["times"])
    await runs.choose(run, "H2")
    assert await unknown(inside, run["key"], call["id"])
    await runs.acknowledge(await runs.choose(run, "H1"))
    await centre.tap(job, "transporting", "at_hospital")
    run = await runs.of_job(job, lambda run: "at_hospital" in run["times"])
    await runs.save(run, **{**run, "times": {**run["times"], "set_out": ago(38), "on_scene": ago(30)}})

    visit = await take_over(city, run["key"])
    card = await city.save_card(visit_id=visit["visit_id"], patient=patient)
    stay = await wards.admit("I1", visit_id=visit["visit_id"])
    await wards.step(stay, "move", bed_id="M1")
    await wards.step(stay, "discharge", condition="died")

    def whole(it):
        return {"taken_over", "triaged", "discharged"} <= set(kinds(it)) and states(it) == dict.fromkeys(
            ("central", "warehouse"), "delivered"
        )

    ours = await journey(region, call["id"], whole)
    assert [it for it in kinds(ours) if it != "visit_closed"] == [
        *("call_taken", "set_out", "on_scene", "crew_assigned", "hospital_chosen", "hospital_changed", "acknowledged"),
        *("left_scene", "at_door", "taken_over", "triaged", "admitted", "in_bed", "moved", "discharged"),
    ]
    assert [it["kind"] for it in ours["steps"] if not it["by"]] == []
    at = {it["kind"]: datetime.fromisoformat(it["at"]) for it in ours["steps"]}
    assert at["triaged"] == datetime.fromisoformat(card["triaged_at"])
    ends = [
        ("call_taken", "on_scene"),
        ("on_scene", "at_door"),
        *(("at_door", it) for it in ("taken_over", "triaged", "in_bed")),
    ]
    assert list(ours["intervals"].values()) == pytest.approx([(at[b] - at[a]).total_seconds() for a, b in ends])
    assert ours["intervals"]["call_to_scene"] == 600

    theirs = await journey(inside, stay["id"], whole)
    for key in (run["key"], call["id"], visit["visit_key"]):
        assert (await journey(inside, key))["intervals"] == theirs["intervals"] == ours["intervals"]
    assert ["ICU" in str(it) for it in (ours, theirs)] == [False, True]
    assert ["Hospital H2" in str(it) for it in (ours, theirs)] == [True, False]
    assert (ours["visit_key"], theirs["visit_key"]) == (None, visit["visit_key"])

    for reader, key in ((region, run["key"]), (inside, visit["visit_key"])):
        figures = await reader.get("/journey-figures", **SPAN)
        assert figures["total"]["median"] == figures["total"]["p90"] == ours["intervals"]
        assert [(it["hospital"], it["journeys"]) for it in figures["hospitals"]] == [("Hospital H1", 1)]
        assert sum(it["journeys"] for it in figures["periods"]) == 1
        (listed,) = (await reader.get("/journeys", **SPAN))["journeys"]
        assert (listed["key"], listed["intervals"]) == (key, ours["intervals"])

    async with schema_of(install, "hospital_finder") as sql:
        query = "select string_agg(it::text, '') from journey_records it where site = any($1)"
        kept = await sql.fetchval(query, [site.id, city.id])
    assert [word for word in ("Brz", "haemoptysis", "Rahimi", "died", "ICU") if word in kept] == ["ICU"]

    async def recorded():
        wanted = {"record": visit["visit_key"], "action": "read_journey"}
        return (await city.api.post(f"/api/admin/sites/{city.id}/audit/search", json=wanted)).json()["entries"]

    await eventually(recorded, every=0.2)
    await change_site(city, regions=[])
    assert kinds(await journey(region, run["key"]))[-1] == "at_door"
    assert kinds(await journey(inside, visit["visit_key"]))[0] == "arrived"
    assert await unknown(inside, run["key"])
    assert await unknown(region, visit["visit_key"], stay["id"])


async def test_an_undone_match_and_a_turn_elsewhere_part_the_journeys(install, site, city, region):
    runs, inside = Runs(site), Region.of(city)
    run = await runs.save(hospital_id="H1")
    walk_in = await city.save_card()
    await take_over(city, run["key"], visit_key=walk_in["visit_key"])
    await journey(region, walk_in["visit_key"], lambda it: {"triaged", "taken_over"} <= set(kinds(it)))

    assert (await city.api.delete(f"/api/triage/{city.id}/ambulances/{run['key']}/visit")).is_success
    alone = await journey(region, run["key"], lambda it: "match_undone" in kinds(it))
    assert kinds(alone) == ["hospital_chosen", "(taken_over)", "match_undone"]
    assert kinds(await journey(inside, walk_in["visit_key"])) == ["triaged", "(taken_over)", "match_undone"]
    assert await unknown(region, walk_in["visit_key"])
    assert [it["walk_in"] for it in (await inside.get("/journeys", **SPAN))["journeys"]] == [True]

    await take_over(city, run["key"], visit_key=walk_in["visit_key"])
    await journey(inside, walk_in["visit_key"], lambda it: it["run_key"])
    await runs.choose(run, "H2")
    assert await unknown(inside, run["key"])
    assert await unknown(region, walk_in["visit_key"])
    assert (await journey(inside, walk_in["visit_key"]))["run_key"] is None
    assert kinds(await journey(region, run["key"])) == ["hospital_chosen", "hospital_changed"]
    crew = Region(site, install.client(install.token("crew", site.id)))
    assert (await crew.request("GET", f"/journeys/{run['key']}")).status_code == 403


async def test_a_walk_in_shows_voided_cards_and_reports_that_were_never_tried(install, site, hospital):
    inside, visit_id = Region.of(site), str(uuid.uuid4())
    wrong = await site.save_card(visit_id=visit_id)
    key = wrong["visit_key"]
    assert (await journey(inside, key))["reports"] == []
    await site.add_destination("his", {**hospital.destination("rest"), "export_unregistered": False})
    await site.add_destination("queue", {**hospital.destination("queue"), "paused": True})
    assert states(await journey(inside, key)) == {"his": "unreported", "queue": "unreported"}

    await site.api.put(f"/api/triage/{site.id}/cards/{wrong['id']}/void", json={"reason": "wrong patient"})
    for _ in range(2):
        await site.save_card(visit_id=visit_id)

    def whole(it):
        reports = sorted((report["about"], report["state"]) for report in it["reports"])
        return "retriaged" in kinds(it) and reports == [
            ("card", "dismissed"),
            *[("card", "held")] * 2,
            ("level", "waiting"),
        ]

    found = await journey(inside, key, whole)
    assert kinds(found) == ["(triaged)", "card_voided", "triaged", "retriaged"]
    assert set(found["intervals"].values()) == {None}
    assert await unknown(Region(site, install.client(install.token("dispatcher", site.id))), key)


async def test_the_figures_leave_out_cancelled_runs_and_reversed_times(site, region):
    runs, began = Runs(site), datetime(2024, 5, 1, 8, tzinfo=UTC)

    async def ride(day, minutes, hospital_id):
        on_scene = began + timedelta(days=day)
        times = {"on_scene": on_scene.isoformat(), "at_hospital": (on_scene + timedelta(minutes=minutes)).isoformat()}
        return await runs.save(times=times, hospital_id=hospital_id)

    for each in ((0, 10, "H1"), (0, 20, "H1"), (2, 60, "H1"), (2, 40, "H2"), (2, -5, "H2"), (9, 99, "H2")):
        await ride(*each)
    await runs.cancel(await ride(0, 99, "H1"))

    def spread(it):
        return it["journeys"], it["median"]["scene_to_door"], it["p90"]["scene_to_door"]

    figures = await region.get("/journey-figures", first_day="2024-05-01", last_day="2024-05-04")
    assert (spread(figures["total"]), figures["total"]["measured"]["scene_to_door"]) == ((5, 1800, 3240), 4)
    assert list(map(spread, figures["periods"])) == [(2, 900, 1140), (0, None, None), (3, 3000, 3480), (0, None, None)]
    assert list(map(spread, figures["hospitals"])) == [(3, 1200, 3120), (2, 2400, 2400)]
    latest = await region.get("/journeys", first_day="2024-05-01", last_day="2024-05-31", limit=1)
    assert [it["intervals"]["scene_to_door"] for it in latest["journeys"]] == [99 * 60]
