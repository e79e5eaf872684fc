"""What happens to a reservation though nobody touches its run: it lapses, or its hospital's link changes."""

import asyncio
from datetime import UTC, datetime
from functools import partial

from goldenhour_chassis.service import Runtime
from goldenhour_chassis.solitude import Lull
from goldenhour_hospital_finder.runs import commands, life, receiving
from goldenhour_hospital_finder.runs.commands import RunWork

EVERY_SECONDS = 2

# In no fixed order, so that a run which cannot be saved holds up no other for long.
_DUE = f"""
    select held.site, held.run_key from reservations held
    left join lateral (select {receiving.COLUMNS} from hospitals
                       where (hospitals.site, hospitals.id) = (held.site, held.hospital_id)
                      ) receiver (name, linked_site, takes_patients) on true
    where held.ended_at is null
      and (held.made_at <= $1 or receiver.linked_site is distinct from
           (select offered_to from runs where (runs.site, runs.key) = (held.site, held.run_key)))
    order by random() limit 100
"""
_ANY_HELD = "select true from reservations where ended_at is null limit 1"


async def tend(here: Runtime, now: datetime) -> None:
    for site, key in await here.db.fetch(_DUE, now - life.HELD_FOR):
        async with here.db.transaction() as tx:
            await commands.tend(RunWork(here, tx, site, now=now), key)


async def _step(here: Runtime, lull: Lull) -> None:
    await asyncio.sleep(EVERY_SECONDS)
    if lull.is_over():
        await tend(here, datetime.now(UTC))
        if lull.may_begin and not await here.db.fetchval(_ANY_HELD):
            lull.begin()


def set_up(runtime: Runtime) -> None:
    runtime.work("tend reservations", partial(_step, runtime, runtime.db.solitude.lull()))
