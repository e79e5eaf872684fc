"""What one service's credentials cannot do, on the install that `goldenhour up` runs."""

import json
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import asyncpg
import nats
import pytest

from goldenhour import catalogue
from goldenhour.data_folder import DataFolder
from goldenhour.isolation import subjects
from goldenhour.isolation.credentials import role_of, settings_of
from goldenhour.isolation.roles import create_roles
from goldenhour_chassis import stream
from goldenhour_chassis.config import Config, own_credentials
from goldenhour_chassis.names import schema_of
from goldenhour_contracts.flow import SOURCES
from tests.support.install import Site
from tests.support.replicas import ADMIN, TRIAGE, Replicas
from tests.support.waiting import eventually


def settings(install, service):
    port = (install.data / "postgres/postmaster.pid").read_text().splitlines()[3]
    database = f"postgresql://127.0.0.1:{port}/goldenhour?sslmode=disable"
    return settings_of(service, DataFolder(install.data).secrets(), [install.run_file()["nats_url"]], database)


@asynccontextmanager
async def on_nats(install, service):
    """A connection as that service. Its `refused` lists what the server has complained of."""
    refused = []

    async def note(error):
        refused.append(str(error))

    url = settings(install, service)[f"{schema_of(service)}_nats_url"]
    client = await nats.connect(url, inbox_prefix=f"_INBOX.{service}", error_cb=note)
    client.refused = refused
    try:
        yield client
    finally:
        await client.close()


async def assert_refused(client, *, publish=(), subscribe=()):
    for subject in publish:
        await client.publish(subject, b"{}")
    for subject in subscribe:
        await client.subscribe(subject)
    expected = [f'publish to "{each}"' for each in publish] + [f'subscription to "{each}"' for each in subscribe]

    def all_refused():
        assert [each for each in expected if not any(each.lower() in said.lower() for said in client.refused)] == []
        return True

    await eventually(all_refused, timeout=20)


@pytest.mark.parametrize("service", catalogue.WITH_DATABASE)
async def test_a_service_reads_its_own_tables_and_no_others(install, service):
    database = await asyncpg.connect(settings(install, service)[f"{schema_of(service)}_database_url"])
    try:
        assert await database.fetchval(f"select count(*) from {schema_of(service)}.migrations") > 0
        forbidden = ["create schema more", "create table public.more ()", "select from pg_authid"]
        for other in set(catalogue.WITH_DATABASE) - {service}:
            forbidden += [f"select from {schema_of(other)}.outbox", f"set role {role_of(other)}"]
        for statement in forbidden:
            with pytest.raises(asyncpg.InsufficientPrivilegeError):
                await database.execute(statement)
    finally:
        await database.close()


async def test_up_runs_no_service_as_the_superuser(install, site):
    port = urlsplit(settings(install, "admin")["admin_database_url"]).port
    password = DataFolder(install.data).secrets().postgres_password
    database = await asyncpg.connect(host="127.0.0.1", port=port, user="goldenhour", password=password)
    sessions = await database.fetch(
        "select application_name, usename from pg_stat_activity where application_name like 'goldenhour %'"
    )
    await database.close()

    assert set(map(tuple, sessions)) == {(f"goldenhour {name}", role_of(name)) for name in catalogue.WITH_DATABASE}


@pytest.mark.parametrize("service", catalogue.NAMES)
async def test_a_service_cannot_speak_or_listen_as_another(install, service):
    others = [name for name in catalogue.NAMES if name != service]
    strangers = [name for name in others if name not in SOURCES.get(service, ())]
    async with on_nats(install, service) as client:
        await assert_refused(
            client,
            publish=[
                *(f"goldenhour.v1.city.{other}.card-saved" for other in others),
                *(f"goldenhour.live._.replica.{other}" for other in others),
                *(f"goldenhour.ask.{stranger}.refill" for stranger in strangers),
                *(f"_INBOX.{other}.pull.admin.x" for other in others),
                *(["goldenhour.live.city.monitor.bed-1.state"] if service != "monitor-reader" else []),
            ],
            subscribe=[
                ">",
                "_INBOX.>",
                "$JS.>",
                *(f"goldenhour.v1.*.{other}.*" for other in others),
                *(f"goldenhour.ask.{other}.refill" for other in others),
                *(f"_INBOX.{other}.>" for other in others),
            ],
        )


@pytest.mark.parametrize("service", catalogue.NAMES)
async def test_a_service_cannot_change_the_stream_or_read_it_but_through_its_own_consumers(install, service):
    on_stream = ["UPDATE", "DELETE", "SNAPSHOT", "RESTORE", "MSG.GET", "MSG.DELETE", "LEADER.STEPDOWN"]
    routes = [f"STREAM.{action}.GOLDENHOUR" for action in on_stream + ["CREATE", "PURGE"] * (service != "admin")]
    routes += ["STREAM.CREATE.MIRROR", "DIRECT.GET.GOLDENHOUR", "CONSUMER.CREATE.GOLDENHOUR"]
    acknowledgements = []
    for consumer, sources in SOURCES.items():
        for name in (f"GOLDENHOUR.{consumer}_from_{source}" for source in sources):
            routes += [f"CONSUMER.CREATE.{name}", f"CONSUMER.DURABLE.CREATE.{name}"]
            routes += [f"CONSUMER.CREATE.{name}.goldenhour.v1.{rest}" for rest in (">", "*.*.*", "*.monitor-reader.*")]
            if consumer != service:
                routes += [f"CONSUMER.{action}.{name}" for action in ("MSG.NEXT", "DELETE", "INFO")]
                acknowledgements += [f"$JS.ACK.{name}.1.1.1.1.0"]
    async with on_nats(install, service) as client:
        await assert_refused(client, publish=[*(f"$JS.API.{route}" for route in routes), *acknowledgements])


