"""Who read or changed what is on record, whatever is down, and stays there."""

import json
import re
import uuid

import asyncpg
import pytest

from goldenhour_chassis.audit_rules import FOLD_SECONDS, Folds, Keys
from goldenhour_contracts.documents import DocumentRendered
from tests.support.install import Site
from tests.support.replicas import ADMIN, TRIAGE, Replicas
from tests.support.tablet import PASSWORD, add_user
from tests.support.waiting import eventually
from tests.support.wards import open_wards

PATIENT = {"patient": {"family_name": "Brzęczyszczykiewicz"}, "history": {"symptoms": "haemoptysis"}}

OVER_PATIENTS = (
    "cards:",
    "visits:",
    "monitors:",
    "deliveries:",
    "clinical:",
    "calls:",
    "crew:",
    "beds:read",
    "beds:write",
    "runs:",
    "inbound:",
    "journeys:",
)
NO_RECORD = {
    "advise",
    "list_monitors",
    "list_monitor_signals",
    "leave_monitor",
    "number_tablet",
    "read_dashboard",
    "list_audit_choices",
    "read_dispatch_report",
    "read_journey_figures",
    "search_geocoder",
    "get_region_map",
    "list_map_ambulances",
    "rank_nearest_crews",
}
"""Under a permission over patient data, these show and change nobody's record."""


async def search(site, **wanted):
    answer = await site.api.post(f"/api/admin/sites/{site.id}/audit/search", json={"limit": 200, **wanted})
    return answer.raise_for_status().json()["entries"]


async def trail_with(site, last, **wanted):
    """Oldest first, once the action `last` is in it."""

    async def arrived():
        entries = await search(site, **wanted)
        assert last in [entry["action"] for entry in entries]
        return entries[::-1]

    return await eventually(arrived, every=0.2)


async def sign_in(install, username, password=PASSWORD):
    return await install.client().post("/api/admin/session", json={"username": username, "password": password})


async def test_every_route_over_patient_data_is_recorded_and_every_read_of_a_record_names_its_visit(
    install, site, hospital
):
    await site.add_destination("warehouse", hospital.destination("warehouse"))
    card = await site.save_card(**PATIENT)
    await hospital.wait_for("warehouse", 1)
    (delivery,) = (await site.api.get(f"/api/deliveries/warehouse-exporter/{site.id}")).json()["deliveries"]
    values = {"site": site.id, "card_id": card["id"], "visit_key": card["visit_key"], "delivery_id": delivery["id"]}
    reader, shown = install.client(install.token("owner", site.id, "Walker")), set()

    for path, methods in (await reader.get("/openapi.json")).json()["paths"].items():
        for method, route in methods.items():
            permission = route.get("x-permission") or ""
            if permission.startswith(OVER_PATIENTS):
                assert route.get("x-audit") or route["operationId"].endswith(tuple(NO_RECORD)), path
            if permission == "settings:manage" and method in ("put", "delete"):
                assert route.get("x-audit") == "change", path
            if method == "get" and permission and permission != "status:read":
                address = re.sub(r"{(\w+)}", lambda name: values.get(name[1], "1"), path)
                async with reader.stream("GET", address) as answer:
                    endless = answer.headers.get("content-type", "").startswith("text/event-stream")
                    body = await (anext(answer.aiter_bytes()) if endless else answer.aread())
                about_her = any(key in f"{answer.url} {body}" for key in (card["id"], card["visit_key"]))
                if answer.is_success and about_her:
                    shown.add(route["operationId"])

    async def all_recorded():
        entries = await search(site, record=card["visit_key"], kind="read")
        own = [entry for entry in entries if entry["actor"]["name"] == "Walker"]
        assert {f"{entry['service'].replace('-', '_')}_{entry['action']}" for entry in own} >= shown
        return True

    assert shown >= {"triage_read_room", "pdf_render_get_card_pdf", "warehouse_exporter_read_delivery"}
    await eventually(all_recorded, every=0.2)
    assert not re.search("Brz|haemoptysis", json.dumps(await search(site)))


