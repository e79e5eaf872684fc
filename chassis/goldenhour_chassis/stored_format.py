"""Which releases may open a schema. `docs/upgrades.md` has the rules for raising either number."""

import asyncpg

FORMAT = 2
"""Goes up by one in each release that brings a migration. Format 1 recorded nothing."""


class NewerFormat(Exception):
    """The message is one sentence for whoever started the service."""


async def admit_and_record(connection: asyncpg.Connection, schema: str) -> None:
    """In the migrations' transaction, before them. One of them may then raise `oldest_reader`."""
    await connection.execute(
        """create table if not exists stored_format (format integer not null, oldest_reader integer not null);
           insert into stored_format (format, oldest_reader) select 1, 1 where not exists (select from stored_format)"""
    )
    needed = await connection.fetchval("select oldest_reader from stored_format")
    if needed > FORMAT:
        raise NewerFormat(
            f"The schema {schema} needs a Goldenhour of format {needed} or later, and this one has format {FORMAT}: "
            "run the newer release, or restore a backup from before the upgrade."
        )
    await connection.execute("update stored_format set format = $1 where format < $1", FORMAT)


async def newest_in(url: str) -> int:
    """The newest format that has opened any schema of a database. It only reads."""
    connection = await asyncpg.connect(url, timeout=30)
    try:
        tables = await connection.fetch(
            "select format('%I.stored_format', schemaname) from pg_tables where tablename = 'stored_format'"
        )
        return max([await connection.fetchval(f"select format from {row[0]}") for row in tables], default=1)
    finally:
        connection.terminate()
