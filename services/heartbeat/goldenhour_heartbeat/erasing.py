"""Erases the replies that handed an erased call over."""

from goldenhour_chassis.database import Transaction
from goldenhour_chassis.erasure import Eraser, Named
from goldenhour_contracts.erasure import Tombstone
from goldenhour_heartbeat.handovers import event_ids


class ReplyEraser(Eraser):
    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        """A reply goes whole. Any other call in it has its own event, with the card in the sender's words."""
        if not (erased := set(named.keys_of("handover"))):
            return []
        after = None
        while rows := await tx.fetch(
            "select id, reply from handovers where site = $1 and ($2::uuid is null or id > $2) order by id limit 200",
            *(named.site, after),
        ):
            found = [row["id"] for row in rows if erased.intersection(event_ids(*row))]
            await tx.execute("delete from handovers where id = any($1)", found)
            after = rows[-1]["id"]
        return []
