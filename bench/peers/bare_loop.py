"""The least that accept-and-forward can be in Python: validate, commit, POST, answer. Run as a process of its own."""

import asyncio
import os
import sys
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import aiohttp
import asyncpg
import uvloop
from aiohttp import web

from bench.peers.running import listening
from goldenhour.local.binaries import find_postgres
from goldenhour.local.ports import free_port
from goldenhour.local.postgres import PostgresServer
from goldenhour_contracts.cards import CardContent


async def _no_reset(_: object) -> None:
    pass


async def _serve(port: int, database_url: str, sink_url: str) -> None:
    pool = await asyncpg.create_pool(database_url, min_size=8, max_size=8, reset=_no_reset)
    await pool.execute("create table cards (id uuid primary key, card text not null)")
    session = aiohttp.ClientSession()

    async def forward(request: web.Request) -> web.Response:
        card = CardContent.model_validate_json(await request.read()).model_dump_json()
        await pool.execute("insert into cards values ($1, $2)", request.match_info["id"], card)
        async with session.post(sink_url, data=card.encode(), raise_for_status=True):
            return web.Response(status=201)

    app = web.Application()
    app.router.add_put("/cards/{id}", forward)
    runner = web.AppRunner(app, access_log=None)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", port).start()
    await asyncio.Event().wait()


@asynccontextmanager
async def bare_loop(sink_url: str) -> AsyncIterator[str]:
    """Gives the URL of its cards. Its PostgreSQL is the one that `up` runs, with the same settings."""
    with tempfile.TemporaryDirectory(prefix="goldenhour-bench-") as folder:
        postgres = PostgresServer(await find_postgres(None), Path(folder) / "postgres", os.urandom(16).hex())
        await postgres.start()
        try:
            port = free_port()
            async with listening(port, sys.executable, "-m", __name__, port, postgres.url(), sink_url):
                yield f"http://127.0.0.1:{port}/cards"
        finally:
            await postgres.stop()


if __name__ == "__main__":
    uvloop.run(_serve(int(sys.argv[1]), sys.argv[2], sys.argv[3]))
