"""One demo, a process to each service, with a collector, a Prometheus and a hospital that misbehaves."""

import json
import math
import re
from contextlib import AsyncExitStack
from dataclasses import asdict
from types import SimpleNamespace
from uuid import uuid4

import asyncpg
import pytest

from goldenhour.catalogue import NAMES
from goldenhour.data_folder import DataFolder
from goldenhour_contracts.flow import SOURCES
from goldenhour_sandbox.demo import centre_fiction, fiction, flow_fiction, region_fiction
from goldenhour_sandbox.hospital import CHANNELS, Hospital
from goldenhour_sandbox.hospital.mllp_channel import acknowledgement
from goldenhour_sandbox.hospital.soap_service import soap_fault
from tests.support.install import COMMAND, Install
from tests.support.reported_stays import DOCTOR, PATIENT, admit_by_feed, open_hospital
from tests.support.waiting import eventually
from tests.telemetry.collector import Collector
from tests.telemetry.leaks import leaks
from tests.telemetry.prometheus import MONITORING, RULES, require_prometheus, running_prometheus

NAME, NATIONAL_ID, STORY = "Żmudziński", "ZX-4471-9920-QK", "Swallowed a trombone valve"
CARD = {
    "visit_id": "visit-of-a-trombonist",
    "ticket": "TKT-QQ81",
    "patient": {
        "given_names": ["Bonawentura"],
        "family_name": NAME,
        "birth_date": "1957-11-23",
        "national_id": NATIONAL_ID,
    },
    "history": {"symptoms": STORY},
}
NATIONAL_CODE, FED_NAME, FED_CODE = "0084575948", "Esfandiarpour", "0499370899"
LATITUDE = "22.61803398"
PASSWORD, WRONG_PASSWORD = "a passphrase of the nurse", "typed-into-the-wrong-box"


@pytest.fixture(scope="module")
async def demo(tmp_path_factory):
    async with AsyncExitStack() as stack:
        collector = stack.enter_context(Collector())
        env = {"GOLDENHOUR_LOG_LEVEL": "DEBUG", "GOLDENHOUR_TRACE_URL": "https://traces.example/trace/{trace_id}"}
        install = Install(demo=True, split=True, env=collector.env | env)
        stack.push_async_callback(install.close)
        # Standard output is no log: it tells the person at the terminal the demo's accounts and patient.
        console = tmp_path_factory.mktemp("demo") / "console"
        await install.start(["sh", "-c", 'exec "$@" >"$0"', str(console), *COMMAND])
        await eventually(lambda: "Ctrl-C stops everything" in console.read_text(), timeout=120)
        hospital = await stack.enter_async_context(Hospital())
        yield SimpleNamespace(install=install, collector=collector, hospital=hospital)


async def deliveries(site, service="his-exporter", **search):
    return (await site.api.get(f"/api/deliveries/{service}/{site.id}", params=search)).json()["deliveries"]


def log_lines(install):
    return [json.loads(line) for line in install.log_text().split("\n")[:-1]]


