"""Applies versioned SQL files to one service's schema, and keeps its records inside that schema."""

from collections.abc import Mapping
from pathlib import Path

import asyncpg

from goldenhour_chassis import stored_format
from goldenhour_chassis.config import ConfigError
from goldenhour_chassis.logs import log

CHASSIS_MIGRATIONS = Path(__file__).with_name("migrations")
LOCK_PATIENCE = "200ms"
"""Running replicas queue behind a statement that waits for a lock, so it gives up soon and is tried again."""


def _scripts(folders: Mapping[str, Path]) -> dict[str, str]:
    return {
        f"{part}/{file.name}": file.read_text(encoding="utf-8")
        for part, folder in folders.items()
        for file in sorted(folder.glob("*.sql"))
    }


async def migrate(url: str, schema: str, folders: Mapping[str, Path]) -> None:
    """All in one transaction, so that replicas may start together and a kill leaves nothing half done.

    Raises `LockNotAvailableError`, having changed nothing, while a table that it alters is busy, and
    `NewerFormat` if a later release has closed the schema to this one.
    """
    settings = {"search_path": schema, "idle_in_transaction_session_timeout": "30s"}
    connection = await asyncpg.connect(url, timeout=5, server_settings=settings)
    try:
        async with connection.transaction():
            await connection.execute("select pg_advisory_xact_lock(hashtext('goldenhour migrate ' || $1))", schema)
            await connection.execute(f"set local lock_timeout = '{LOCK_PATIENCE}'")
            # `if not exists` would need the right to create schemas, which a service's own role lacks.
            if not await connection.fetchval("select to_regnamespace($1) is not null", schema):
                await connection.execute(f'create schema "{schema}"')
            if await connection.fetchval("select current_schema()") != schema:
                # Every service would make its tables in `public`, and share one outbox and one inbox.
                fault = "leads to a pooler that drops search_path, or to a role that may not use its schema"
                log.error(f"the database URL {fault}")
                raise ConfigError("database_url", fault)
            await stored_format.admit_and_record(connection, schema)
            await connection.execute(
                "create table if not exists migrations (name text primary key, at timestamptz not null default now())"
            )
            applied = {row["name"] for row in await connection.fetch("select name from migrations")}
            for name, script in _scripts(folders).items():
                if name not in applied:
                    await connection.execute(script)
                    await connection.execute("insert into migrations (name) values ($1)", name)
    finally:
        connection.terminate()