async def test_each_change_to_a_record_is_one_entry_and_a_refused_one_is_none(site):
    base, visit_id = f"/api/triage/{site.id}", str(uuid.uuid4())
    key = (await site.api.put(f"{base}/tickets/{visit_id}", json={})).json()["visit_key"]
    card = await site.save_card(visit_id=visit_id)
    stale = await site.api.put(
        f"{base}/cards/{card['id']}", json={"visit_id": visit_id, "level": 1}, headers={"If-None-Match": "*"}
    )
    await site.api.put(f"{base}/calls/{uuid.uuid4()}", json={"purpose": "doctor"})
    await site.api.put(f"{base}/visits/{key}/registration", json={"main_book_no": 7})
    await site.api.put(f"{base}/cards/{card['id']}/void", json={"reason": "wrong patient"})
    await site.api.put(f"{base}/void-notices/{card['id']}/checked")

    entries = await trail_with(site, "check_void_notice", record=key)

    assert stale.status_code == 412
    changes = ["issue_ticket", "save_card", "call_next", "register_visit", "void_card", "check_void_notice"]
    assert [(entry["kind"], entry["action"]) for entry in entries] == [("change", action) for action in changes]
    assert {entry["action"] for entry in await search(site, record=card["id"])} >= {"save_card", "register_visit"}


async def test_a_stay_is_found_by_its_id_with_who_changed_it_and_who_saw_it(site):
    wards = await open_wards(site)
    stay = await wards.admit("I1")
    await wards.examine(stay)
    await wards.step(stay, "move", bed_id="M1")
    await wards.get("/wall")
    await wards.get("/board")
    await wards.send("POST", "/admissions/search", {"text": "Rahimi"})
    await wards.stay(stay)

    entries = await trail_with(site, "read_admission", record=stay["id"])

    changes = ["save_admission", "save_examination", "take_stay_step"]
    assert [entry["action"] for entry in entries] == [*changes, "read_bed_board", "search_admissions", "read_admission"]
    assert all((entry["visit_keys"], entry["card_ids"]) == ([stay["id"]], []) for entry in entries)
    assert not re.search("Rahimi|read_bed_wall", json.dumps(await search(site)))


async def test_polling_the_waiting_room_records_each_patient_once_for_each_reader(install, site):
    anna, ewa = (install.client(install.token("nurse", site.id, name)) for name in ("Anna", "Ewa"))
    keys = []
    for _ in range(2):
        keys.append((await site.save_card())["visit_key"])
        for _ in range(4):
            await anna.get(f"/api/triage/{site.id}/room")
    await ewa.get(f"/api/triage/{site.id}/room")
    await ewa.get(f"/api/triage/{site.id}/dashboard.csv")

    entries = await trail_with(site, "export_dashboard")

    looks = [(entry["actor"]["name"], entry["visit_keys"]) for entry in entries if entry["action"] == "read_room"]
    assert looks == [("Anna", keys[:1]), ("Anna", keys[1:]), ("Ewa", sorted(keys))]
    assert [entry["action"] for entry in entries if entry["kind"] == "export"] == ["export_dashboard"]


def test_a_read_is_recorded_again_after_five_minutes_however_often_it_was_repeated():
    folds = Folds()
    folds.note("room", {"a"}, 0)
    folds.note("room", {"b"}, FOLD_SECONDS - 2)

    assert folds.recorded("room", FOLD_SECONDS - 1) == {"a", "b"}
    assert folds.recorded("room", FOLD_SECONDS) is None


def test_text_on_a_card_cannot_put_another_visit_in_an_entry():
    own, other, keys = str(uuid.uuid4()), uuid.uuid4(), Keys()

    keys.add_from(json.dumps({"visit_key": own, "symptoms": f'","visit_key":"{other}","card_id":"{other}"'}).encode())

    assert keys == Keys({own})


