"""Nobody gets in without a credential for that site."""

import asyncio
import json
import re
import uuid
from datetime import UTC, datetime, timedelta
from typing import get_args

import pytest

from goldenhour_chassis import tokens
from goldenhour_chassis.access import allows
from goldenhour_contracts.people import Role
from tests.support.waiting import eventually

OPEN = {("post", "/api/admin/session"), ("get", "/healthz"), ("get", "/readyz"), ("get", "/metrics")}
OPEN |= {("get", "/api/admin/setup"), ("post", "/api/admin/setup")}
OPEN |= {
    ("post", "/api/admin/session/sso"),
    ("post", "/api/admin/session/sso/start"),
    ("get", "/api/admin/session/ways"),
}
OPEN |= {("post", "/api/admin/session/second-factor"), ("post", "/api/admin/session/second-factor/confirm")}
ABOUT_THE_CALLER = {
    ("get", "/api/admin/session/device"),
    ("get", "/api/admin/sites"),
    ("post", "/api/admin/tokens/self"),
    ("delete", "/api/admin/session"),
    ("post", "/api/admin/session/pin"),
    ("delete", "/api/admin/session/pin"),
    ("post", "/api/admin/session/unlock"),
}
ON_A_WALL = {"/api/triage/{site}/board"} | {
    f"/api/beds/{{site}}/{rest}"
    for rest in ("wall", "wall/live", "wards", "beds", "beds/{bed_id}", "occupancy", "adt/state")
}
CLINICAL = {"Patient", "Vitals", "Snapshot", "MonitorState", "Advice", "EmergencyCall", "CallStep", "MedicalRecord"}
CLINICAL |= {"Inpatient", "Admission", "Examination", "AdtMessage", "GatewayReport"}
EMOC_REFUSAL = "forbidden ! This role may not do that."
PASSWORD = "correct horse battery"
ANNA = {"password": PASSWORD, "roles": ["nurse"], "given_names": ["Anna"], "family_name": "Wrona"}


async def routes(install):
    paths = (await install.client().get("/openapi.json")).json()["paths"]
    return [(method, path) for path, methods in paths.items() for method in methods]


def filled(path, site):
    return re.sub(r"{\w+}", "1", path.replace("{site}", site))


@pytest.fixture
def username():
    return f"anna-{uuid.uuid4().hex[:8]}"


async def sign_in(install, username, password=PASSWORD, **more):
    return await install.client().post("/api/admin/session", json={"username": username, "password": password, **more})


async def test_every_route_but_the_open_ones_checks_the_credential_before_anything_else(install, site):
    forged = tokens.sign(tokens.api_token_claims("x", "owner", None), tokens.generate_keys()[0])
    elsewhere = install.client(install.token("owner", (await install.new_site()).id))
    strangers = [install.client(), install.client("nonsense"), install.client(forged)]
    guarded = [route for route in await routes(install) if route not in OPEN]
    assert len(guarded) > 30

    for method, path in guarded:
        for stranger in strangers:
            answer = await stranger.request(method, filled(path, site.id), content=b"{not json")
            form = "application/json" if path.startswith("/emoc/") else "application/problem+json"
            assert (answer.status_code, answer.headers["content-type"]) == (401, form), path
        if "{site}" in path:
            for other in (site.id, "no-such-site", "_"):
                assert (await elsewhere.request(method, filled(path, other), content=b"{")).status_code == 403, path


def schemas_in(part, document):
    """The names of all the schemas that a part of the OpenAPI leads to."""
    found, unread = set(), [part]
    while unread:
        names = set(re.findall(r"#/components/schemas/([^\"]+)", json.dumps(unread.pop()))) - found
        found |= names
        unread += [document["components"]["schemas"][name] for name in names]
    return found


async def test_every_route_refuses_each_role_that_lacks_its_permission(install, site):
    document = (await install.client().get("/openapi.json")).json()
    clients = {role: install.client(install.token(role, site.id)) for role in get_args(Role)}
    clinical = 0

    for method, path in set(await routes(install)) - OPEN:
        route = document["paths"][path][method]
        refused = {role for role in clients if not allows([role], route["x-permission"])}
        for role in refused:
            answer = await clients[role].request(method, filled(path, site.id), content=b"{")
            key, why = ("message", EMOC_REFUSAL) if path.startswith("/emoc/") else ("code", "role-not-allowed")
            assert (answer.status_code, answer.json()[key]) == (403, why), (role, method, path)

        # A route could name too weak a permission, so these rules do not ask it.
        if (method, path) not in ABOUT_THE_CALLER:
            assert "display" in refused or (method == "get" and path in ON_A_WALL), path
            assert "{site}" in path or path.startswith(("/api/triage/advice", "/emoc/")), f"{path} must name its site"
        if schemas_in(route["responses"], document) & CLINICAL or path.startswith("/api/documents/"):
            clinical += 1
            assert refused >= {"admin", "clinical", "display"}, path
        if path.startswith("/api/admin/sites/") or (path.endswith(("/retry", "/dismiss")) and "/adt/" not in path):
            assert refused >= {"nurse", "reception", "dispatcher", "crew"}, path
        if path.startswith(("/api/triage/", "/api/documents/")):
            assert refused >= {"dispatcher", "crew", "ward"}, path
        if path.startswith(("/api/beds/", "/api/hislive/")):
            assert refused >= {"reception", "dispatcher", "crew"}, path
        if path.startswith(("/api/dispatch/", "/api/ems/")):
            assert refused >= {"nurse", "reception", "ward"}, path
    assert clinical > 15


