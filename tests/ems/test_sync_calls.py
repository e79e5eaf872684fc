"""Calls and medical records reach the simulated central database."""

import asyncio
import json

import pytest

from tests.support.dispatching import ADDRESS, STAFF
from tests.support.syncing import (
    ASSIGNED,
    CANCELLED,
    CLOSED,
    ON_SCENE,
    QUEUED,
    SET_OUT,
    TAKEN,
    open_synced,
    take_leases,
)
from tests.support.waiting import eventually


async def test_a_call_reaches_its_medical_record_across_an_outage_a_token_expiry_and_a_lost_answer(site, central):
    sync = await open_synced(site, central)
    centre = sync.centre
    await central.switch("off")
    call = await centre.take(address=ADDRESS, priority="emergency", patient={"family_name": "Коваль", "age_years": 45})
    await centre.act(call, "queue")
    job = await centre.assign(call, "K1")
    await centre.tap(job, "acknowledged", "set_out", "on_scene", "transporting", "at_hospital", "returning", "finished")
    record = await sync.write_record(call, job, diagnoses=[{"code": "I21.9"}, {"text": "Без коду"}])
    await sync.report("medical-record", record["id"], "waiting", waits_for=[f"call:{call['id']}"])
    assert (await sync.get("/backlog"))[0]["waiting"] > 8

    central.expire_tokens()
    central.lose_answers(1, "/api/callcard/")
    await central.switch("ok")
    parked = await sync.report("call", call["id"], "may_have_arrived")
    (card_id,) = central.cards
    assert [it["id"] for it in await sync.get("/reports")] == [call["id"]]
    # A retry from the delivery log is no word that it never arrived.
    (await site.api.post(f"/api/deliveries/ems-sync/{site.id}/{parked['delivery_id']}/retry")).raise_for_status()
    await sync.report("call", call["id"], "may_have_arrived")
    assert central.stages(card_id) == [TAKEN]

    assert (await sync.resolve(parked, central_id=card_id)).is_success
    report = await sync.report("medical-record", record["id"])
    await sync.stages(
        card_id, TAKEN, QUEUED, ASSIGNED, SET_OUT, ON_SCENE, "Транспортування", "У лікарні", "Повертаються", CLOSED
    )
    assert list(central.cards) == [card_id]
    assert list(central.records) == [report["central_id"]]
    arrived = central.records[report["central_id"]]
    assert (arrived["call_card_id"], [it["mkx"] for it in arrived["diagnosis"]]) == (card_id, ["I21.9"])
    assert report["notes"] == [{"field": "diagnoses.1", "code": "stayed-behind"}]
    assert central.cards[card_id]["patient"]["age"] == "45р."


async def test_a_card_never_probes_an_outage(site, central):
    sync = await open_synced(site, central)
    await central.switch("failing")
    before = len(central.requests)
    call = await sync.centre.take()
    await eventually(
        lambda: any((it.method, it.path) == ("GET", "/api/mis/facility/") for it in central.requests[before:])
    )
    assert sync.posts("/api/callcard/") == 1
    await central.switch("ok")
    await sync.report("call", call["id"])
    assert len(central.cards) == 1


async def test_a_sender_that_lost_its_lease_leaves_the_card_parked_until_its_answer_comes(install, site, central):
    sync = await open_synced(site, central, crews=(), timeout_seconds=120)
    answer_now = asyncio.Event()

    async def hold(request, _):
        if request.path == "/api/callcard/":
            await answer_now.wait()

    central.before_answer = hold
    call = await sync.centre.take()
    await eventually(lambda: central.cards)
    await take_leases(install, site)
    await sync.report("call", call["id"], "may_have_arrived")
    answer_now.set()
    await sync.report("call", call["id"], central_id=next(iter(central.cards)))
    assert sync.posts("/api/callcard/") == 1


async def test_a_lost_card_is_sent_again_on_someones_word_and_takes_no_other_cards_id(site, central):
    sync = await open_synced(site, central, crews=())
    other = await sync.report("call", (await sync.centre.take())["id"])
    central.lose_answers(1, "/api/callcard/")
    call = await sync.centre.take()
    parked = await sync.report("call", call["id"], "may_have_arrived")
    assert (await sync.resolve(parked, central_id=other["central_id"])).json()["code"] == "central-id-taken"
    assert (await sync.resolve(parked)).status_code == 422
    assert (await sync.resolve(parked, send_again=True)).is_success
    report = await sync.report("call", call["id"])
    assert list(central.cards)[2:] == [report["central_id"]]


