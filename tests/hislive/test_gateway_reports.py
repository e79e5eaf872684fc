import uuid

import pytest

from goldenhour_sandbox.hospital.http_server import Answer
from tests.support.reported_wards import DOCTOR, STAY, open_reported_wards
from tests.support.waiting import eventually
from tests.support.wards import Wards


@pytest.fixture
async def site(install):
    return await install.new_site(timezone="Asia/Tehran", national_id_scheme="iran")


@pytest.fixture
async def wards(site, gateway):
    return await open_reported_wards(site, gateway)


async def report(site, stay, kind, state):
    async def found():
        listed = (await site.api.get(f"/api/hislive/{site.id}/admissions/{stay['id']}/reports")).json()
        matching = [it for it in listed if (it["kind"], it["state"]) == (kind, state)]
        assert matching, listed
        return matching[-1]

    return await eventually(found)


async def summaries(gateway, count):
    return [it.summary for it in await gateway.wait_for(count, timeout=30)]


async def hurry(site, stay, kind):
    delivery = (await report(site, stay, kind, "queued"))["delivery_id"]
    await site.api.post(f"/api/deliveries/hislive-sync/{site.id}/{delivery}/retry")


async def test_a_whole_stay_arrives_in_order_across_an_outage_and_an_expired_token(site, wards, gateway):
    stay = await wards.admit("A", **STAY)
    await gateway.wait_for(2)
    await gateway.switch("off")
    await wards.examine(stay)
    await wards.step(stay, "start_transfer", bed_id="B")
    await wards.step(stay, "arrive")
    await wards.correct(stay, ambulance_id="first")
    await wards.correct(stay, ambulance_id="E7")
    await wards.step(stay, "discharge", condition="recovered")
    await report(site, stay, "discharge", "queued")
    gateway.expire_tokens()
    await gateway.switch("ok")
    await hurry(site, stay, "examination")

    assert await summaries(gateway, 10) == [
        *("admission insert", "bed insert 1", "examination insert"),
        *("bed insert 7", "bed insert 9", "bed insert 1", "bed insert 2"),
        *("admission edit", "discharge insert", "bed insert 2"),
    ]
    first, edit = gateway.stored[0], gateway.stored[7]
    uid = first.composition_uid
    assert [it.link for it in gateway.stored] == [None, uid, uid, uid, uid, uid, None, None, uid, None]
    assert edit.item["msgID"] == first.item["msgID"] | {"compositionUID": uid, "patientUID": first.result["patientUID"]}
    assert edit.item["composition"]["admission"]["emsid"]["id"] == "E7"
    assert gateway.refusals == []
    assert b"grant_type=refresh_token" in [it.body for it in gateway.requests if it.path == "/oauth/token"][-1]
    results = (await report(site, stay, "admission", "delivered"))["results"]
    assert [(it["operation"], it["record_version"]) for it in results] == [(1, 1), (2, 2)]


async def test_what_is_undone_is_deactivated(site, wards, gateway):
    stay = await wards.admit("A", **STAY)
    exam = await wards.examine(stay)
    await wards.send("POST", f"/admissions/{stay['id']}/examinations/{exam['id']}/void", {"reason": "Wrong patient"})
    await wards.step(stay, "discharge")
    await wards.step(stay, "undo_discharge")
    await wards.examine(stay)
    await wards.correct(stay, patient=STAY["patient"] | {"national_id": "0084575948"})
    await wards.step(stay, "cancel", reason="A mistake")

    assert await summaries(gateway, 17) == [
        *("admission insert", "bed insert 1", "examination insert", "examination deactivate"),
        *("discharge insert", "bed insert 2", "discharge deactivate", "bed insert 10", "examination insert"),
        *("examination deactivate", "admission deactivate", "admission insert", "examination insert", "bed insert 10"),
        *("examination deactivate", "admission deactivate", "bed insert 2"),
    ]
    old, new, bed = gateway.stored[0], gateway.stored[11], gateway.stored[13]
    assert old.item["msgID"]["localId"] != new.item["msgID"]["localId"]
    assert (bed.link, bed.item["person"]["nationalCode"]) == (new.composition_uid, "0084575948")
    assert gateway.refusals == []


