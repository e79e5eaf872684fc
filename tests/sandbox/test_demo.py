from typing import get_args

import pytest

from goldenhour_contracts.beds import BedState
from goldenhour_sandbox.central.labels import ICD10
from goldenhour_sandbox.demo import (
    Demo,
    DemoError,
    centre_fiction,
    fiction,
    flow,
    flow_fiction,
    region_fiction,
    wards_fiction,
)
from goldenhour_sandbox.demo.comparison import faults
from goldenhour_sandbox.demo.walk import INTERVALS, faults_of_the_takeover
from goldenhour_sandbox.hospital import CHANNELS
from tests.sandbox.hospital_samples import send
from tests.sandbox.tour import PATIENCE_MS, take_the_tour
from tests.support.browser import chromium, require_built_web_app, serious_findings
from tests.support.install import Install
from tests.support.waiting import eventually


@pytest.fixture(scope="module")
async def install():
    """Not the shared one: the demo's fixed site and user names would be in other tests' way."""
    async with Install() as install:
        yield install


async def waiting_visits(install):
    visits = (await install.owner.get("/api/triage/city/visits")).json()["visits"]
    return {visit["visit_id"] for visit in visits if visit["level"] is None}


async def dispatch_board(install):
    board = (await install.owner.get("/api/dispatch/kyiv/board")).json()
    return {"calls": {each["call"]["id"] for each in board["calls"]}, "crews": {each["id"] for each in board["crews"]}}


async def bed_states(install, site="tehran"):
    return {bed["id"]: bed["state"] for bed in (await install.owner.get(f"/api/beds/{site}/beds")).json()}


async def check_the_filled_wards(install, gateway):
    async def is_fed():
        held = (await install.owner.get("/api/beds/tehran/adt/state")).json()["held"]
        return held == 1 and (await bed_states(install))["M5"] == "occupied"

    await eventually(is_fed)
    assert set((await bed_states(install)).values()) == set(get_args(BedState))
    stays = (await install.owner.post("/api/beds/tehran/admissions/search", json={"status": "waiting"})).json()
    assert len(stays) == 2
    await gateway.wait_for(1 + len(wards_fiction.STAYS), "admission")
    await gateway.wait_for(1 + sum(bool(stay.left_hours_ago) for stay in wards_fiction.STAYS), "discharge")
    assert gateway.refusals == []


async def check_the_region(install, traffic):
    """Gives the keys of the runs that drive by themselves."""

    async def read(path, site="kaohsiung"):
        return (await install.owner.get(f"/api/finder/{site}{path}")).raise_for_status().json()

    async def places(site="kaohsiung"):
        return {each["unit_id"]: each["fix"]["latitude"] for each in (await read("/positions/latest", site))["units"]}

    standings = (await read("/hospitals"))["hospitals"]
    assert len(standings) == len(region_fiction.HOSPITALS) and all(each["report"] for each in standings)
    assert (sum(each["stale"] for each in standings), sum(len(each["diversions"]) for each in standings)) == (1, 1)
    assert [bool(each["report"]) for each in (await read("/hospitals", "kyiv"))["hospitals"]] == [True] * 4
    assert (await places("kyiv")).keys() >= centre_fiction.VEHICLES.keys()
    runs = [run for run in (await read("/runs?open=true"))["runs"] if run["call_id"] is None]
    assert sorted(run["device_id"] for run in runs) == sorted(region_fiction.AMBULANCES)
    assert sum(bool(run["reservations"]) for run in runs) >= 3
    before = await places()
    await traffic.tick()
    assert await places() != before

    async def the_crew_has_a_run():
        return (await read("/runs/mine?crew_id=11"))["runs"]

    await eventually(the_crew_has_a_run)
    return {run["key"] for run in runs}


async def has_inbound(install, count):
    found = (await install.owner.get("/api/triage/city/ambulances")).json()["ambulances"]
    return sum(each["state"] in ("coming", "arrived") and not each["visit_key"] for each in found) == count


