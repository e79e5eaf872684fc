"""Tells PostgreSQL's planner of a table that has outgrown what it knows.

Autovacuum does so only once a minute. Until then a plan that was made for an empty table, where any index is as good
as the right one, reads through a burst's rows for every statement.
"""

import asyncio

from goldenhour_chassis.database import Database

PAUSE_SECONDS = 1
FEWEST_PAGES, MOST_PAGES = 4, 20_000
"""Autovacuum keeps up with a table that is larger."""

_OUTGROWN = """
    select format('%I', relname) from pg_class
    where relnamespace = (select oid from pg_namespace where nspname = current_schema()) and relkind = 'r'
      and pg_has_role(relowner, 'usage')
      and pg_relation_size(oid) / current_setting('block_size')::integer between 4 * relpages + $1 and $2
"""


async def renew_statistics(db: Database) -> None:
    await db.busy.wait()
    for (table,) in await db.fetch(_OUTGROWN, FEWEST_PAGES, MOST_PAGES):
        await db.execute(f"set local default_statistics_target = 10; analyze (skip_locked) {table}")
    await asyncio.sleep(PAUSE_SECONDS)