async def test_an_incomplete_admission_never_blocks_its_bed(site, wards, gateway):
    first = await wards.admit("A", patient=STAY["patient"])
    assert (await report(site, first, "admission", "incomplete"))["missing"] == [
        {"field": "attending_doctor", "code": "required"}
    ]
    await wards.examine(first)
    await wards.step(first, "discharge")
    await wards.admit("A", **STAY | {"patient": {}})
    await gateway.wait_for(4)
    beds = [(it.summary, bool(it.link)) for it in gateway.stored if it.service == "bed"]
    assert beds == [("bed insert 1", False), ("bed insert 2", False), ("bed insert 1", True)]

    await wards.correct(first, attending_doctor=DOCTOR)
    assert (await summaries(gateway, 7))[4:] == ["admission insert", "examination insert", "discharge insert"]


async def test_minimal_bodies_wait_for_each_thing_that_is_filled_in_later(site, gateway):
    wards = Wards(site, site.api)
    await wards.add_bed("A")
    stay = await wards.admit("A", **STAY)
    await site.add_destination("gateway", gateway.destination() | {"university_id": ""})
    question = {"admission": STAY | {"bed_id": "A"}}
    held = await report(site, stay, "admission", "incomplete")
    needs = (await site.api.post(f"/api/hislive/{site.id}/needs", json=question)).json()
    assert {it["field"] for it in held["missing"]} == {"ward.type", "destination.university_id"}
    assert {it["field"] for it in needs["missing"]} == {"ward.type", "destination.university_id", "bed.type"}

    await site.add_destination("gateway", gateway.destination())
    (ward,) = await wards.get("/wards")
    await wards.send("PUT", f"/wards/{ward['id']}", {"name": "ICU", "type": "020"})
    assert await summaries(gateway, 1) == ["admission insert"]
    await wards.add_bed("A", type="3")
    assert (await summaries(gateway, 2))[-1].startswith("bed insert")
    await report(site, stay, "bed", "delivered")
    assert (gateway.stored[-1].summary, gateway.stored[-1].link) == ("bed insert 1", gateway.stored[0].composition_uid)


async def test_a_loaded_table_releases_what_lacked_its_code(site, wards, gateway):
    table = f"/api/hislive/{site.id}/codes/marital_status"
    assert (await site.api.post(f"{table}/import", content="code,label_fa\n۹,ديگر\n")).is_success
    found = (await site.api.post(f"{table}/search", json={"text": "دیگر"})).json()
    assert [it["code"] for it in found] == ["9"]
    stay = await wards.admit("A", **STAY | {"patient": STAY["patient"] | {"marital_status": "1"}})
    assert (await report(site, stay, "admission", "incomplete"))["missing"][0]["code"] == "unknown-code"
    assert (await site.api.post(f"{table}/import", content="code,label_fa\n1,a\n1,b\n")).status_code == 422
    assert (await site.api.delete(table)).status_code == 204
    assert await summaries(gateway, 2) == ["admission insert", "bed insert 1"]


async def test_a_refusal_inside_200_parks_until_corrected_and_the_echo_stays_out(install, site, wards, gateway):
    gateway.refuse("No such\x00 doctor", service="admission")
    name = uuid.uuid4().hex
    stay = await wards.admit("A", **STAY | {"patient": STAY["patient"] | {"family_name": name}})
    rejected = await report(site, stay, "admission", "rejected")
    assert rejected["words"] == "No such\ufffd doctor"
    logged = await site.api.get(f"/api/deliveries/hislive-sync/{site.id}/{rejected['delivery_id']}")
    assert "No such" in logged.text and name not in logged.text + str(rejected) + install.log_text()
    await wards.correct(stay, attending_doctor=DOCTOR | {"number": "7"})
    assert await summaries(gateway, 2) == ["admission insert", "bed insert 1"]


async def test_a_nul_in_a_400_reply_parks_with_readable_words(site, wards, gateway):
    gateway._serve = lambda *_: Answer(400, {"Content-Type": "text/plain"}, "Bad\x00request")
    stay = await wards.admit(**STAY)
    assert (await report(site, stay, "admission", "rejected"))["words"] == "Bad\ufffdrequest"


async def test_a_lost_answer_is_resent_with_the_same_local_id_and_flagged(site, wards, gateway):
    gateway.lose_answers(1, "admission")
    stay = await wards.admit(**STAY)
    first, second = await gateway.wait_for(2)
    assert first.item == second.item
    assert (await report(site, stay, "admission", "delivered"))["possible_duplicate"]