async def test_one_trace_leads_from_the_request_to_each_attempt_and_shows_what_a_card_waits_for(demo):
    site = await demo.install.new_site()
    answers = iter([(503, {}, "Busy")])
    demo.hospital.script("rest", lambda _: next(answers, None))
    await site.add_destination("his", demo.hospital.destination("rest"))
    await site.add_destination("resting", {**demo.hospital.destination("warehouse"), "paused": True})

    card = await site.save_card()

    (delivery,) = await eventually(lambda: deliveries(site, state="delivered"), every=0.3)
    trace_id = delivery["trace_id"]
    assert delivery["trace_url"] == f"https://traces.example/trace/{trace_id}"
    request = ("triage", "PUT /api/triage/{site}/cards/{card_id}")
    render, queue = ("pdf-render", "render card"), ("his-exporter", "apply card-saved")
    steps = {
        (request, ("triage", "publish card-saved")),
        (request, ("pdf-render", "apply card-saved")),
        (request, render),
        (render, ("pdf-render", "publish document-rendered")),
        (render, ("his-exporter", "apply document-rendered")),
        (request, queue),
        (request, ("warehouse-exporter", "apply card-saved")),
        (queue, ("his-exporter", "deliver to his")),
    }

    def whole_trace():
        spans = demo.collector.trace(trace_id)
        names = {span.id: (span.service, span.name) for span in spans}
        assert steps <= {(names.get(span.parent_id), names[span.id]) for span in spans}
        assert sum(span.name == "deliver to his" for span in spans) == 2
        return spans

    spans = await eventually(whole_trace)
    (root,) = [span for span in spans if not span.parent_id]
    assert (root.attributes["site"], root.attributes["card_id"]) == (site.id, card["id"])
    assert [
        (
            span.attributes["attempt"],
            span.error,
            span.attributes["http.response.status_code"],
            span.attributes["delivery_id"],
        )
        for span in spans
        if span.name == "deliver to his"
    ] == [(1, "try-again", 503, delivery["id"]), (2, None, 200, delivery["id"])]
    logged = [line for line in log_lines(demo.install) if line.get("trace_id") == trace_id]
    assert [line["outcome"] for line in logged if "outcome" in line] == ["try-again", "delivered"]

    def queued_for_resting():
        return [event for span in demo.collector.spans if (event := span.events.get("queued for resting"))]

    (stuck,) = queued_for_resting()
    assert (stuck["state"], stuck["link_state"]) == ("waiting", "paused")
    await site.save_card(visit_id=card["visit_id"], level=2)
    await eventually(lambda: [each["behind_earlier"] for each in queued_for_resting()] == [False, True])


async def test_a_stays_trace_and_trail_lead_from_the_admission_to_the_gateway(demo, gateway):
    site = await demo.install.new_site()
    wards, port = await open_hospital(site, gateway)
    stay = await wards.admit("1", patient=PATIENT, attending_doctor=DOCTOR)
    await admit_by_feed(port, "ICU^1^2")
    await gateway.wait_for(2, "admission")

    saves, sends = [
        await site.api.get(f"/api/events/{name}/{site.id}/trail/{stay['id']}")
        for name in ("bed-status", "hislive-sync")
    ]
    assert [(step["kind"], step["revision"]) for step in saves.json()["steps"]] == [("saved", 1)]
    assert "Rahimi" not in saves.text + sends.text
    traces = {each["trace_id"] for each in await deliveries(site, "hislive-sync")}
    assert sends.json()["deliveries"][0]["trace_id"] in traces

    def delivered_from():
        found = [demo.collector.trace(each) for each in traces if each]
        whole = [spans for spans in found if any(span.name == "deliver to gateway" for span in spans)]
        return {span.name for spans in whole for span in spans if not span.parent_id}

    starts = {"PUT /api/beds/{site}/admissions/{admission_id}", "apply ADT message"}
    await eventually(lambda: delivered_from() >= starts)


async def test_polling_is_traced_only_when_the_caller_brings_a_trace(demo):
    visits, trace_id = f"/api/triage/{fiction.SITE_ID}/visits", uuid4().hex
    for headers in ({}, {}, {"traceparent": f"00-{trace_id}-{'1' * 16}-01"}):
        assert (await demo.install.owner.get(visits, headers=headers)).is_success

    await eventually(lambda: demo.collector.trace(trace_id))
    assert [span.trace_id for span in demo.collector.spans if span.name.startswith("GET ")] == [trace_id]


