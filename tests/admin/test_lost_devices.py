"""An administrator revokes a lost tablet, and only that tablet."""

import asyncio
import uuid

import jwt

from goldenhour.data_folder import DataFolder
from goldenhour_chassis import tokens
from tests.support.tablet import PASSWORD, add_user
from tests.support.waiting import eventually

PIN = {"pin": "480213"}
ANDROID = "Mozilla/5.0 (Linux; Android 14; <b>) Chrome/140.0 Safari/537.36"


async def try_sign_in(install, username, key):
    headers = {"User-Agent": ANDROID} | ({"Goldenhour-Device": str(key)} if key else {})
    body = {"username": username, "password": PASSWORD}
    return await install.client().post("/api/admin/session", json=body, headers=headers)


async def sign_in(install, username, key):
    return (await try_sign_in(install, username, key)).raise_for_status().json()


async def pin_token(install, session):
    answer = await install.client(session["token"]).post("/api/admin/session/pin", json=PIN | {"password": PASSWORD})
    return answer.raise_for_status().json()["token"]


def device_of(session):
    return jwt.decode(session["token"], options={"verify_signature": False})["device"]


async def revoke(site, session):
    async def confirmed():
        answer = await site.api.delete(f"/api/admin/sites/{site.id}/devices/{device_of(session)}")
        return answer.raise_for_status().status_code == 200

    await eventually(confirmed)


async def test_all_that_a_revoked_tablet_holds_ends_and_its_users_go_on_elsewhere(install, site):
    neighbour, key = await install.new_site(), uuid.uuid4()
    anna, piotr = await add_user(site, "nurse"), await add_user(neighbour, "dispatcher", "Piotr")
    lost, guest, elsewhere = [await sign_in(install, *each) for each in ((anna, key), (piotr, key), (anna, None))]
    pin = await pin_token(install, lost)
    # A PIN's session belongs to the PIN's tablet, whatever the header claims.
    another = {"Goldenhour-Device": str(uuid.uuid4())}
    unlocked = (await install.client(pin).post("/api/admin/session/unlock", json=PIN, headers=another)).json()
    card, visits = f"/api/triage/{site.id}/cards/{uuid.uuid4()}", f"/api/triage/{site.id}/visits"
    uses = [
        (lost["token"], "GET", visits, None),
        (unlocked["token"], "GET", visits, None),
        (guest["token"], "GET", f"/api/dispatch/{neighbour.id}/crews", None),
        (guest["token"], "POST", f"/api/finder/{neighbour.id}/positions/batch", {}),
        (lost["hand_in"]["token"], "PUT", card, {"visit_id": "v", "level": 2}),
        (lost["device"]["token"], "GET", "/api/admin/session/device", None),
        (pin, "POST", "/api/admin/session/unlock", PIN),
    ]

    async def answers():
        return [await install.client(token).request(method, path, json=body) for token, method, path, body in uses]

    assert not {answer.status_code for answer in await answers()} & {401, 403, 404}
    assert (await install.client(lost["device"]["token"]).get(visits)).json()["code"] == "other-purpose"

    async with install.client(guest["token"]).stream("GET", f"/api/dispatch/{neighbour.id}/board/live") as board:
        await revoke(site, lost)
        assert {(answer.status_code, answer.json()["code"]) for answer in await answers()} == {(401, "device-revoked")}
        await asyncio.sleep(1)
        call = f"/api/dispatch/{neighbour.id}/calls/{uuid.uuid4()}"
        (await site.api.put(call, json={"comment": "Taken after the loss"})).raise_for_status()
        assert call[-36:].encode() not in await asyncio.wait_for(board.aread(), 30)

    assert (await install.client(elsewhere["token"]).get(visits)).status_code == 200
    assert (await try_sign_in(install, anna, key)).json()["code"] == "device-revoked"
    listed = (await site.api.get(f"/api/admin/sites/{site.id}/devices")).json()["devices"]
    assert {each["id"]: (each["usernames"], each["agent"], each["revoked"]) for each in listed} == {
        device_of(lost): ([anna], "Android Chrome", True),
        device_of(elsewhere): ([anna], "Android Chrome", False),
    }
    history = (await site.api.get(f"/api/admin/sites/{site.id}/history?kind=device")).json()["entries"]
    assert [(each["name"], each["action"]) for each in history] == [(device_of(lost)[:8], "revoked")]

    unused_there = f"/api/admin/sites/{neighbour.id}/devices/{device_of(elsewhere)}"
    assert (await site.api.delete(unused_there)).json()["code"] == "signed-in-device-unknown"
    assert (await install.client(elsewhere["token"]).get(f"/api/admin/sites/{site.id}/devices")).status_code == 403
    assert (await try_sign_in(install, anna, "no uuid")).status_code == 422


async def test_a_pin_from_before_there_were_devices_ends_with_the_tablet_that_it_unlocked(install, site):
    secrets = DataFolder(install.data).secrets()
    pin = await pin_token(install, await sign_in(install, await add_user(site, "nurse"), None))
    claims = tokens.verify(pin, secrets.verify_key).model_copy(update={"device": None})
    older = install.client(tokens.sign(claims, secrets.signing_key))

    await revoke(site, (await older.post("/api/admin/session/unlock", json=PIN)).json())

    assert (await older.post("/api/admin/session/unlock", json=PIN)).json()["code"] == "device-revoked"