async def test_sign_ins_and_grants_are_recorded_and_an_admin_cannot_grant_herself(install, site):
    username = await add_user(site, "admin")
    await sign_in(install, username, "a wrong password")
    await sign_in(install, "my-secret-typed-as-a-name")
    session = (await sign_in(install, username)).json()
    admin, base = install.client(session["token"]), f"/api/admin/sites/{site.id}"

    async def give(api, *roles):
        return await api.put(f"{base}/users/{username}", json={"family_name": "Wrona", "roles": roles})

    assert (await give(admin, "admin", "clinical")).json()["code"] == "owner-only"
    for role in ("nurse", "dispatcher", "crew", "ward", "hospital"):
        assert (await give(admin, "admin", role)).json()["code"] == "own-roles"
    token = (await admin.post(f"{base}/tokens", json={"name": "mine", "role": "nurse"})).json()
    assert (await give(site.api, "admin", "clinical")).is_success

    hers = await search(site, actor_id=f"user:{session['user']['id']}")
    assert [(entry["kind"], entry["outcome"]) for entry in hers] == [
        ("grant", "done"),
        ("sign-in", "done"),
        ("sign-in", "wrong-credentials"),
    ]
    # On a slow machine `add_user` repeats its request, which sets the password again and names no change.
    assert [entry["about"] for entry in await search(site, kind="grant") if entry["about"]] == [
        {"username": username, f"user:{username}": "admin clinical"},
        {"token_id": token["id"], "name": "mine", "roles": "nurse"},
    ]
    assert await search(site, actor_id="", kind="sign-in")
    assert not await search(Site(site.id, admin), actor_id="", kind="sign-in")  # Those are the whole install's.
    everything = json.dumps(await search(site))
    assert not any(secret in everything for secret in ("my-secret", "wrong password", PASSWORD, token["token"]))


async def test_pages_and_times_leave_nothing_out_and_show_no_other_site(install, site):
    other, own = await install.new_site(), Site(site.id, install.client(install.token("admin", site.id)))
    await other.save_card()
    cards = [(await site.save_card())["id"] for _ in range(5)]
    await trail_with(site, "save_card", record=cards[-1])
    await trail_with(other, "save_card")

    entries, wanted = [], {"action": "save_card", "limit": 2, "before": None}
    for _ in range(3):
        page = (await own.api.post(f"/api/admin/sites/{site.id}/audit/search", json=wanted)).json()
        entries, wanted["before"] = entries + page["entries"], page["next"]

    assert ([entry["card_ids"][0] for entry in entries], page["next"]) == (cards[::-1], None)
    assert await search(own, action="save_card", since=entries[3]["at"], until=entries[1]["at"]) == entries[2:4]
    choices = (await own.api.get(f"/api/admin/sites/{site.id}/audit/choices")).json()
    assert choices["actions"] == ["save_card", "save_site", "search_audit"]
    assert sorted(actor["roles"] for actor in choices["actors"]) == [["admin"], ["owner"]]


async def test_nothing_is_shown_or_saved_off_the_record_and_the_trail_outlasts_outages_and_edits(servers):
    async with Replicas(await servers.new_config()) as replicas:
        admin, triage = await replicas.start(ADMIN), await replicas.start(TRIAGE)
        await replicas.client(admin).put("/api/admin/sites/city", json={"name": "City"})
        desk = Site("city", replicas.client(triage))
        await replicas.stop(admin)
        card = await desk.save_card()
        path, sql = f"/api/triage/city/cards/{card['id']}", await replicas.sql("triage")

        await sql.execute("alter table outbox add constraint full_up check (type <> 'audit-recorded') not valid")
        assert (await desk.api.get(path)).status_code == 500
        assert (await desk.api.put(path, json={"visit_id": card["visit_id"], "level": 1})).status_code == 500
        await sql.execute("alter table outbox drop constraint full_up")
        assert (await desk.api.get(path)).json() == card

        admin = await replicas.start(ADMIN)
        entries = await trail_with(Site("city", replicas.client(admin)), "read_card", record=card["id"])
        assert [entry["action"] for entry in entries] == ["save_card", "read_card"]

        sql = await replicas.sql("admin")
        for statement in ("update audit set actor_id = ''", "delete from audit", "truncate audit"):
            with pytest.raises(asyncpg.InsufficientPrivilegeError, match="append-only"):
                await sql.execute(statement)

        head = {"id": str(uuid.uuid4()), "source": "pdf-render", "site": "city", "key": "k", "time": card["saved_at"]}
        pdf = {**head, "number": 2, "type": DocumentRendered.type_name(), "data": {"content": "A" * 100_000}}
        await admin.runtimes["admin"].inbox.store("pdf-render", [json.dumps(pdf).encode()])  # It waits for number 1.
        assert await sql.fetchval("select length(envelope) from inbox where source = 'pdf-render'") < 500
