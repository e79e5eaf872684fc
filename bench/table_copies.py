"""Multiplies a row that a service wrote, whatever columns and indexes its table has."""

import asyncpg


async def _copied_columns(sql: asyncpg.Connection, table: str) -> list[str]:
    rows = await sql.fetch(
        """select attname from pg_attribute
           where attrelid = $1::text::regclass and attnum > 0 and not attisdropped
             and attidentity = '' and attgenerated = ''""",
        table,
    )
    return [row[0] for row in rows]


async def multiply(sql: asyncpg.Connection, table: str, source: str, values: dict[str, str], model: str) -> None:
    """Adds a row for each of `source`: the one that `model` finds, with the SQL of `values` in some columns.

    Indexes other than keys are built afterwards, which takes a fraction of the time.
    """
    values = {name: f'model."{name}"' for name in await _copied_columns(sql, table)} | values
    async with sql.transaction():
        await sql.execute(f"lock table {table}")
        await sql.execute("set local session_replication_role = replica")  # No trigger checks a foreign key.
        await sql.execute("set local jit = off; set local wal_init_zero = off")
        await sql.execute("set local maintenance_work_mem = '512MB'; set local default_toast_compression = lz4")
        await sql.execute(f"create temporary table model on commit drop as select * from {table} where {model} limit 1")
        await sql.execute("analyze model")
        if not await sql.fetchval("select true from model"):
            raise RuntimeError(f"The services wrote no row to copy into {table}.")
        indexes = await sql.fetch(
            """select indexrelid::regclass::text, pg_get_indexdef(indexrelid) from pg_index
               where indrelid = $1::text::regclass and not indisunique""",
            table,
        )
        for name, _ in indexes:
            await sql.execute(f"drop index {name}")
        await sql.execute(
            f"""insert into {table} ({", ".join(f'"{name}"' for name in values)}) overriding system value
                select {", ".join(values.values())} from model, ({source}) past"""
        )
        for _, definition in indexes:
            await sql.execute(definition)
    await sql.execute(f"vacuum analyze {table}")
