"""Today's code opens what each release stored, on the server and on a tablet."""

import asyncio
import json
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import asyncpg
import httpx
import jwt
import pytest
from playwright.async_api import expect

from goldenhour import catalogue
from goldenhour.front_door.address import listen
from goldenhour.front_door.http_server import serving
from goldenhour.front_door.web_app import WebApp
from goldenhour.offline_tokens import sign_token
from goldenhour_chassis import tokens
from goldenhour_chassis.process import Process
from goldenhour_chassis.stored_format import FORMAT
from goldenhour_sandbox.hospital import CHANNELS
from tests.support.browser import chromium, require_built_web_app
from tests.support.install import Site
from tests.support.tablet import PASSWORD
from tests.support.waiting import eventually
from tests.upgrades import fixture
from tests.upgrades.records import PIN
from tests.upgrades.tablets import WRITE, cut_off, items_of, open_tablet

MAY_BE_EMPTY = {
    "admin.alert_notices": "a notice needs a mail server or a webhook, and none is simulated here",
    "resend_backlog": "it has rows only for the moments in which a resend is being queued",
}
"""By table, or by schema and table. The chassis's tables are the same in each service, so one service may fill them."""

MAY_SHRINK = {
    "inbox": "applied events leave",
    "outbox": "events leave once every consumer has them",
    "pins": "expired ones are removed",
    "sign_in_attempts": "they count for an hour",
    "export_events": "subscribers' events are kept for some days only",
    "jobs": "a job leaves with its PDF",
    "replicas": "the release's processes are gone",
}


@dataclass
class Opened:
    folder: Path
    about: dict[str, Any]
    outside: fixture.Outside
    database: asyncpg.Connection
    counts: dict[str, int]
    """Of the release's rows, before today's code saw them."""
    migrations: set[str]
    url: str
    api: httpx.AsyncClient

    def renewed(self, token: str) -> str:
        """The release's own claims, as if its days had not run out."""
        claims = jwt.decode(token, options={"verify_signature": False}) | {"exp": int(time.time()) + 3600}
        key = tokens.key_bytes(self.about["keys"]["signing_key"], "signing_key")
        return jwt.encode(claims, tokens.Ed25519PrivateKey.from_private_bytes(key), algorithm="EdDSA")


async def migrations_in(database: asyncpg.Connection) -> set[str]:
    schemas = await database.fetch("select schemaname from pg_tables where tablename = 'migrations'")
    query = " union ".join(f"select name from {schema}.migrations" for (schema,) in schemas)
    return {name for (name,) in await database.fetch(query)}


@pytest.fixture(scope="module", params=sorted(fixture.RELEASES.iterdir()), ids=lambda folder: folder.name)
async def opened(request, servers, tmp_path_factory):
    folder, scratch = request.param, tmp_path_factory.mktemp("outside")
    about = json.loads((folder / fixture.ABOUT).read_text())
    for name in (fixture.CENTRAL, fixture.GATEWAY):
        (scratch / name.removesuffix(".xz")).write_text(fixture.unpack(folder / name))
    config = await servers.new_config(**about["keys"])
    async with AsyncExitStack() as stack:
        outside = await stack.enter_async_context(fixture.outside(scratch))
        database = await asyncpg.connect(config.database_url.get_secret_value())
        stack.callback(database.terminate)
        await database.execute(outside.moved_here(fixture.unpack(folder / fixture.DUMP), about["addresses"]))
        counts, migrations = await fixture.row_counts(database), await migrations_in(database)

        process = await stack.enter_async_context(Process(catalogue.load(), config).running())
        await asyncio.wait_for(process.ready(), 120)
        listener = listen("127.0.0.1", 0)
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        await stack.enter_async_context(serving(WebApp(process.app), listener))
        stack.callback(process.end_streams)
        owner = {"Authorization": f"Bearer {sign_token(about['keys']['signing_key'], 'owner', None, 'Test')}"}
        api = httpx.AsyncClient(transport=httpx.ASGITransport(process.app), base_url=url, headers=owner)
        yield Opened(folder, about, outside, database, counts, migrations, url, await stack.enter_async_context(api))


async def test_the_fixture_has_every_kind_of_record(opened):
    filled = {table.partition(".")[2] for table, count in opened.counts.items() if count}
    everywhere = {table.partition(".")[2] for table in opened.counts if table.startswith("his_exporter.")}
    empty = {
        name if name in everywhere else table
        for table, count in opened.counts.items()
        if not count and not ((name := table.partition(".")[2]) in everywhere and name in filled)
    }
    assert empty - MAY_BE_EMPTY.keys() == set()


async def test_a_release_with_new_migrations_has_a_new_format(opened):
    today = await migrations_in(opened.database)
    assert opened.migrations <= today
    assert opened.about["format"] + (today != opened.migrations) <= FORMAT