async def check_the_flow(install, demo, monkeypatch):
    """Crew 501's patient gets a bed, for which another leaves. Crew 502's is the visitor's, and is left to her."""
    monkeypatch.setattr(flow, "TICK_SECONDS", 3600)
    monkeypatch.setattr(flow, "HOURS_OF_EARLIER_RUNS", (3,))
    monkeypatch.setattr(flow, "EARLIER_PATIENTS", 1)
    monkeypatch.setattr(flow, "BEDS_TAKEN", 1)
    monkeypatch.setattr(flow, "FIRST_TICKS_ON_THE_WAY", (1, 1, 50))
    monkeypatch.setattr(flow, "TICKS_AT_THE_DOOR", (1, 1))
    monkeypatch.setattr(flow, "TICKS_TO_THE_BED", (1, 1))

    async def stays(status):
        found = (await install.owner.post("/api/beds/city/admissions/search", json={"status": status})).json()
        return [stay for stay in found if stay["attending_doctor"]["number"] == flow_fiction.DOCTOR["number"]]

    await demo.start_flow(pytest.fail)
    await eventually(lambda: has_inbound(install, 3))
    board = (await install.owner.get("/api/dispatch/kyiv/board")).json()["calls"]
    jobs = {job["crew_id"]: job["id"] for each in board for job in each["call"]["assignments"]}
    (await install.owner.put(f"/api/triage/city/ambulances/{jobs['502']}/visit", json={})).raise_for_status()

    async def page(crew):
        return (await install.owner.get(f"/api/finder/city/journeys/{jobs[crew]}")).json()

    async def is_known_as_taken_over():
        return "taken_over" in [step["kind"] for step in (await page("502"))["steps"]]

    await eventually(is_known_as_taken_over)
    for _ in range(3):
        await demo.flow.tick()

    async def has_every_interval():
        intervals = (await page("501"))["intervals"]
        return all(intervals[name] is not None for name in INTERVALS)

    await eventually(has_every_interval)
    assert (await page("502"))["intervals"]["door_to_triage"] is None
    assert (len(await stays("in_bed")), len(await stays("discharged"))) == (1, 1)
    await eventually(lambda: has_inbound(install, 3))


async def check_the_tour(install, demo):
    require_built_web_app()
    errors = []
    async with chromium() as browser:
        page = await browser.new_page(viewport={"width": 1280, "height": 800}, locale="en-GB", service_workers="block")
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: errors.append(error))
        await page.route("**/demo.json", lambda route: route.fulfill(json=demo.description))
        await page.goto(install.url)

        async def look(name):
            if name in ("sign-in", "bed"):
                assert await serious_findings(page) == []

        await take_the_tour(page, look)
    assert errors == []

    await demo.flow.tick()
    board = (await install.owner.get("/api/dispatch/kyiv/board")).json()
    assert {crew["id"]: crew["status"] for crew in board["crews"]}[centre_fiction.OWN_CREW] == "free"
    unserved = [each["call"]["caller_number"] for each in board["calls"] if not each["call"]["assignments"]]
    assert unserved.count(flow_fiction.TOUR_CALL["caller_number"]) == 1


