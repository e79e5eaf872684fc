"""An idle service polls less and keeps one connection, and neither makes it miss or hold up work."""

import asyncio

import asyncpg
import pytest

from goldenhour_chassis import solitude, turns
from goldenhour_chassis.array_types import ARRAYS
from goldenhour_chassis.solitude import Solitude
from goldenhour_chassis.turns import Turns
from tests.support.replicas import TRIAGE
from tests.support.waiting import eventually


@pytest.fixture
def alone(monkeypatch):
    monkeypatch.setattr(solitude, "LULL_SECONDS", 3600)
    alone = Solitude()
    alone.alone = True
    return alone


def patience(monkeypatch, seconds):
    for kind in ("BUSY", "QUIET", "WARM_UP"):
        monkeypatch.setattr(turns, f"{kind}_PATIENCE_SECONDS", seconds)


async def elsewhere(action):
    async def act():
        action()

    await asyncio.create_task(act())


@pytest.mark.parametrize("news", [Solitude.stir, Solitude.doubt])
async def test_a_lull_ends_with_news_and_does_not_begin_after_news_during_the_look(alone, news):
    lull = alone.lull()
    assert lull.is_over()
    lull.begin()
    assert not lull.is_over()

    await elsewhere(lambda: news(alone))
    assert lull.is_over()
    await elsewhere(lambda: news(alone))
    lull.begin()
    assert lull.is_over()


async def test_a_workers_own_commit_does_not_keep_it_looking(alone):
    lull = alone.lull()
    assert lull.is_over()
    alone.stir()
    lull.begin()
    assert not lull.is_over()


async def test_a_service_is_not_sure_of_being_alone_beside_a_replica_or_after_a_lost_query(replicas):
    first = await replicas.start(TRIAGE)
    db = first.runtimes["triage"].db
    await eventually(lambda: db.solitude.is_sure)

    second = await replicas.start(TRIAGE)
    await eventually(lambda: not db.solitude.is_sure)
    sql = await replicas.sql("triage")
    await eventually(lambda: sql.fetchval("select count(*) = 2 from replicas"))
    assert not second.runtimes["triage"].db.solitude.alone

    await replicas.stop(first)
    await replicas.stop(second)
    db = (await replicas.start(TRIAGE)).runtimes["triage"].db
    await eventually(lambda: db.solitude.is_sure)
    with pytest.raises((asyncpg.PostgresError, asyncpg.InterfaceError)):
        await db.execute("select pg_terminate_backend(pg_backend_pid())")
    assert not db.solitude.is_sure


async def test_the_declared_array_types_are_the_servers_own(servers):
    connection = await asyncpg.connect((await servers.new_config()).database_url.get_secret_value())
    rows = await connection.fetch("select typname, oid, typarray from pg_type where typname = any($1)", list(ARRAYS))
    await connection.close()
    assert {name: (element, array) for name, element, array in rows} == ARRAYS


async def test_callers_take_the_open_connection_in_order_and_one_that_gives_up_loses_no_turn(monkeypatch):
    patience(monkeypatch, 3600)
    pool, served = Turns(6, lambda: 1), []

    async def use(number):
        await pool.acquire()
        served.append(number)
        pool.release()

    await pool.acquire()
    callers = [asyncio.create_task(use(number)) for number in range(4)]
    await asyncio.sleep(0)
    assert served == []
    callers[2].cancel()
    pool.release()
    callers[0].cancel()  # It has just been given the turn.
    await asyncio.wait(callers)

    assert served == [1, 3]
    assert not pool.locked()


async def test_slow_queries_get_more_connections_up_to_the_limit(monkeypatch):
    patience(monkeypatch, 0)
    pool = Turns(3, lambda: 1)
    callers = [asyncio.create_task(pool.acquire()) for _ in range(4)]
    await asyncio.wait(callers[:3])
    await asyncio.sleep(0.01)
    assert not callers[3].done()

    pool.release()
    await callers[3]
