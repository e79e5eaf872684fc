"""What a shared tablet keeps beyond a session: the token that hands cards in, and the one that goes with a PIN."""

import asyncio
import re
import uuid
from datetime import UTC, datetime, timedelta

import pytest

PASSWORD = "correct horse battery"
PIN = "480213"
ANNA = {"roles": ["nurse"], "given_names": ["Anna"], "family_name": "Wrona"}


@pytest.fixture
async def session(install, site):
    username = f"anna-{site.id}"
    await site.put_setting(f"/users/{username}", {**ANNA, "password": PASSWORD})
    answer = await install.client().post("/api/admin/session", json={"username": username, "password": PASSWORD})
    return answer.raise_for_status().json()


async def set_pin(install, session, pin=PIN, password=PASSWORD):
    return await install.client(session["token"]).post(
        "/api/admin/session/pin", json={"pin": pin, "password": password}
    )


@pytest.fixture
async def device(install, session):
    return install.client((await set_pin(install, session)).raise_for_status().json()["token"])


async def unlock(client, pin=PIN):
    return await client.post("/api/admin/session/unlock", json={"pin": pin})


async def hand_in(install, site, session, **body):
    client = install.client(session["hand_in"]["token"])
    return await client.put(f"/api/triage/{site.id}/cards/{uuid.uuid4()}", json={"visit_id": "v", "level": 2, **body})


async def test_a_card_handed_in_after_signing_out_is_hers_whoever_the_body_names(install, site, session):
    await site.save_card(visit_id="v", patient={"family_name": "Nowak"}, registration={"main_book_no": 7})
    (await install.client(session["token"]).delete("/api/admin/session")).raise_for_status()
    piotr = {"id": "user:1", "family_name": "Sowa"}

    receipt = await hand_in(install, site, session, clinician=piotr, saved_by=piotr)

    assert (receipt.status_code, set(receipt.json())) == (201, {"id", "revision"})
    card = (await site.api.get(f"/api/triage/{site.id}/cards/{receipt.json()['id']}")).json()
    assert (card["clinician"]["family_name"], card["saved_by"]["family_name"]) == ("Wrona", "Wrona")
    lasts = datetime.fromisoformat(session["hand_in"]["expires_at"]) - datetime.now(UTC)
    assert timedelta(days=6, hours=23) < lasts <= timedelta(days=7)


async def test_each_kept_token_opens_only_its_own_routes(install, site, session, device):
    paths = (await install.client().get("/openapi.json")).json()["paths"]
    routes = {(method, path) for path in paths for method in paths[path] if path.startswith("/api/")}
    routes = {(method, path) for method, path in routes if paths[path][method].get("x-permission")}

    async def admitted(client):
        async def status(method, path):
            return (await client.request(method, re.sub(r"{\w+}", "1", path.replace("{site}", site.id)))).status_code

        return {route for route in routes if await status(*route) != 403}

    assert await admitted(install.client(session["hand_in"]["token"])) == {
        ("put", "/api/triage/{site}/cards/{card_id}")
    }
    assert await admitted(device) == {("post", "/api/admin/session/unlock"), ("delete", "/api/admin/session/pin")}


@pytest.mark.parametrize(
    ("change", "handing_in", "unlocking"),
    [({"disabled": True}, 401, 401), ({"password": "another long one"}, 401, 401), ({"roles": ["admin"]}, 403, 200)],
)
async def test_kept_tokens_follow_the_account(install, site, session, device, change, handing_in, unlocking):
    await site.put_setting(f"/users/{session['user']['username']}", {**ANNA, **change})

    assert (await hand_in(install, site, session)).status_code == handing_in
    unlocked = await unlock(device)
    assert (unlocked.status_code, unlocked.json().get("hand_in")) == (unlocking, None)


async def test_a_pin_works_only_on_the_device_where_it_was_set(install, site, session, device):
    other_device = install.client((await set_pin(install, session, "915307")).json()["token"])
    for stranger in (install.client(), install.client(session["token"]), other_device):
        assert (await unlock(stranger)).status_code == 401

    unlocked = (await unlock(device)).raise_for_status().json()
    assert unlocked["user"] == session["user"]
    assert (await install.client(unlocked["token"]).get(f"/api/triage/{site.id}/visits")).status_code == 200

    (await device.delete("/api/admin/session/pin")).raise_for_status()
    assert (await unlock(device)).json()["code"] == "pin-ended"


async def test_five_wrong_pins_in_a_row_end_the_pin_also_when_they_come_at_once(device):
    for _ in range(4):
        assert (await unlock(device, "000001")).json()["code"] == "wrong-pin"
    assert (await unlock(device)).status_code == 200

    answers = await asyncio.gather(*(unlock(device, f"1000{guess:02}") for guess in range(12)))

    assert sorted(answer.json()["code"] for answer in answers) == ["pin-ended"] * 8 + ["wrong-pin"] * 4
    assert (await unlock(device)).json()["code"] == "pin-ended"


async def test_setting_a_pin_takes_her_password_and_six_digits_that_are_not_obvious(install, site, session):
    for pin in ("111111", "123456", "654321", "4802", "48021x", "۴۸۰۲۱۳"):
        refused = await set_pin(install, session, pin)
        assert (refused.status_code, refused.json()["field"]) == (422, "pin")
    assert (await set_pin(install, session, password="not her password")).json()["field"] == "password"
    assert (await set_pin(install, {"token": install.token("nurse", site.id)})).json()["code"] == "not-a-session"