async def test_resending_unasked_marks_a_possible_duplicate(site, central):
    sync = await open_synced(site, central, crews=(), resend_unknown=True)
    central.lose_answers(1, "/api/callcard/")
    report = await sync.report("call", (await sync.centre.take())["id"])
    assert (len(central.cards), report["notes"]) == (2, [{"field": None, "code": "possible-duplicate"}])


async def test_a_rejected_stage_holds_back_the_rest_until_a_correction_mends_it(site, central):
    sync = await open_synced(site, central)
    centre = sync.centre
    results = (await centre.get("/dictionaries"))["call_result"]
    await centre.send("PUT", "/dictionaries/call_result", {"entries": [*results, {"key": "odd", "label": "Дивний"}]})
    call = await centre.take(result="odd", caller_number="+380440000000")
    await centre.act(call, "queue")
    await centre.tap(await centre.assign(call, "K1"), "set_out")
    revision = (await centre.call(call))["revision"]
    report = await sync.report("call", call["id"], "rejected", revision=revision)
    assert [(it["field"], it["code"]) for it in report["problems"]] == [("result", "refused")]
    assert not central.cards

    await centre.take(call, result="crew_sent", caller_number="+380440000000")
    card_id = (await sync.report("call", call["id"]))["central_id"]
    assert central.stages(card_id) == [TAKEN, QUEUED, ASSIGNED, SET_OUT, SET_OUT]
    await centre.take(call, result="crew_sent")
    await sync.report("call", call["id"], notes=[{"field": "caller_number", "code": "not-cleared"}])


async def test_a_further_crew_has_its_own_card_and_a_cancellation_closes_both(site, central):
    sync = await open_synced(site, central, crews=("K1", "K2"))
    call = await sync.centre.take()
    await sync.centre.assign(call, "K1")
    await sync.centre.tap(await sync.centre.assign(call, "K2"), "set_out")
    await sync.centre.act(call, "cancel", note="Відмова")
    first, second = [(await sync.report("call", call["id"], slot=slot))["central_id"] for slot in (0, 1)]
    await sync.stages(first, TAKEN, ASSIGNED, CANCELLED, CLOSED)
    await sync.stages(second, TAKEN, ASSIGNED, SET_OUT, CANCELLED, CLOSED)
    assert first in central.cards[second]["call_comment"]
    assert central.cards[first]["crew_id"] != central.cards[second]["crew_id"]


async def test_a_changed_team_is_a_new_central_crew_and_its_status_is_repaired(site, central):
    sync = await open_synced(site, central)
    centre = sync.centre
    await centre.send("PUT", "/staff/S3", STAFF)
    central.lose_answers(1, "/api/crew/", "POST")
    crew = await centre.add_crew("K1", members=[{"staff_id": "S3", "leader": True}])
    new_id = (await sync.report("crew", "K1", revision=crew["revision"]))["central_id"]
    assert [(it["mis_crew_id"], it["is_active"]) for it in central.crews.values()] == [("K1", False), ("K1~2", True)]

    first, second = await centre.take(), await centre.take()
    await centre.assign(first, "K1")
    await centre.assign(second, "K1", divert=True)
    await sync.report("crew", "K1", revision=(await centre.crew("K1"))["revision"])
    await sync.report("call", second["id"], revision=(await centre.call(second))["revision"])
    closed = await centre.act(first, "close")
    card_id = (await sync.report("call", first["id"], revision=closed["revision"]))["central_id"]
    # Closing the card that still names the crew has freed it there.
    assert (central.cards[card_id]["crew_id"], central.crews[new_id]["crew_status"]) == (new_id, "На виїзді")


async def test_a_medical_record_that_a_bad_diagnosis_deleted_is_made_again(site, central):
    sync = await open_synced(site, central)
    call = await sync.centre.take(address=ADDRESS)
    job = await sync.centre.assign(call, "K1")
    await sync.centre.tap(job, "set_out", "on_scene")
    record = await sync.write_record(call, job)
    draft = await sync.report("medical-record", record["id"], "incomplete")
    assert [it["field"] for it in draft["problems"]] == ["ended_at"]
    await sync.centre.tap(job, "finished")
    first = await sync.report("medical-record", record["id"])

    await sync.write_record(call, job, record, diagnoses=[{"text": "?"}, {"code": "I10"}, {"code": "X99.99"}])
    rejected = await sync.report("medical-record", record["id"], "rejected", central_id=None)
    assert ([it["field"] for it in rejected["problems"]], central.records) == (["diagnoses.2.code"], {})
    await sync.write_record(call, job, record, diagnoses=[{"code": "I10"}])
    again = await sync.report("medical-record", record["id"])
    assert list(central.records) == [again["central_id"]] != [first["central_id"]]
    changed = await sync.write_record(
        call, job, record, diagnoses=[{"code": "I64"}], home_address=ADDRESS, home_address_source="as_told"
    )
    await sync.report("medical-record", record["id"], revision=changed["revision"], central_id=again["central_id"])
    assert central.records[again["central_id"]]["diagnosis"][0]["mkx"] == "I64"


