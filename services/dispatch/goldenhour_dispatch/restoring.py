"""Crews and paper still carry the call numbers given out after the backup, so a restored install skips ahead."""

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries


async def skip_numbers(db: Queries, calls: int) -> None:
    await db.execute(
        """insert into call_numbers (site, last) select unnest($1::text[]), $2
           on conflict (site) do update set last = call_numbers.last + $2""",
        *(await settings.site_ids(db), calls),
    )