@pytest.mark.long
async def test_the_demo_walks_one_patient_all_the_way_and_on_a_second_start_notices_missing_deliveries(
    install, tmp_path, monkeypatch
):
    said, files = [], {"central_file": tmp_path / "central.json", "gateway_file": tmp_path / "gateway.jsonl"}
    async with Demo(install.url, install.owner_token, **files) as demo:
        assert await demo.walk_through(said.append), "\n".join(said)
        assert sum(line.startswith("✓") for line in said) == len(CHANNELS) + 6
        await demo.start_traffic(pytest.fail)
        runs = await check_the_region(install, demo.traffic)
        await demo.fill_wards(pytest.fail)
        await check_the_filled_wards(install, demo.gateway)
        beds = await bed_states(install)
        assert "DEMO-0001" in [arrival.fields["ksm_per_nr"] for arrival in demo.hospital.arrivals("csv")]
        room = (await install.owner.get("/api/triage/city/room")).json()["visits"]
        assert {flag for visit in room for flag in visit["flags"]} == {"untriaged", "overdue", "retriage_due"}
        for account in demo.description["accounts"]:
            body = {"username": account["username"], "password": account["password"], "site": account["site"]}
            session = (await install.client().post("/api/admin/session", json=body)).json()
            assert session["user"]["roles"] == [account["role"]]
        found = await install.owner.post("/api/dispatch/kyiv/gazetteer/search", json={"text": "Зразкова 7"})
        assert found.json()[0]["point"] == centre_fiction.CALL["address"]["point"]
        await eventually(lambda: len(demo.central.cards) == len(centre_fiction.CALLS) + 1)
    board = await dispatch_board(install)
    assert len(board["calls"]) == sum(not call.finished for call in centre_fiction.CALLS)
    waiting = await waiting_visits(install)
    assert len(waiting) == fiction.WAITING_VISITS

    said.clear()
    async with Demo(install.url, install.owner_token, **files) as demo:
        assert await waiting_visits(install) == waiting
        assert await dispatch_board(install) == board
        await demo.fill_wards(pytest.fail)
        assert await bed_states(install) == beds
        await demo.start_traffic(pytest.fail)
        assert runs.isdisjoint(await check_the_region(install, demo.traffic))
        await demo.central.switch("failing")
        await demo.gateway.switch("failing")
        await demo.hospital.set_mode("soap", "rejecting")
        assert not await demo.walk_through(said.append, timeout=1)
        assert {line.split()[1] for line in said if line.startswith("✗")} >= {"SOAP", "Central", "HIS"}, said
        await demo.central.switch("ok")
        await eventually(lambda: len(demo.central.records) == 2, timeout=90)
        assert (len(demo.central.cards), len(demo.central.crews)) == (
            len(centre_fiction.CALLS) + 2,
            len(board["crews"]),
        )
        for channel in set(CHANNELS) - {"soap"}:
            await demo.hospital.wait_for(channel, 1)
        await check_the_flow(install, demo, monkeypatch)
        await check_the_tour(install, demo)


def test_the_central_database_knows_every_diagnosis_of_the_flow():
    assert {case.code for case in flow_fiction.CASES} <= ICD10.keys()


def test_a_takeover_that_lacks_or_disowns_the_crews_word_is_a_fault():
    patient = centre_fiction.PATIENT | {"given_names": [centre_fiction.PATIENT["given_name"]], "national_id": "7"}
    card = {"patient": patient, **{part: centre_fiction.RECORD[part] for part in ("history", "vitals")}}
    card["from_crew"] = {"fields": [name for part in card.values() for name in part]}
    assert faults_of_the_takeover(card, "7") == []
    assert faults_of_the_takeover(card, "8") == ["patient.national_id is not what the crew wrote"]
    card["from_crew"]["fields"].remove("allergies")
    assert faults_of_the_takeover(card, "7") == ["allergies is not marked as the crew's"]


async def test_a_refused_set_up_says_which_request_failed(install):
    with pytest.raises(DemoError, match="PUT /api/admin/sites/city got 401"):
        async with Demo(install.url, "not-a-token"):
            pass


async def test_a_well_formed_arrival_with_another_value_than_was_saved_is_a_fault(hospital):
    await send(hospital, "csv")
    await send(hospital, "queue")
    [card], [level] = hospital.arrivals("csv"), hospital.arrivals("queue")
    assert faults(card, card.values, "") == []
    assert faults(card, card.values | {"ksm_hr": "88"}, "") == ["ksm_hr differs from the saved card"]
    assert faults(level, level.values, "2020-06-19T11:14:38.4Z") == []
    assert faults(level, level.values, "2020-06-19T13:14:38Z") == ["triaged_at differs from the saved card"]
