"""deploy/compose.yaml, as `docker-compose config` reads it."""

import asyncio
import json
import re
import shutil
import ssl
from pathlib import Path

import asyncpg
import httpx
import nats
import pytest
import yaml

from goldenhour import catalogue
from goldenhour_chassis.process import application
from tests.deploy.rehearsal import (
    Container,
    Rehearsal,
    assert_a_call_is_taken_and_the_centre_beats,
    assert_a_card_arrives,
    assert_patients_are_admitted_and_the_gateway_hears,
)
from tests.deploy.tools import image, output_of, tool
from tests.support.install import Site, goldenhour
from tests.support.outside import CHECKOUT
from tests.support.waiting import eventually

OURS = ("web", *catalogue.NAMES)


@pytest.fixture(scope="module")
async def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compose") / "deploy"
    shutil.copytree(CHECKOUT / "deploy", folder, ignore=shutil.ignore_patterns("provisioned", ".env"))
    done = await goldenhour("provision", "compose", folder / "provisioned", "--name", "localhost")
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="module")
async def services(folder):
    no_engine = {"HOME": str(folder), "DOCKER_HOST": f"unix://{folder}/none.sock"}
    rendered = await output_of(await tool("docker-compose"), "config", "--format", "json", cwd=folder, env=no_engine)
    return json.loads(rendered)["services"]


def container(name, service) -> Container:
    ours = image() if service["image"] == "goldenhour" else {"entrypoint": [], "env": {}}
    files = {}
    for mount in service.get("volumes", ()):
        if mount["type"] == "bind":
            source = Path(mount["source"])
            for file in source.iterdir() if source.is_dir() else [source]:
                files[str(mount["target"] / file.relative_to(source))] = file.read_text()
    entrypoint = [] if name == "postgres" else service.get("entrypoint") or ours["entrypoint"]
    folders = [mount["target"] for mount in service.get("volumes", ())] + ["/tmp"]
    return Container(
        name, entrypoint + service["command"], ours["env"] | service.get("environment", {}), files, folders
    )


def test_every_service_has_a_container_a_scrape_target_and_its_paths_in_the_proxy(folder, services):
    routes = dict(re.findall(r"reverse_proxy (/\S+)\* (\S+):8080", (folder / "compose/Caddyfile").read_text()))
    (job,) = yaml.safe_load((folder / "compose/prometheus.yml").read_text())["scrape_configs"]
    loaded = catalogue.load()

    assert {name: services[name]["command"] for name in catalogue.NAMES} == {n: ["run", n] for n in catalogue.NAMES}
    assert routes == {prefix: service.name for service in loaded for prefix in service.prefixes}
    assert [path for path in application(loaded).openapi()["paths"] if not path.startswith(tuple(routes))] == []
    assert sorted(job["static_configs"][0]["targets"]) == sorted(f"{name}:8080" for name in OURS)


def test_a_container_holds_no_secret_of_another_and_only_senders_and_doors_reach_outside(folder, services):
    secrets = json.loads((folder / "provisioned/secrets.json").read_text())

    def holders(secret):
        return {name for name, service in services.items() if secret in json.dumps(service)}

    assert holders(secrets["signing_key"]) == {"admin"}
    assert holders(secrets["secret_keys"]) == set(catalogue.WITH_DESTINATIONS)
    assert holders(secrets["postgres_password"]) == {"postgres", "roles"}
    assert holders(secrets["nats_password"]) == set()
    assert holders(services["triage"]["environment"]["GOLDENHOUR_TRIAGE_DATABASE_URL"].partition("@")[0]) == {"triage"}
    assert len(services["grafana"]["environment"]["GF_SECURITY_ADMIN_PASSWORD"]) > 30
    doors = {name for name, service in services.items() if service.get("ports")}
    assert doors == {"proxy", "monitor-reader", "bed-status"}
    outside = {name for name, service in services.items() if "outside" in service["networks"]}
    assert outside == doors | set(catalogue.CALLING_OUT)


def test_everything_that_is_mounted_exists(services):
    mounts = [mount for service in services.values() for mount in service.get("volumes", ())]
    assert [each["source"] for each in mounts if each["type"] == "bind" and not Path(each["source"]).exists()] == []