async def test_only_an_owner_makes_an_owner(install, site):
    admin = install.client(install.token("admin", site.id))
    grab = await admin.post(f"/api/admin/sites/{site.id}/tokens", json={"name": "mine", "role": "owner"})
    assert grab.json()["code"] == "owner-only"


async def test_one_site_cannot_reach_anothers_card_by_its_id(install, site):
    other = await install.new_site()
    card = await site.save_card(level=1)

    assert (await other.api.get(f"/api/triage/{other.id}/cards/{card['id']}")).status_code == 404
    await other.save_card(card["id"], visit_id=card["visit_id"], level=5)
    assert (await site.api.get(f"/api/triage/{site.id}/cards/{card['id']}")).json() == card


async def test_a_card_is_signed_by_whoever_triaged_and_a_correction_by_whoever_made_it(install, site, username):
    details = {"title": "mgr piel.", "specialisations": ["ratunkowa"], "licence_number": "0012345P"}
    await site.put_setting(f"/users/{username}", ANNA | details)
    anna = install.client((await sign_in(install, f" {username.upper()}")).json()["token"])
    card = (await anna.put(f"/api/triage/{site.id}/cards/{uuid.uuid4()}", json={"visit_id": "v", "level": 3})).json()

    corrected = await site.save_card(card["id"], visit_id="v", level=2)

    assert corrected["clinician"].items() >= {"family_name": "Wrona", **details}.items()
    assert corrected["saved_by"]["family_name"] == "Test"


@pytest.mark.parametrize(
    ("change", "status"),
    [({"disabled": True}, 401), ({"password": "another password"}, 401), ({"roles": ["admin"]}, 403), ({}, 200)],
)
async def test_a_change_to_a_user_applies_to_open_sessions(install, site, username, change, status):
    await site.put_setting(f"/users/{username}", ANNA)
    anna = install.client((await sign_in(install, username)).json()["token"])

    await site.put_setting(f"/users/{username}", ANNA | {"password": None} | change)

    assert (await anna.get(f"/api/triage/{site.id}/visits")).status_code == status


async def test_signing_out_revoking_and_expiry_end_a_token(install, site, username):
    await site.put_setting(f"/users/{username}", ANNA)
    session = install.client((await sign_in(install, username)).json()["token"])
    path = f"/api/admin/sites/{site.id}/tokens"
    made = (await site.api.post(path, json={"name": "HIS", "role": "nurse"})).json()
    assert (await install.client(made["token"]).get(f"/api/triage/{site.id}/visits")).status_code == 200
    soon = (datetime.now(UTC) + timedelta(seconds=4)).isoformat()
    brief = (await site.api.post(path, json={"name": "brief", "role": "nurse", "expires_at": soon})).json()

    await session.delete("/api/admin/session")
    await site.api.delete(f"{path}/{made['id']}")

    for client in (session, install.client(made["token"]), install.client(brief["token"])):

        async def refused(client=client):
            return (await client.get(f"/api/triage/{site.id}/visits")).status_code == 401

        await eventually(refused)
    listing = await site.api.get(path)
    assert [token["revoked"] for token in listing.json()["tokens"]] == [True, False]
    assert made["token"] not in listing.text


async def test_guessing_a_password_is_throttled_even_in_parallel(install, site, username):
    await site.put_setting(f"/users/{username}", ANNA)

    guesses = await asyncio.gather(*(sign_in(install, username, f"guess {number}") for number in range(9)))

    assert sorted(answer.status_code for answer in guesses) == [401] * 5 + [429] * 4
    assert all(int(answer.headers["retry-after"]) > 0 for answer in guesses if answer.status_code == 429)
    await site.put_setting(f"/users/{username}", ANNA)  # An admin's new password lets her in again.
    assert (await sign_in(install, username)).status_code == 200


async def test_two_sites_can_have_the_same_user_name(install, site, username):
    other = await install.new_site()
    for each in (site, other):
        await each.put_setting(f"/users/{username}", ANNA)

    assert (await sign_in(install, username)).json()["code"] == "site-required"
    assert [it["id"] for it in (await sign_in(install, username, site=other.id)).json()["sites"]] == [other.id]
