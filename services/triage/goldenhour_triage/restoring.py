"""Patients and tablets still carry what was given out after the backup, so a restored install skips ahead."""

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_triage.waiting import LAST_SHORT_TICKET

TICKETS_SKIPPED = 500
"""Tickets go round, so half way is the furthest from any in use."""
TABLETS_SKIPPED = 100


async def skip_numbers(db: Queries, aliases: int) -> None:
    await db.execute(
        """insert into desks (site, last_ticket, last_tablet) select unnest($1::text[]), $2, $3
           on conflict (site) do update
           set last_ticket = (desks.last_ticket + $2) % $4, last_tablet = desks.last_tablet + $3""",
        *(await settings.site_ids(db), TICKETS_SKIPPED, TABLETS_SKIPPED, LAST_SHORT_TICKET),
    )
    await db.execute("select setval('alias_numbers', nextval('alias_numbers') + $1)", aliases)