async def test_every_panel_has_data_and_every_rule_reads_metrics_that_exist(demo, gateway, tmp_path):
    require_prometheus()
    _, feed_port = await open_hospital(await demo.install.new_site(), gateway)
    await admit_by_feed(feed_port, "ICU^1^1")
    (tmp_path / "targets.json").write_text(json.dumps([{"targets": [f"127.0.0.1:{demo.install.port}"]}]))
    boards = [json.loads(file.read_text()) for file in sorted(MONITORING.glob("dashboards/*.json"))]
    panels = [panel for board in boards for panel in board["panels"] if panel["type"] != "row"]
    assert panels and all(panel["targets"] and panel["datasource"]["uid"] == "prometheus" for panel in panels)
    empty = {target["expr"] for panel in panels for target in panel["targets"]}
    variables = [variable for board in boards for variable in board["templating"]["list"]]
    everything = {f"${variable['name']}": variable["allValue"] for variable in variables} | {"$__rate_interval": "1m"}

    async with running_prometheus(tmp_path, RULES, every=3) as prometheus:

        async def all_have_data():
            card = {"visit_id": str(uuid4()), "level": 3}  # A rate needs something to happen between two scrapes.
            await demo.install.owner.put(f"/api/triage/{fiction.SITE_ID}/cards/{uuid4()}", json=card)
            for expression in list(empty):
                found = await prometheus.query(re.sub(r"\$\w+", lambda name: everything[name[0]], expression))
                if any(math.isfinite(float(series["value"][1])) for series in found):
                    empty.remove(expression)
            assert not empty
            return True

        await eventually(all_have_data, timeout=120, every=2)
        for variable in variables:
            metric, label = re.fullmatch(r"label_values\((\w+), (\w+)\)", variable["query"]).groups()
            assert await prometheus.get(f"label/{label}/values", **{"match[]": metric})
        services = await prometheus.query("goldenhour_nats_connected == 1")
        assert {series["metric"]["service"] for series in services} == set(NAMES)
        scraped = await prometheus.get("label/__name__/values")
        assert set(re.findall(r"goldenhour_\w+", RULES.read_text())) <= set(scraped)
        rules = [rule for group in (await prometheus.get("rules"))["groups"] for rule in group["rules"]]
        assert {(rule["health"], rule.get("lastError")) for rule in rules} == {("ok", None)}


async def telemetry(demo):
    """All that was written so far, after a last span from each service has shown that none is still on its way."""
    install, trace_id = demo.install, uuid4().hex
    paths = {"admin": "/api/admin/sites", **{name: f"/api/events/{name}/_/set-aside" for name in SOURCES}}
    for path in paths.values():
        await install.owner.get(path, headers={"traceparent": f"00-{trace_id}-{'1' * 16}-01"})
    await eventually(lambda: {span.service for span in demo.collector.trace(trace_id)} == paths.keys())
    places = {
        "logs": install.log_text().encode(),
        "spans": b"".join(demo.collector.bodies),
        "metrics": (await install.owner.get("/metrics")).content,
        **{name: (install.data / name).read_bytes() for name in ("nats.log", "postgres.log")},
    }
    assert all(places.values())
    return places


async def meet_hospitals_that_quote_the_card(site, hospital):
    def echo(status, headers=None):
        return lambda arrival: (status, headers or {}, f"{NAME}, {NATIONAL_ID}: ".encode() + arrival.raw)

    fault = soap_fault("Client", f"No such patient: {NAME}, {NATIONAL_ID}")
    hospital.script("soap", lambda _: (fault.status, fault.headers, fault.body))
    hospital.script("rest", echo(422))
    hospital.script("warehouse", echo(500))
    hospital.script("queue", echo(302, {"Location": f"/patients/{NATIONAL_ID}"}))
    hospital.script("fhir", echo(422))
    hospital.mllp.script = lambda arrival: acknowledgement("AE", arrival.idempotency_key, f"{NAME} {NATIONAL_ID}")
    await hospital.set_mode("csv", "failing")
    for channel in CHANNELS:
        wrong = {"password": WRONG_PASSWORD} if channel == "xml" else {}
        await site.add_destination(channel, hospital.destination(channel) | wrong)
    await site.save_card(**CARD)

    async def all_tried():
        found = await deliveries(site) + await deliveries(site, "warehouse-exporter")
        assert {each["destination"] for each in found if each["attempts"]} == set(CHANNELS)
        return {each["destination"]: each for each in found}

    tried = await eventually(all_tried, timeout=60, every=0.3)
    assert all(NATIONAL_ID in tried[name]["remote_words"] for name in ("soap", "rest", "warehouse", "hl7v2"))
    assert NATIONAL_ID in tried["queue"]["reason"]