@pytest.mark.long
async def test_the_containers_commands_carry_a_card_to_the_hospital_with_tls_on_every_side(folder, services):
    absent = [("collector", 4318), ("grafana", 3000)]
    async with Rehearsal(services, absent=absent, programs=[await tool("caddy")]) as stage:
        each = {name: container(name, services[name]) for name in ("nats", "postgres", "roles", "proxy", *OURS)}
        await stage.start(each["nats"])
        await stage.start_postgres(each["postgres"], each["postgres"].env["POSTGRES_PASSWORD"])
        command, options = await stage.options(each["roles"])
        for _ in ("first start", "any later one"):
            await output_of(*command, **options)
        for name in ("proxy", *OURS):
            await stage.start(each[name])
        await stage.until_healthy(OURS)

        _, in_admin = await stage.options(each["admin"])
        await output_of(*image()["healthcheck"], **in_admin)
        token = (await output_of("goldenhour", "token", "--role", "owner", **in_admin)).strip()
        async with httpx.AsyncClient(
            base_url=stage.url("proxy", 8443, "https"),
            verify=ssl.create_default_context(cafile=folder / "provisioned/browsers-ca/ca.crt"),
            headers={"Authorization": f"Bearer {token}"},
            timeout=60,
            trust_env=False,
        ) as api:
            await assert_a_card_arrives(api)
            await assert_a_call_is_taken_and_the_centre_beats(api)
            await assert_patients_are_admitted_and_the_gateway_hears(api)
            await assert_a_subscriber_gets_a_card(api, stage.url("nats", 4222, "tls"), folder)
            assert "text/html" in (await api.get("/")).headers["content-type"]
            assert "/api/triage/{site}/cards/{card_id}" in (await api.get("/openapi.json")).json()["paths"]
            assert "goldenhour_outbox_unpublished{" not in (await api.get("/metrics")).text

            stage.processes["triage"].terminate()
            await eventually(lambda: stage.processes["triage"].poll() == 0, timeout=60)
            answer = await api.get("/api/triage/city/visits?q=Nowak")
            assert (answer.status_code, answer.json()["code"]) == (503, "service-unavailable")
            assert "Nowak" not in stage.log("proxy")
        assert "Violation" not in stage.log("nats")
        await assert_only_verified_tls_gets_in(in_admin["env"])


async def assert_a_subscriber_gets_a_card(api, url, folder):
    site = Site("subscribing", api)
    await site.put_setting("", {"name": "City Hospital"})
    issued = (await api.post(f"/api/admin/sites/{site.id}/subscriptions", json={"name": "HIS"})).json()
    card = await site.save_card()
    async with await nats.connect(
        url,
        user=issued["id"],
        password=issued["password"],
        inbox_prefix=issued["inbox_prefix"],
        tls=ssl.create_default_context(cafile=folder / "provisioned/servers-ca/ca.crt"),
        connect_timeout=20,
        allow_reconnect=False,
        max_reconnect_attempts=1,
    ) as client:
        events = await client.jetstream(prefix=issued["api_prefix"]).pull_subscribe_bind(issued["id"], issued["stream"])
        (event,) = await events.fetch(1, timeout=60)
    assert card["id"].encode() in event.data


async def assert_only_verified_tls_gets_in(env):
    database, bus = env["GOLDENHOUR_ADMIN_DATABASE_URL"], env["GOLDENHOUR_ADMIN_NATS_URL"]
    with pytest.raises(asyncpg.InvalidAuthorizationSpecificationError, match="no encryption"):
        await asyncpg.connect(database.replace("verify-full", "disable"))
    with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
        await asyncpg.connect(database.replace("localhost", "127.0.0.1"))

    errors = []

    async def note(error):
        errors.append(type(error))

    with pytest.raises((ssl.SSLError, nats.errors.Error)):
        connecting = nats.connect(bus, error_cb=note, allow_reconnect=False, max_reconnect_attempts=1)
        await asyncio.wait_for(connecting, 30)
    assert ssl.SSLCertVerificationError in errors
