"""Single sign-on against a real provider over TLS, emergency accounts and the second factor, at two replicas."""

import asyncio
import time
import uuid
from dataclasses import dataclass

import httpx
import pyotp
import pytest

from goldenhour_admin import passwords, publishing
from goldenhour_admin.routes import single_sign_on
from goldenhour_admin.service import SERVICE as ADMIN
from tests.support.openid_provider import CLIENT_SECRET, OpenIdProvider, openid_provider
from tests.support.recipients import Webhook
from tests.support.replicas import Replicas
from tests.support.waiting import eventually

PASSWORD = "correct horse battery"
RULES = (("ed", "nurse", "city"), ("desk", "reception", "city"), ("north", "ward", "north"))


def bearer(credential):
    return {"Authorization": f"Bearer {credential['token']}"}


def refusal(answer):
    return answer.status_code, answer.json().get("code")


@dataclass
class World:
    one: httpx.AsyncClient
    other: httpx.AsyncClient
    provider: OpenIdProvider
    sql: object

    async def save(self, body, headers=None):
        return await self.one.put("/sites/_/sign-in", json=body, headers=headers)

    async def put_user(self, site, name, role, **more):
        return await self.one.put(f"/sites/{site}/users/{name}", json={"roles": [role], "family_name": "Local", **more})

    async def add_user(self, site, role):
        answer = await self.put_user(site, f"u{uuid.uuid4().hex[:8]}", role, password=PASSWORD)
        return answer.raise_for_status().json()

    async def by_password(self, user, path="", **more):
        return await self.other.post(
            f"/session{path}", json={"username": user["username"], "password": PASSWORD, **more}
        )

    async def trip(self, subject):
        departure = (await self.one.post("/session/sso/start")).raise_for_status().json()
        async with self.provider.browser() as browser:
            return {"ticket": departure["ticket"], **await self.provider.visit(browser, departure["url"], subject)}

    async def by_provider(self, subject, **claims):
        """Begins at one replica and ends at the other."""
        self.provider.knows(subject, **claims)
        return await self.other.post("/session/sso", json=await self.trip(subject))

    async def session(self, subject, **claims):
        (session,) = (await self.by_provider(subject, **claims)).raise_for_status().json()["sessions"]
        return session

    async def still_in(self, session):
        return (await self.one.get("/sites", headers=bearer(session))).is_success

    async def stored(self):
        """Every row of admin's, the audit trail and the outbox among them."""
        tables = await self.sql.fetch("select tablename from pg_tables where schemaname = 'admin'")
        return "".join(
            [str(row[0]) for (name,) in tables for row in await self.sql.fetch(f"select t::text from {name} t")]
        )