async def meet_a_central_database_that_hands_a_call_over(site, central):
    """It also loses its answer to a call of ours."""
    central.hand_over({"caller_number": NATIONAL_ID, "patient": {"name": NAME}, "call_comment": STORY})
    await site.add_destination("central", central.destination())
    call, path = centre_fiction.CALL, f"/api/dispatch/{site.id}"
    assert (await site.api.put(f"{path}/calls/{uuid4()}", json={**call, "priority": STORY})).is_client_error
    assert (await site.api.post(f"{path}/gazetteer/search", json={"text": call["address"]["street"]})).is_success
    central.lose_answers(1, "/api/callcard/", "POST")
    assert (await site.api.put(f"{path}/calls/{uuid4()}", json=call)).is_success

    async def parked_and_handed_over():
        assert "may_have_arrived" in (await site.api.get(f"/api/ems/{site.id}/reports")).text
        return NATIONAL_ID in (await site.api.get(f"{path}/board")).text

    await eventually(parked_and_handed_over, timeout=60, every=0.3)


async def meet_a_gateway_that_quotes_the_stay(site, gateway):
    """The feed also names an unknown bed."""
    wards, port = await open_hospital(site, gateway)
    patient = {**CARD["patient"], "national_id": NATIONAL_CODE, "address": STORY}
    gateway.refuse(f"{NAME}, {NATIONAL_CODE}", service="examination")
    stay = await wards.admit("1", patient=patient, attending_doctor=DOCTOR, visit_number=CARD["visit_id"])
    await wards.examine(stay, provider=DOCTOR)
    assert (await wards.try_admit("2", patient=patient)).status_code == 409
    assert (await wards.try_admit("2", patient=patient, type=STORY)).is_client_error
    await wards.send("POST", "/admissions/search", {"text": NAME})
    await admit_by_feed(port, "Nowhere^1^1", f"{FED_NAME}^Bonawentura", FED_CODE)

    async def rejected_and_held():
        (parked,) = await deliveries(site, "hislive-sync", state="parked") or [{"remote_words": ""}]
        return NATIONAL_CODE in parked["remote_words"] and FED_NAME in json.dumps(await wards.get("/adt/messages"))

    await eventually(rejected_and_held, timeout=60, every=0.3)


async def meet_a_router_that_is_down(install, site):
    """Returns a tracker's token, which OsmAnd puts in the URL."""
    base, key, place = f"/api/finder/{site.id}", uuid4(), {"latitude": float(LATITUDE), "longitude": 120.3}
    await site.put_setting("", {"name": "Region", "osrm_url": f"{install.url}/api/no-router"})
    run = {"device_id": "van", "complaint": STORY, "scene_address": NAME, "scene": place, "hospital_id": "H"}
    tracker, client = install.token("tracker", site.id), install.client(install.token("crew", site.id))
    fix = {"id": "van", "lat": LATITUDE, "lon": "120.3", "token": tracker}
    for answer in [
        await site.api.put(f"{base}/hospitals/H", json={"name": "H", "point": {"latitude": 22.6, "longitude": 120.3}}),
        await site.api.put(f"{base}/runs/{key}", json={**run, "id": NATIONAL_ID}),
        await site.api.post(f"{base}/advice", json={"run_key": str(key)}),
        await install.client().get(f"{base}/osmand", params=fix),
        await site.api.get(f"{base}/inbound"),
        await client.get(f"/emoc/ePCR/{NATIONAL_ID}"),
    ]:
        assert answer.is_success, answer.text
    for answer in [
        await site.api.put(f"{base}/runs/{uuid4()}", json={**run, "id": NATIONAL_ID}),
        await site.api.put(f"{base}/runs/{key}", json={**run, "casualty": {"sex": STORY}}),
        await client.get(f"/emoc/ePCR/{NAME}"),
    ]:
        assert answer.is_client_error, answer.text
    return tracker


