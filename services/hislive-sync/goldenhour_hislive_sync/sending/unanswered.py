"""Items that may have arrived. The patient, the bed or a code table may change before one is repeated."""

import json
from uuid import UUID

from goldenhour_chassis.database import Queries
from goldenhour_hislive_sync.items.draft import Json


async def begin(db: Queries, delivery_id: UUID, item: Json) -> Json | None:
    """Keeps `item` before it leaves, so a killed sender's is known too. Gives an earlier one, which goes instead."""
    earlier = await db.fetchval(
        """insert into unanswered (delivery, item) values ($1, $2) on conflict (delivery) do update set repeated = true
           returning case when repeated then item end""",
        *(delivery_id, json.dumps(item)),
    )
    return json.loads(earlier) if earlier else None


async def correct(db: Queries, delivery_id: UUID, item: Json) -> None:
    """The kept one was rejected, and this one leaves next."""
    await db.execute("update unanswered set item = $2 where delivery = $1", delivery_id, json.dumps(item))


async def end(delivery_id: UUID, db: Queries, *, answered: bool) -> None:
    """An attempt that never reached the gateway settles nothing about an earlier one."""
    await db.execute("delete from unanswered where delivery = $1 and ($2 or not repeated)", delivery_id, answered)