@pytest.fixture(scope="module")
async def running(servers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("provider")
    async with (
        Replicas(await servers.new_config()) as replicas,
        openid_provider(folder, "https://goldenhour.test/", tls=True) as provider,
    ):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(publishing, "CONFIRM_SECONDS", 0.01)  # No other service runs here.
            patch.setattr(passwords, "_hasher", passwords.PasswordHasher(1, 8, 1))
            clients = [replicas.client(await replicas.start(ADMIN)) for _ in range(2)]
            for client in clients:
                client.base_url = "http://test/api/admin"
            for site in ("city", "north"):
                (await clients[0].put(f"/sites/{site}", json={"name": site, "language": "en"})).raise_for_status()
            yield World(*clients, provider, await replicas.sql("admin"))


@pytest.fixture
async def world(running):
    running.provider.change(down=False, token_status=None)
    (await running.save(running.provider.settings(*RULES))).raise_for_status()
    return running


async def test_roles_follow_her_groups_at_each_sign_in_and_none_means_no_entry(world):
    first = await world.session("s1", groups=["ed", "golf"], given_name="Anna Maria", family_name="Wrona")
    assert (first["site"], first["user"]["roles"], first["user"]["given_names"]) == (
        "city",
        ["nurse"],
        ["Anna", "Maria"],
    )
    assert first["hand_in"]

    both = (await world.by_provider("s1", groups=["desk", "north"], family_name="Sowa")).json()["sessions"]
    assert [(each["site"], each["user"]["roles"]) for each in both] == [("city", ["reception"]), ("north", ["ward"])]
    assert (both[0]["user"]["id"], both[0]["user"]["family_name"]) == (first["user"]["id"], "Sowa")
    for each in both:
        trail = (await world.one.post(f"/sites/{each['site']}/audit/search", json={"kind": "sign-in"})).json()[
            "entries"
        ]
        assert f"user:{each['user']['id']}" in [entry["actor"]["id"] for entry in trail]
    overflow = {"_claim_names": {"groups": "far"}, "_claim_sources": {"far": {"endpoint": world.provider.issuer}}}
    assert refusal(await world.by_provider("s1", **overflow)) == (403, "sso-groups-elsewhere")
    assert await world.still_in(first)

    assert refusal(await world.by_provider("s1", groups=["golf"])) == (403, "sso-no-group")
    assert [await world.still_in(each) for each in (first, *both)] == [False] * 3
    stranger = await world.by_provider("s2", preferred_username="stranger")
    assert "no claim `groups`" in stranger.json()["detail"]
    assert await world.sql.fetchval("select count(*) from identities where subject = 's2'") == 0


async def test_a_name_takes_over_no_account_and_hers_has_no_password(world):
    local = await world.add_user("north", "admin")
    hers = (await world.session("s3", groups=["north"], preferred_username=local["username"]))["user"]
    twin = (await world.session("s4", groups=["north"], preferred_username=local["username"]))["user"]
    assert [hers["username"], twin["username"]] == [f"{local['username']}-2", f"{local['username']}-3"]
    assert (await world.by_password(local)).json()["user"]["roles"] == ["admin"]

    assert refusal(await world.by_password(hers, password="!")) == (401, "wrong-credentials")
    assert refusal(await world.put_user("north", hers["username"], "ward", password=PASSWORD)) == (409, "sso-account")
    file = (await world.one.get("/sites/north/export")).json()
    assert hers["username"] not in file["users"]
    file["users"] = {hers["username"]: file["users"][local["username"]]}
    assert refusal(await world.one.post("/sites/north/import", json=file)) == (422, "sso-account")
    await world.put_user("north", hers["username"], "ward", disabled=True)
    assert refusal(await world.by_provider("s3", groups=["north"])) == (403, "account-disabled")


async def test_an_answer_serves_once_and_only_where_it_was_begun_and_no_secret_is_kept(world, monkeypatch, capfd):
    world.provider.knows("s5", groups=["ed"])
    hers, another = await world.trip("s5"), await world.trip("s5")
    for wrong in ({"ticket": another["ticket"]}, {"ticket": "żaden"}, {"iss": None}, {"code": another["code"]}):
        assert refusal(await world.one.post("/session/sso", json=hers | wrong)) == (401, "sso-expired"), wrong
    assert refusal(await world.one.post("/session/sso", json=hers | {"error": "access_denied"})) == (401, "sso-denied")
    with monkeypatch.context() as patch:
        patch.setattr(single_sign_on, "TICKET_SECONDS", 0)
        assert refusal(await world.one.post("/session/sso", json=hers)) == (401, "sso-expired")
    (session,) = (await world.one.post("/session/sso", json=hers)).json()["sessions"]
    assert refusal(await world.other.post("/session/sso", json=hers)) == (401, "sso-expired")

    logged = capfd.readouterr().err
    assert "single sign-on failed" in logged
    everything = logged + await world.stored() + (await world.one.get("/sites/_/sign-in")).text
    assert world.provider.issuer in everything
    for secret in (hers["code"], hers["state"], hers["ticket"], session["token"], CLIENT_SECRET[-12:], "eyJhbGci"):
        assert secret not in everything


async def test_a_new_key_holds_at_once_and_groups_may_be_in_the_token(world):
    before = await world.session("s6", groups=["ed"])
    world.provider.change(key="second", claims_in_token=True)
    assert (await world.session("s6", groups=["ed"], family_name="Kos"))["user"]["id"] == before["user"]["id"]


async def test_her_pin_needs_a_fresh_sign_in_and_serves_for_a_shift(world):
    earlier, session = [await world.session("s7", groups=["ed"]) for _ in range(2)]
    pin = {"pin": "481592"}
    assert refusal(await world.one.post("/session/pin", json=pin, headers=bearer(earlier))) == (403, "sso-again")
    device = (await world.one.post("/session/pin", json=pin, headers=bearer(session))).json()

    async def unlock():
        return await world.other.post("/session/unlock", json=pin, headers=bearer(device))

    world.provider.change(down=True)
    assert (await unlock()).status_code == 200
    await world.sql.execute("update identities set signed_in_at = now() - interval '13 hours'")
    assert refusal(await unlock()) == (403, "sso-again")
    assert refusal(await world.one.post("/session/pin", json=pin, headers=bearer(session))) == (403, "sso-again")
    world.provider.change(down=False)
    await world.session("s7", groups=["ed"])
    assert (await unlock()).status_code == 200


async def test_wrong_settings_name_their_field_and_change_nothing(world):
    good, before = world.provider.settings, (await world.one.get("/sites/_/sign-in")).json()
    for body, code, field in (
        (good(*RULES) | {"client_secret": "wrong"}, "sso-client-refused", "client_secret"),
        (good(*RULES, client_id="another") | {"client_secret": None}, "missing", "client_secret"),
        (good(*RULES, issuer=f"{world.provider.issuer}/"), "sso-misfit", "provider.issuer"),
        (good(*RULES, issuer=f"{world.provider.issuer}/realm"), "sso-misfit", "provider.issuer"),
        (good(*RULES, ca_certificate=""), "sso-unreachable", "provider.issuer"),
        (good(*RULES, ca_certificate="text"), "not-a-certificate", "provider.ca_certificate"),
        (good(*RULES, redirect_uri="http://goldenhour.test/"), "sso-address", "provider.redirect_uri"),
        (good(("ed", "nurse", "nowhere")), "site-unknown", "provider.rules.0.site"),
        ({"require_single_sign_on": True}, "sso-off", "require_single_sign_on"),
        ({"emergency_accounts": [str(uuid.uuid4())]}, "user-unknown", "emergency_accounts"),
    ):
        answer = await world.save(body)
        assert (*refusal(answer), answer.json()["field"]) == (422, code, field)
    for status in (200, 302, 403, 404):
        world.provider.change(token_status=status)
        assert refusal(await world.save(good(*RULES))) == (422, "sso-misfit"), status
    world.provider.change(token_status=None)
    assert (await world.one.get("/sites/_/sign-in")).json() == before

    at_site, everywhere = [
        bearer((await world.by_password(await world.add_user(site, "admin"))).json()) for site in ("city", "_")
    ]
    assert refusal(await world.one.put("/sites/city/sign-in", json={}, headers=at_site)) == (403, "other-site")
    assert refusal(await world.save(good(("it", "owner", "_")), everywhere)) == (403, "owner-only")
    (await world.save(good(RULES[0]), everywhere)).raise_for_status()
    change = (await world.one.get("/sites/_/history?kind=sign-in")).json()["entries"][0]
    assert [(each["field"], each["after"]) for each in change["fields"]] == [("rules", ["ed: city/nurse"])]


async def test_only_an_emergency_account_gets_past_a_required_provider_and_a_person_is_told(world):
    keeper, nurse = await world.add_user("_", "admin"), await world.add_user("city", "nurse")
    pin = {"pin": "481592"}
    session = (await world.by_password(nurse)).json()
    device = (await world.one.post("/session/pin", json=pin | {"password": PASSWORD}, headers=bearer(session))).json()
    required = world.provider.settings(*RULES) | {"require_single_sign_on": True}
    for accounts in ([], [nurse["id"]]):
        assert refusal(await world.save(required | {"emergency_accounts": accounts})) == (
            409,
            "emergency-account-needed",
        )
    (await world.save(required | {"emergency_accounts": [keeper["id"]]})).raise_for_status()
    for role, disabled in (("admin", True), ("nurse", False)):
        answer = await world.put_user("_", keeper["username"], role, disabled=disabled)
        assert refusal(answer) == (409, "emergency-account-needed")

    world.provider.change(down=True)
    assert refusal(await world.one.post("/session/sso/start")) == (424, "sso-unreachable")
    assert refusal(await world.by_password(nurse)) == (403, "sso-required")
    assert refusal(await world.by_password(nurse, "/second-factor")) == (403, "sso-required")
    assert refusal(await world.one.post("/session/unlock", json=pin, headers=bearer(device))) == (403, "sso-required")
    async with Webhook() as hook:
        (await world.one.put("/sites/city/alert-settings", json={"webhook_url": hook.url})).raise_for_status()
        session = (await world.by_password(keeper)).raise_for_status().json()
        await eventually(lambda: hook.got)
        await world.one.put("/sites/city/alert-settings", json={"webhook_url": ""})
    assert hook.got[0]["title"] == f"Goldenhour, city: emergency account {keeper['username']} signed in"
    entry = (await world.one.post("/sites/city/audit/search", json={"kind": "sign-in"})).json()["entries"][0]
    assert entry["about"]["emergency_account"] == keeper["username"]

    (await world.save({"provider": required["provider"]}, bearer(session))).raise_for_status()
    assert (await world.by_password(nurse)).status_code == 200


async def enrol(world, user):
    begun = (await world.by_password(user, "/second-factor")).raise_for_status().json()
    app = pyotp.parse_uri(begun["uri"])
    first = app.now()
    return app, first, (await world.by_password(user, "/second-factor/confirm", code=first)).raise_for_status().json()


async def test_no_code_is_accepted_twice_and_guesses_are_limited(world):
    user = await world.add_user("city", "admin")
    await world.by_password(user, "/second-factor")
    assert refusal(await world.by_password(user, "/second-factor/confirm", code="abc")) == (401, "wrong-code")
    lost, login = {"Goldenhour-Device": str(uuid.uuid4())}, {"username": user["username"], "password": PASSWORD}
    (await world.one.post("/session", json=login, headers=lost)).raise_for_status()
    latest = (await world.one.get("/sites/city/devices")).json()["devices"][0]
    (await world.one.delete(f"/sites/city/devices/{latest['id']}")).raise_for_status()
    code = pyotp.TOTP((await world.by_password(user, "/second-factor")).json()["secret"]).now()
    answer = await world.one.post("/session/second-factor/confirm", json=login | {"code": code}, headers=lost)
    assert refusal(answer) == (401, "device-revoked")
    before = (await world.by_password(user)).raise_for_status().json()
    app, first, confirmed = await enrol(world, user)
    assert [await world.still_in(each) for each in (before, confirmed["session"])] == [False, True]
    assert refusal(await world.by_password(user)) == (401, "code-required")
    assert refusal(await world.by_password(user, "/second-factor")) == (409, "second-factor-exists")
    assert refusal(await world.by_password(user, "/second-factor/confirm", code=first)) == (401, "wrong-code")
    assert refusal(await world.by_password(user, code=first)) == (401, "wrong-code")

    recovery = confirmed["recovery_codes"]
    for code in (app.at(int(time.time()) + 30), recovery[0].upper()):
        body = {"username": user["username"], "password": PASSWORD, "code": code}
        answers = await asyncio.gather(*(each.post("/session", json=body) for each in (world.one, world.other)))
        assert sorted(answer.status_code for answer in answers) == [200, 401]
    stored = await world.stored()
    assert not any(secret in stored for secret in (app.secret, recovery[1], recovery[1].replace("-", "")))

    answer = await world.one.post("/session", json=login | {"code": recovery[1]}, headers=lost)
    assert refusal(answer) == (401, "device-revoked")
    (await world.by_password(user, code=recovery[1])).raise_for_status()
    guesses = [(await world.by_password(user, code="no")).status_code for _ in range(5)]
    assert (guesses, refusal(await world.by_password(user, code=recovery[2]))) == (
        [401] * 5,
        (429, "too-many-attempts"),
    )


async def test_it_can_be_required_of_administrators_and_only_an_owner_resets_it(world):
    admin, nurse = await world.add_user("city", "admin"), await world.add_user("city", "nurse")
    (await world.save({"require_second_factor": True})).raise_for_status()
    assert (await world.by_password(nurse)).status_code == 200
    assert refusal(await world.by_password(admin)) == (403, "second-factor-needed")
    session = (await enrol(world, admin))[2]["session"]
    assert (await world.put_user("city", admin["username"], "admin", title="Dr")).json()["second_factor"]

    path = f"/sites/city/users/{admin['username']}/second-factor"
    assert refusal(await world.one.delete(path, headers=bearer(session))) == (403, "owner-only")
    (await world.one.delete(path)).raise_for_status()
    assert not await world.still_in(session)
    assert refusal(await world.by_password(admin)) == (403, "second-factor-needed")
    assert refusal(await world.one.delete(path)) == (409, "no-second-factor")
