"""Turns cards into export events, and keeps NATS in step with them and with the subscriptions."""

import asyncio
import time

from goldenhour_chassis.database import Database, Transaction
from goldenhour_chassis.export_stream import ExportStream, Feed
from goldenhour_chassis.loops import Bell
from goldenhour_chassis.stream import KEEP_SECONDS
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import CardSaved
from goldenhour_contracts.exports import CardExport, ExportedCard

MEND_SECONDS = 3
BATCH = 20

_LIVE = """select id, site, after_number, coalesce(latest, 0) as latest
           from subscriptions left join export_heads using (site) where revoked_at is null"""


def export_of(envelope: Envelope, event: CardSaved, number: int) -> CardExport:
    return CardExport(
        id=envelope.id,
        number=number,
        type="card-voided" if event.card.voided else "card-saved",
        site=envelope.site,
        time=envelope.time,
        card=ExportedCard.model_validate(event.card, from_attributes=True),
    )


class _Unsubscribed(set[str]):
    """Sites that a transaction has found to have no subscription."""


class Feeder:
    """The database is the truth, and the stream says how far it has got. So any replica can do this at any time."""

    def __init__(self, db: Database, stream: ExportStream) -> None:
        self._db, self._stream = db, stream
        self._lull = self._db.solitude.lull()
        self._stored = Bell()
        self._fed: dict[str, int] = {}
        self._mend_at = 0.0

    async def card_saved(self, tx: Transaction, envelope: Envelope, event: CardSaved) -> None:
        if envelope.site in tx.notes(_Unsubscribed):
            return
        number = await tx.fetchval(
            """insert into export_heads (site, latest)
               select $1, 1 where exists (select from subscriptions where site = $1 and revoked_at is null)
               on conflict (site) do update set latest = export_heads.latest + 1 returning latest""",
            envelope.site,
        )
        if number is None:
            tx.notes(_Unsubscribed).add(envelope.site)
        else:
            await tx.execute(
                "insert into export_events (site, number, key, body) values ($1, $2, $3, $4)",
                *(envelope.site, number, envelope.key, export_of(envelope, event, number).model_dump_json()),
            )
            await tx.execute(
                """insert into subscription_sendings (site, key, card_id, revision, subscription)
                   select site, $2, $3, $4, id from subscriptions where site = $1 and revoked_at is null
                   on conflict do nothing""",
                *(envelope.site, envelope.key, event.card.id, event.card.revision),
            )
            tx.after_commit(self._stored.ring)

    async def step(self) -> None:
        await self._stored.wait(MEND_SECONDS)
        if not self._lull.is_over():
            return
        if not await self._db.fetchval("select exists (select from subscriptions)"):
            self._lull.begin()
            return
        if time.monotonic() >= self._mend_at:
            self._mend_at = time.monotonic() + MEND_SECONDS
            self._fed.clear()
            await self._prune()
            await self._mend()
        outcomes = await asyncio.gather(
            *(
                self._feed(Feed(row["site"], row["id"]), row["after_number"], row["latest"])
                for row in await self._db.fetch(_LIVE)
                if row["latest"] > self._fed.get(row["id"], row["after_number"])
            ),
            return_exceptions=True,
        )
        for outcome in outcomes:
            if outcome is not None:
                raise outcome

    async def _prune(self) -> None:
        await self._db.execute(
            """delete from export_events where (site, number) in (
                   select site, number from export_events where stored_at < now() - make_interval(secs => $1)
                   union all
                   select site, number from export_heads join export_events using (site)
                   where site not in (select site from subscriptions where revoked_at is null)
                   limit 5000)""",
            KEEP_SECONDS,
        )

    async def _mend(self) -> None:
        # NATS is asked first: a consumer is made after its row, so none can look unwanted by being new.
        existing = await self._stream.unacknowledged()
        live = {row["id"]: Feed(row["site"], row["id"]) for row in await self._db.fetch(_LIVE)}
        for unwanted in existing.keys() - live.keys():
            await self._stream.close(unwanted)
        for missing in live.keys() - existing.keys():
            await self._stream.open(live[missing])

    async def _feed(self, feed: Feed, after: int, latest: int) -> None:
        end = await self._stream.end(feed)
        rows = await self._db.fetch(
            "select body from export_events where site = $1 and number > $2 order by number limit $3",
            *(feed.site, max(after, end.number), BATCH),
        )
        await self._stream.append(feed, end, [row["body"] for row in rows])
        if len(rows) == BATCH:
            self._stored.ring()
        else:
            self._fed[feed.id] = latest