async def test_a_call_that_was_handed_over_is_only_ever_updated(site, central):
    card_id = central.hand_over({"call_comment": "З іншої області"})
    sync = await open_synced(site, central)

    async def on_the_board():
        return (await sync.centre.get("/board"))["calls"]

    call = (await eventually(on_the_board))[0]["call"]
    await sync.centre.assign(call, "K1")
    await eventually(lambda: ASSIGNED in central.stages(card_id))
    await sync.report("call", call["id"], central_id=card_id)
    assert sync.posts("/api/callcard/") == 0


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2025-10-26", ["03:50", "03:55", "03:04", "03:30"]), ("2025-03-30", ["02:50", "02:55", "04:04", "04:30"])],
)
async def test_times_arrive_as_kyivs_wall_clock_across_both_changes(site, central, day, expected):
    sync = await open_synced(site, central)
    call = await sync.centre.take(received_at=f"{day}T00:50:00Z")
    job = await sync.centre.assign(call, "K1")
    times = {"assigned": f"{day}T00:52:00Z", "set_out": f"{day}T00:55:00Z", "on_scene": f"{day}T01:04:00Z"}
    record = await sync.write_record(call, job, corrected_times=times, ended_at=f"{day}T01:30:00Z")
    await sync.report("medical-record", record["id"])
    (sent,) = [json.loads(it.body)["MedRecord"] for it in central.requests if it.path == "/api/medrecord/"]
    clock = [sent[key] for key in ("start_datetime", "time_depart", "time_patient", "end_datetime")]
    assert clock == [f"{day}T{time}:00" for time in expected]
    assert central.history[0]["start_datetime"] == clock[0]

    await sync.centre.take(call, received_at=f"{day}T00:45:00Z")
    await sync.report("call", call["id"], notes=[{"field": "received_at", "code": "not-updated"}])


async def test_a_medical_record_names_its_own_crew_or_says_that_it_cannot(site, central):
    sync = await open_synced(site, central, crews=("K1", "K2", "K3"))
    centre, jobs = sync.centre, []
    call = await centre.take()
    for crew_id, steps in (("K1", ["set_out"]), ("K2", ["set_out", "on_scene"])):
        jobs.append(await centre.assign(call, crew_id))
        await centre.tap(jobs[-1], *steps)
        await centre.assign(await centre.take(), crew_id, divert=True)
    await centre.assign(call, "K3")

    named = []
    for job in jobs:
        report = await sync.report("medical-record", (await sync.write_record(call, job))["id"])
        crew = central.crews[central.records[report["central_id"]]["crew"]]
        named.append((crew["mis_crew_id"], [it["code"] for it in report["notes"]]))
    assert named == [("K2", ["other-crew"]), ("K2", [])]
    await sync.report("call", call["id"], slot=1)


async def test_a_crew_reads_no_report_of_a_call_that_it_is_not_on(install, site, central):
    sync = await open_synced(site, central, crews=())
    names = {crew_id: f"{site.id}-{crew_id.lower()}"[-30:].strip("-") for crew_id in ("K1", "K2")}
    for crew_id, name in names.items():
        await sync.centre.add_crew(crew_id, username=name.upper())
    call = await sync.centre.take(address=ADDRESS)
    job = await sync.centre.assign(call, "K1")
    await sync.centre.tap(job, "set_out", "on_scene")
    record = await sync.write_record(call, job)
    await sync.report("medical-record", record["id"], "incomplete")

    path = f"/api/ems/{site.id}/reports/medical-record/"
    own, other = [(await sync.centre.sign_in(install, name, "crew")).api for name in names.values()]
    assert [it["id"] for it in (await own.get(path + record["id"])).json()] == [record["id"]]
    assert (await own.get(path + call["id"])).json() == []
    for stranger in (other, install.client(install.token("crew", site.id))):
        refused = await stranger.get(path + record["id"])
        assert (refused.status_code, refused.json()["code"]) == (403, "other-crew")