async def test_what_was_on_its_way_arrives_by_the_stored_secrets(opened):
    async def delivered():
        for path in list(waiting):
            assert (await fixture.ask(opened.api, path))["state"] == "delivered", path
            waiting.remove(path)
        return True

    waiting = list(opened.about["waiting_deliveries"])
    assert {path.split("/")[3] for path in waiting} >= {
        "his-exporter",
        "warehouse-exporter",
        "ems-sync",
        "hislive-sync",
    }
    await eventually(delivered, 120, every=0.2)
    for channel in CHANNELS:
        arrivals = await opened.outside.hospital.wait_for(channel, len(opened.about["unsent_cards"]), 120)
        # The warehouse is pseudonymised, so it gets no PDF, which the simulator remarks on.
        expected = ["ksm_pdf must not be empty"] if channel == "warehouse" else []
        assert [arrival.problems for arrival in arrivals] == [expected] * len(arrivals), channel
    for card in opened.about["unsent_cards"]:
        await opened.outside.hospital.wait_for_card("rest", card)
    assert opened.outside.gateway.stored
    assert opened.outside.gateway.refusals == []


async def test_every_released_answer_is_contained_in_todays_and_no_row_is_lost(opened):
    stored = opened.outside.moved_here(fixture.unpack(opened.folder / fixture.ANSWERS), opened.about["addresses"])
    faults = []
    for request, released in json.loads(stored).items():
        faults += fixture.missing(released, await fixture.ask(opened.api, request), f"{request} ")
    assert not faults, "\n".join(faults)

    today = await fixture.row_counts(opened.database)
    shrunk = {table for table, count in opened.counts.items() if today.get(table, 0) < count}
    assert {table for table in shrunk if not {table, table.partition(".")[2]} & MAY_SHRINK.keys()} == set()
    grown = {table for table in today if table.endswith(".set_aside") and today[table] > opened.counts.get(table, 0)}
    assert grown == set()


async def test_passwords_pins_tokens_and_revocations_hold(opened):
    async def status(name, method, path, **options):
        token = opened.about["credentials"][name]
        headers = {"Authorization": f"Bearer {opened.renewed(token) if name == 'pin' else token}"}
        return (await opened.api.request(method, path, headers=headers, **options)).status_code

    assert await status("api", "GET", "/api/triage/city/visits") == 200
    assert await status("revoked", "GET", "/api/triage/city/visits") == 401
    assert await status("pin", "POST", "/api/admin/session/unlock", json={"pin": PIN}) == 200
    signing_in = {"username": "anna-nurse-city", "password": PASSWORD}
    assert (await opened.api.post("/api/admin/session", json=signing_in)).status_code == 200


async def test_todays_app_shows_and_sends_what_the_released_one_queued(opened):
    require_built_web_app()
    outbox = json.loads((opened.folder / fixture.OUTBOX).read_text())
    items = items_of(outbox)
    assert [item["kind"] for item in items] == ["card", "card", "crew-tap", "crew-emergency", "medical-record"]
    for item in items:
        item["credential"] = opened.renewed(item["credential"])
        item.pop("claimedAt", None)

    async with chromium() as browser:
        # A colleague, so that each goes with the token that the released app stored beside it.
        tablet = await open_tablet(browser, opened.url, Site("city", opened.api), "piotr-nurse-city")
        page, errors = tablet.page, []
        page.on("pageerror", lambda error: errors.append(error))
        await page.goto(f"{opened.url}/healthz")
        await page.evaluate(WRITE, outbox)
        await cut_off(tablet)
        await page.goto(f"{opened.url}/#/unsent")
        await tablet.sees("Unsent statuses and records: 3")
        await tablet.sign_in()
        await tablet.sees("Nowak")
        await page.unroute_all()
        await page.evaluate("dispatchEvent(new Event('online'))")
        await expect(page.locator(".device-bars").get_by_text("Unsent")).to_have_count(0)
    assert errors == []

    first, corrected, tap, emergency, record = (item["request"] for item in items)
    for request, path in (
        (first, f"{first['url']}/revisions/1"),
        (corrected, corrected["url"]),
        (record, record["url"]),
    ):
        assert list(fixture.missing(as_stored(request), as_stored(await fixture.ask(opened.api, path)))) == []
    assert (await fixture.ask(opened.api, corrected["url"]))["clinician"]["family_name"] == "Wrona"
    crew = await fixture.ask(opened.api, "/api/dispatch/region/crews/K1")
    call = await fixture.ask(opened.api, f"/api/dispatch/region/calls/{crew['call_id']}")
    assert to_the_second(call["assignments"][0]["times"]["set_out"]) == to_the_second(json.loads(tap["body"])["at"])
    assert to_the_second(crew["emergency_since"]) == to_the_second(json.loads(emergency["body"])["at"])


def to_the_second(moment: str) -> str:
    return moment[:19]


def as_stored(record: dict[str, Any]) -> dict[str, Any]:
    """A request's body, or a stored record. The server writes a time's fraction in its own way."""
    record = json.loads(record["body"]) if "method" in record else record
    return {name: to_the_second(it) if name.endswith("_at") and it else it for name, it in record.items()}


def test_a_lost_field_item_or_value_is_noticed():
    released = {"cards": [{"level": 1, "void": False}, {"level": 2}], "pain": None}
    assert not list(
        fixture.missing(released, {"cards": [{"level": 1, "void": False, "new": 1}, {}, {"level": 2}], "pain": None})
    )
    for today in (
        {"cards": released["cards"]},
        released | {"pain": 0},
        released | {"cards": released["cards"][:1]},
        released | {"cards": released["cards"][::-1]},
        released | {"cards": [{"level": 1, "void": 0}, {"level": 2}]},
    ):
        assert list(fixture.missing(released, today))
