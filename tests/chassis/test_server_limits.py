"""Limits and states of NATS and PostgreSQL that their clients do not handle by themselves."""

import asyncio
from contextlib import asynccontextmanager, closing

import asyncpg
import pytest
from pydantic import BaseModel

from goldenhour_chassis import bus as bus_module
from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.config import ConfigError
from goldenhour_chassis.database import OUTAGES, Database
from goldenhour_chassis.migrate import CHASSIS_MIGRATIONS, migrate


class Words(BaseModel):
    text: str


@pytest.fixture(scope="module")
async def config(servers):
    return await servers.new_config()


@pytest.fixture
async def sql(config):
    connection = await asyncpg.connect(config.database_url.get_secret_value())
    yield connection
    connection.terminate()


@asynccontextmanager
async def connected(bus):
    holding = asyncio.create_task(bus.hold_connection())
    try:
        yield await asyncio.wait_for(bus.client(), 30)
    finally:
        holding.cancel()
        await asyncio.wait([holding])


@pytest.fixture
def errors(monkeypatch):
    logged = []

    class Log:
        def error(self, event, **_):
            logged.append(event)

        debug = warning = staticmethod(lambda *_, **__: None)

    monkeypatch.setattr(bus_module, "log", Log())
    return logged


async def test_an_answer_too_large_for_nats_is_a_logged_failure_and_not_a_silence(config, errors):
    async def repeat(request, _):
        return Words(text=request.text * 2)

    bus = Bus("triage", config)
    bus.answer("repeat", Words, repeat)
    async with connected(bus) as client:
        await client.jetstream(timeout=30).account_info()  # `flush` can overtake the subscription.
        with pytest.raises(NoAnswer) as failure:
            await bus.ask("repeat", Words(text="x" * 600_000), Words, timeout=30)
        assert failure.value.__cause__ is None
        assert await bus.ask("repeat", Words(text="x"), Words, timeout=30) == Words(text="xx")
    assert errors == ["an answer is too large for NATS"]


async def test_a_nats_that_takes_less_than_our_largest_event_is_named(config, errors, monkeypatch):
    monkeypatch.setattr(bus_module, "NEEDED_PAYLOAD", 2**20 + 1)
    async with connected(Bus("triage", config)):
        assert "max_payload" in errors[0]


async def test_a_connection_that_cannot_write_is_not_kept(config, sql):
    name = await sql.fetchval("select current_database()")
    with closing(Database("triage", config)) as db:
        await db.open()
        await sql.execute(f"alter database {name} set default_transaction_read_only = on")
        try:
            with pytest.raises(OUTAGES):
                async with db.transaction() as tx:
                    await tx.execute("create temporary table cards ()")
        finally:
            await sql.execute(f"alter database {name} reset default_transaction_read_only")
        await db.execute("create temporary table cards ()")


async def test_nothing_is_made_where_a_pooler_drops_the_search_path(config, sql, monkeypatch):
    connect = asyncpg.connect
    monkeypatch.setattr(asyncpg, "connect", lambda url, **_: connect(url))
    with pytest.raises(ConfigError, match="search_path"):
        await migrate(config.database_url.get_secret_value(), "triage", {"chassis": CHASSIS_MIGRATIONS})
    assert not await sql.fetch("select from pg_tables where schemaname in ('public', 'triage')")