async def test_a_time_ahead_of_the_gateways_clock_is_tried_again(site, wards, gateway):
    gateway.shift_clock(-120)
    await wards.admit(**STAY)
    await eventually(lambda: gateway.refusals)
    gateway.shift_clock(0)
    (stored,) = await gateway.wait_for(1)
    assert stored.item == gateway.arrivals[0].item


async def test_test_mode_the_old_link_name_and_complete(site, wards, gateway):
    gateway.ledger.link_name, gateway.reply_style = "admissionUID", "wrapped"
    to = gateway.destination() | {"old_link_name": True}
    await site.add_destination("gateway", to | {"examinations_in_test_mode": True})
    stay = await wards.admit("A", **STAY)
    exam = await wards.examine(stay)
    assert (await report(site, stay, "examination", "delivered"))["test_mode"]
    await site.add_destination("gateway", to)
    await wards.examine(stay, exam["id"], vitals={"pulse_rate": 0})
    await wards.step(stay, "discharge")
    await wards.step(stay, "complete")
    assert (await summaries(gateway, 7))[2:] == [
        *("examination-test insert", "examination insert", "discharge insert", "bed insert 2", "admission edit")
    ]
    assert gateway.stored[-1].item["msgID"]["versionLifecycleState"]["value"] == "Complete"


async def test_settings_are_checked_and_tried(site, gateway):
    path, good = f"/api/admin/sites/{site.id}/destinations/gateway", gateway.destination()
    for change in ({"url": "http://gateway.invalid"}, {"package_id": "شناسه"}, {"client_id": ""}):
        answer = await site.api.put(path, json=good | change | {"paused": True})
        assert (answer.status_code, answer.json()["field"]) == (422, *change)
    assert good["client_secret"] not in str(await site.add_destination("gateway", good))
    assert (await site.api.post(f"{path}/test", json=good)).json()["ok"]
    failed = (await site.api.post(f"{path}/test", json=good | {"password": "wrong"})).json()
    assert (failed["ok"], failed["steps"][-1]["step"]) == (False, "sign-in")