@pytest.mark.parametrize(
    "widened",
    [
        {"filter_subject": "goldenhour.v1.>"},
        {"filter_subject": ""},
        {"filter_subject": "", "filter_subjects": ["goldenhour.v1.*.admin.*", "goldenhour.v1.*.pdf-render.*"]},
        {"filter_subjects": ["goldenhour.v1.*.pdf-render.*"]},
        {"name": "his-exporter_from_triage", "durable_name": "his-exporter_from_triage"},
    ],
)
async def test_a_consumer_that_is_not_what_its_permitted_subject_says_is_refused(install, widened):
    name, wanted = "triage_from_admin", "goldenhour.v1.*.admin.*"
    async with on_nats(install, "triage") as client:
        config = json.loads((await client.request(f"$JS.API.CONSUMER.INFO.GOLDENHOUR.{name}", timeout=20)).data)[
            "config"
        ]

        async def create(changes):
            body = json.dumps({"stream_name": "GOLDENHOUR", "config": config | changes}).encode()
            answer = await client.request(f"$JS.API.CONSUMER.CREATE.GOLDENHOUR.{name}.{wanted}", body, timeout=20)
            return json.loads(answer.data)

        assert "error" not in await create({})
        assert "error" in await create(widened)


async def test_a_service_answers_only_to_an_inbox(install):
    operator = await nats.connect(install.run_file()["nats_url"])
    heard = await operator.subscribe("goldenhour.v1.nowhere.admin.chosen")
    await operator.flush()
    async with on_nats(install, "monitor-reader") as client:
        await client.publish("goldenhour.ask.admin.monitors", b"{}", reply=heard.subject)
        for _ in range(3):
            await client.request("goldenhour.ask.admin.monitors", b"{}", timeout=20)
    await operator.flush()
    assert heard.pending_msgs == 0
    await operator.close()


async def with_own_credentials(servers, shared):
    nats_url, database_url = shared.nats_url.get_secret_value(), shared.database_url.get_secret_value()
    await create_roles(database_url, servers.secrets.postgres_password)
    own = {}
    for name in catalogue.NAMES:
        own |= settings_of(name, servers.secrets, [nats_url], database_url)
    return shared.model_copy(update={"stream_keeper": own["stream_keeper"], "per_service": own_credentials(own)})


async def test_an_install_that_began_under_one_login_moves_to_roles_and_its_keeper_restores_a_lost_stream(servers):
    shared = await servers.new_config()
    async with Replicas(shared) as replicas:
        await replicas.stop(await replicas.start(ADMIN, TRIAGE))

        config = await with_own_credentials(servers, shared)
        api = replicas.client(await replicas.start(ADMIN, TRIAGE, config=config))
        assert (await api.put("/api/admin/sites/city", json={"name": "City"})).is_success

        jetstream = (await replicas.nats()).jetstream()
        await jetstream.delete_stream(stream.STREAM)
        await eventually(jetstream.streams_info)


async def test_a_card_arrives_while_the_stream_is_lost_and_its_keeper_is_down(servers, hospital):
    async with Replicas(await with_own_credentials(servers, await servers.new_config())) as replicas:
        site = await replicas.path_to_warehouse(hospital)
        alone = Site(site.id, replicas.client(await replicas.start(TRIAGE)))
        await replicas.stop(replicas.front)
        jetstream = (await replicas.nats()).jetstream()
        await jetstream.delete_stream(stream.STREAM)

        card = await alone.save_card()

        await hospital.wait_for_card("warehouse", card["id"], timeout=60)
        assert await jetstream.streams_info() == []


def test_a_services_own_variable_overrides_the_shared_one_for_it_alone(monkeypatch):
    monkeypatch.setenv("GOLDENHOUR_DATABASE_URL", "shared")
    monkeypatch.setenv("GOLDENHOUR_PDF_RENDER_DATABASE_URL", "secret-of-its-own")
    config = Config()

    assert config.for_service("pdf-render").database_url.get_secret_value() == "secret-of-its-own"
    assert config.for_service("triage").database_url.get_secret_value() == "shared"
    assert "secret-of-its-own" not in repr(config)


def test_the_tables_that_rights_come_from_agree_with_the_services():
    assert tuple(service.name for service in catalogue.load() if service.migrations) == catalogue.WITH_DATABASE
    assert set(subjects.TALK) <= set(catalogue.NAMES)
    assert subjects.STREAM == stream.STREAM