async def make_mistakes(install, site):
    """Returns the session's token."""
    api, anyone, cards = site.api, install.client(), f"/api/triage/{site.id}/cards"
    await site.put_setting("/users/nurse", {**fiction.USERS["nurse"], "password": PASSWORD})
    session = await anyone.post("/api/admin/session", json={"username": "nurse", "password": PASSWORD, "site": site.id})
    token = session.json()["token"]
    for answer in [
        await anyone.post(
            "/api/admin/session", json={"username": "nurse", "password": WRONG_PASSWORD, "site": site.id}
        ),
        await anyone.post("/api/admin/session", json={"username": WRONG_PASSWORD, "password": PASSWORD}),
        await install.client(token[:-4]).put(f"{cards}/{uuid4()}", json=CARD),
        await api.put(f"{cards}/{uuid4()}", json={**CARD, "level": STORY, NAME: NAME}),
        await api.put(f"{cards}/{uuid4()}", content=json.dumps(CARD)[:-5]),
        await api.put(f"{cards}/{NATIONAL_ID}", params={"name": NAME}, json={**CARD, "level": 3}),
        await api.put(f"/api/triage/{NATIONAL_ID}/cards/{uuid4()}", json={**CARD, "level": 3}),
        await api.get(f"/api/triage/{site.id}/{NAME}/{STORY}", headers={"traceparent": NATIONAL_ID}),
        await api.put(f"/api/admin/sites/{site.id}/destinations/x", json={"kind": "rest", "password": PASSWORD}),
    ]:
        assert answer.is_client_error, answer.text

    port = (install.data / "postgres" / "postmaster.pid").read_text().splitlines()[3]
    password = DataFolder(install.data).secrets().postgres_password
    database = await asyncpg.connect(f"postgresql://goldenhour:{password}@127.0.0.1:{port}/goldenhour?sslmode=disable")
    with pytest.raises(asyncpg.DataError, match=NATIONAL_ID):
        await database.execute(f"select '{NATIONAL_ID}'::integer")
    await database.close()
    return token


async def test_no_log_span_or_metric_holds_patient_data_or_a_secret(demo, central, gateway):
    install, hospital = demo.install, demo.hospital
    site = await install.new_site(national_id_scheme="none")
    await meet_hospitals_that_quote_the_card(site, hospital)
    await meet_a_central_database_that_hands_a_call_over(site, central)
    await meet_a_gateway_that_quotes_the_stay(await install.new_site(), gateway)
    tracker = await meet_a_router_that_is_down(install, await install.new_site())
    token = await make_mistakes(install, site)

    places = await telemetry(demo)

    patients = [NAME, NATIONAL_ID, STORY, "Bonawentura", "1957-11-23", CARD["visit_id"], CARD["ticket"]]
    patients += [centre_fiction.PATIENT["birth_date"], *centre_fiction.RECORD["history"].values()]
    patients += [text for case in flow_fiction.CASES for text in (case.name.split()[1], case.complaint)]
    call, record = centre_fiction.CALL, centre_fiction.RECORD
    patients += [call["caller_number"], call["comment"], call["complaint"]["chief"], call["complaint"]["detail"]]
    patients += [call["patient"]["family_name"], call["patient"]["given_name"], call["address"]["street"]]
    patients += [record["comment"], record["diagnoses"][0]["text"], "complain1"]
    patients += [NATIONAL_CODE, FED_NAME, FED_CODE, "nationalCode", "PID|"]
    patients += [LATITUDE[:8], *(each["complaint"] for each in region_fiction.PATIENTS)]
    secrets = [PASSWORD, WRONG_PASSWORD, fiction.PASSWORD, *asdict(DataFolder(install.data).secrets()).values()]
    secrets += [hospital.destination(channel)["password"] for channel in CHANNELS if channel != "hl7v2"]
    secrets += [central.password, central.requests[-1].headers["authorization"].split(".")[1]]
    bearer = next(each.headers["authorization"] for each in gateway.requests if "pid" in each.headers)
    secrets += [gateway.password, gateway.oauth.client_secret, bearer.split()[1]]
    secrets += [each.split(".")[part][:40] for each in (token, tracker, install.owner_token) for part in (1, 2)]
    assert leaks(places, [*patients, *secrets, "systolic", "OBX|", "%PDF-1."]) == set()
    assert {"debug", "info", "warning"} <= {line["level"] for line in log_lines(install)}


async def test_the_search_finds_a_patients_name_that_an_admin_gave_to_a_destination(demo):
    site = await demo.install.new_site()
    await site.add_destination("kowalczykowa", demo.hospital.destination("queue"))
    await site.save_card()

    async def attempted():
        return any(each["attempts"] for each in await deliveries(site))

    await eventually(attempted, every=0.3)
    found = leaks(await telemetry(demo), ["Kowalczykowa"])
    assert {place for place, _ in found} == {"logs", "spans", "metrics"}