async def test_a_fully_filled_stay_is_accepted(site, wards, gateway):
    at, day = "2025-03-20T20:29:00Z", "2025-03-20"
    divisions = ("province", "county", "district", "city", "rural_district", "village", "area_code")
    region = {"country": {"code": "IR"}} | {name: {"code": "23"} for name in divisions}
    contacts = [{"detail": "۰۹۱۲", "medium": "1.4.1.1", "usage": "1.4.2.1"}]
    licence = {"kind": "1.12.5", "issued_by": {"id": "9"}, "starts_on": day, "expires_on": day}
    doctor = DOCTOR | {"full_name": "Dr Ahmadi", "role": "1.1", "specialty": {"code": "151212"}}
    doctor |= {"contacts": contacts, "qualifications": [licence]}
    snomed, icd, rials = {"code": "21522001", "label": "Pain"}, {"code": "R07.4"}, {"value": 5, "unit": "IRR"}
    onset = {"description": "d", "began_at": at, "age_at_onset": {"value": 30, "unit": "a"}}
    onset |= {"duration": {"value": 2, "unit": "h", "comparator": "~"}}
    patient = STAY["patient"] | dict.fromkeys(("lives_in", "born_in", "certificate_issued_in"), region)
    patient |= {f"{who}_{part}_name": "N" for who in ("father", "mother") for part in ("given", "family")}
    patient |= dict.fromkeys(("full_name", "address", "job_description", "passport_number"), "X")
    patient |= dict.fromkeys(("postcode", "home_phone", "mobile_phone", "birth_certificate_number"), "۱۲۳۴۵۶۷۸۹۰")
    patient |= {"birth_time": "10:00", "birth_date_accuracy": "AAA", "marital_status": "1", "education": "1"}
    patient |= {"nationality": {"code": "IR"}, "job": {"code": "1"}, "other_contacts": contacts}
    triage = {
        "provider": doctor,
        "disposition": "1.5.5.1",
        "disposition_at": at,
        "comment": "c",
        "temperature_site": "164292006",
        "pressure_position": "163033001",
        "symptoms": [snomed],
        "symptoms_began_at": at,
        "findings": [
            {"finding": {"code": "77386006"}},
            {"finding": {"code": "315224006"}, "present": False, "severity": "0", "resolved_at": at, **onset}
            | {"places": [{"site": "772183005", "laterality": {"code": "7771000"}}]},
        ],
        "past_illnesses": [{"condition": icd, **onset}],
        "drugs": [{"medication": {"code": "N02BE01"}, "route": snomed}],
        "reactions": [
            {"agent": snomed, "agent_category": "255620007", "reaction": snomed, "reaction_category": "418634005"}
            | {"severity": "2", "description": "d"}
        ],
        "probe_site": {"code": "772183005", "text": "t"},
        "oximetry_status": {"code": "248218005"},
        "glucose": {"test": "33747003", "comment": "c"}
        | {"readings": [{"mg_per_dl": 90, "timing": "16985007"}, {"mg_per_dl": 140}]},
        "scores": [
            {"type": snomed, "scale": snomed, "total": "15", "comment": "c"},
            {"type": {"code": "444714004"}, "parts": [{"concept": snomed, "value": "5"}]},
        ],
        "answers": [
            {"question": "1.1", "sub_category": snomed, "description": "d", "answer": answer}
            for answer in (False, snomed, {"value": 2, "unit": "/d"})
        ],
    }
    await site.add_destination("gateway", gateway.destination() | {"facility_region": region, "queryable": False})
    await site.api.post(f"/api/hislive/{site.id}/codes/specialty/import", content="code,label_fa\n151212,قلب\n")
    vitals = {"systolic": 120, "diastolic": 80, "spo2": 97, "heart_rate": 88, "respiratory_rate": 16, "temperature": 37}
    await site.save_card(visit_id="V1", level=2, pain=0, avpu="A", vitals=vitals, history={"symptoms": "Pain"})
    await wards.admit(
        "A",
        visit_id="V1",
        patient=patient,
        **dict.fromkeys(("attending_doctor", "admitting_doctor", "referring_doctor"), doctor),
        other_providers=[doctor],
        precaution="contact",
        arrival_mode={"code": "1.5.2.1"},
        ambulance_id="7",
        times=[{"point": "1.5.3.1", "at": when} for when in (at, "2025-03-20T20:31:00Z")],
        place={"name": "n", "address": "a", "type": "1.5.7.1", "region": region}
        | {"point": {"latitude": 35.7, "longitude": 0}},
        reason={"code": "D01006", "system": "ICPC2P"},
        insurances=[
            {"insurer": "1", "eligibility": {"id": "1"}, "fund": "1", "insured_number": "2", "booklet_serial": "3"}
            | {"expires_on": day, "contribution": rials, "other_costs": rials}
        ],
        diagnoses=[{"diagnosis": icd, "at": at, "severity": "1", "comment": "c"}],
        triage_details=triage,
    )
    item = (await gateway.wait_for(1, timeout=30))[0].item
    admission, encounter = item["composition"]["admission"], item["composition"]["triageEncounter"]
    assert gateway.refusals == []
    # Every field that the guide gives each class.
    assert [len(part) for part in (item["person"], admission, admission["institute"], encounter)] == [27, 15, 5, 12]
    assert admission["attendingDoctor"]["specialty"]["value"] == "قلب"
    assert [it["nillSignificant"] for it in encounter["clinicalFinding"]] == [False, True]
    assert encounter["assessment"][2]["comment"].startswith("Pain (21522001)")
    assert "140 mg/dL" in encounter["triageSummary"]["comment"]
    assert [(*it["pointDate"].values(), *it["pointTime"].values()) for it in admission["otherDateTime"]] == [
        (1403, 12, 30, 23, 59, 0),
        (1404, 1, 1, 0, 1, 0),
    ]


@pytest.mark.parametrize("kind", ["examination", "bed", "discharge"])
async def test_a_repeat_is_like_its_first_sending_though_the_patient_was_corrected_between(wards, gateway, kind):
    stay = await wards.admit("A", **STAY)
    await gateway.wait_for(2)

    async def correct_and_hang_up(*_):
        gateway.before_answer = None
        await wards.correct(await wards.stay(stay["id"]), patient=STAY["patient"] | {"given_names": ["Zahra"]})
        await report(wards.site, stay, "admission", "queued")
        raise ConnectionAbortedError

    gateway.before_answer = correct_and_hang_up
    if kind == "examination":
        await wards.examine(stay)
    else:
        await wards.step(stay, "order_discharge" if kind == "bed" else "discharge")
    edit = (await gateway.wait_for(2, "admission", timeout=30))[-1]
    first, repeat = gateway.stored[2:4]
    assert (first.service, repeat.item) == (kind, first.item)
    assert edit.item["person"]["firstName"] == "Zahra" != first.item["person"]["firstName"]
