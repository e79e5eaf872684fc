"""The relay: numbers a service's committed events, publishes them, and keeps them until every consumer has them."""

import asyncio
import json
from collections.abc import Iterable
from contextlib import nullcontext

import asyncpg
from nats.aio.client import Client
from opentelemetry.trace import SpanKind

from goldenhour_chassis import foreground
from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.database import MAX_EVENT_BYTES, Database
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.loops import Courtesy
from goldenhour_chassis.stream import ensure_stream, event_subject
from goldenhour_chassis.tracing import Tracing
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.flow import Announce, Progress, Refill, Refilled, consumers_of

ANNOUNCE_SECONDS = 2
BATCH = 200
BUSY_BATCH = 8
GATHER_SECONDS = 0.1
"""After a batch of `BUSY_BATCH` or more the next may grow for this long: each costs every consumer a few commits."""
RUSH_SECONDS = 0.2
"""The same in a rush, where records that each went alone would take three times the work."""
UNHURRIED_SECONDS = 0.25

UNPUBLISHED = StoredGauge("goldenhour_outbox_unpublished", "Events that NATS has not taken yet.")
OLDEST = StoredGauge("goldenhour_outbox_oldest_seconds", "Age of the oldest event that NATS has not taken.")
BEHIND = StoredGauge("goldenhour_consumer_behind", "Events that a consumer has not confirmed.", ["consumer"])
LAG = StoredGauge("goldenhour_consumer_lag_seconds", "Age of the oldest of them.", ["consumer"])

# At most $3 rows after a number: always the first, then as many as fit in $2 bytes.
_AFTER = """
    select * from (
        select *, sum(octet_length(data) + 600) over (order by number) as bytes,
               row_number() over (order by number) as place
        from (select * from outbox where number > $1 order by number limit $3) next
    ) sized where bytes <= $2 or place = 1 order by number
"""


class Relay:
    def __init__(
        self,
        service: str,
        db: Database,
        bus: Bus,
        tracing: Tracing,
        *,
        replicas: int | None,
        keep_latest: bool,
        unhurried: bool,
    ) -> None:
        self._service, self._db, self._bus, self._tracing = service, db, bus, tracing
        self._replicas, self._keep_latest = replicas, keep_latest
        self._unhurried = unhurried
        self._published = 0
        self._at_once = BATCH
        self._failing = False
        self._pruned = self._seen = 0
        self._lull = db.solitude.lull()
        self._applied = dict.fromkeys(consumers_of(service), 0)
        bus.answer(Refill.subject.format(source=service), Refill, self._refill)

    async def _number(self) -> tuple[int, int]:
        (head,) = await self._db.fetch("select latest, published from number_outbox($1)", self._published)
        return head["latest"], head["published"]

    def _envelope(self, row: asyncpg.Record) -> bytes:
        head = {
            "id": str(row["event_id"]),
            "source": self._service,
            "number": row["number"],
            "type": row["type"],
            "site": row["site"],
            "key": row["key"],
            "time": row["time"].isoformat(),
            "journey_id": row["journey_id"] and str(row["journey_id"]),
            "traceparent": row["traceparent"],
            "settings_number": row["settings_number"],
        }
        return f'{json.dumps(head)[:-1]}, "data": {row["data"]}}}'.encode()

    async def publish_next(self) -> None:
        """Publishes one batch, or waits for one. Replicas may publish the same; the stream drops the repeats."""
        latest, published = await self._number()
        if published >= latest:
            await self._wait_for_events()
            return
        self._lull.end()
        client = await self._bus.client()
        rows = await self._db.fetch(_AFTER, published, 2 * MAX_EVENT_BYTES, self._at_once)
        courtesy = Courtesy(unhurried=self._unhurried)
        try:
            for row in rows:
                await self._publish(client, row, confirmed=row is rows[-1])
                await courtesy.give_way()
        except Exception:
            # Whole batches, again and again, would swamp a cluster that is recovering, and the refills beside them.
            self._at_once, self._failing = 1, True
            await ensure_stream(client.jetstream(timeout=3), self._replicas)
            raise
        self._published = rows[-1]["number"] if rows else latest
        self._at_once, self._failing = min(4 * self._at_once, BATCH), False
        if self._published < latest or len(rows) == BATCH:
            return
        if self._db.is_in_a_rush:
            await asyncio.sleep(RUSH_SECONDS)
        elif len(rows) >= BUSY_BATCH:
            await asyncio.sleep(GATHER_SECONDS)
        if self._db.solitude.is_sure:  # With no other relay to tell, storing how far it has got can wait.
            await self._wait_for_events()

    async def _wait_for_events(self) -> None:
        await self._db.outbox_filled.wait()
        if self._unhurried:
            await asyncio.sleep(UNHURRIED_SECONDS)
            await foreground.step_aside()

    async def _publish(self, client: Client, row: asyncpg.Record, *, confirmed: bool) -> None:
        """Only a batch's last event is `confirmed`. One that JetStream loses before it is refilled like any other."""
        subject = event_subject(row["site"], self._service, row["type"])
        name, headers = f"publish {row['type']}", {"Nats-Msg-Id": str(row["event_id"])}
        with (
            self._tracing.span(name, parent=row["traceparent"], kind=SpanKind.PRODUCER, number=row["number"])
            if self._tracing.records(row["traceparent"])
            else nullcontext()
        ):
            sender = client.jetstream(timeout=3) if confirmed else client
            await sender.publish(subject, self._envelope(row), headers=headers)

    async def _refill(self, request: Refill, _: str) -> Refilled:
        # Read first: a number given out after this cannot be taken for one that was pruned.
        latest = await self._db.fetchval("select latest from outbox_head")
        rows = await self._db.fetch(_AFTER, request.after, MAX_EVENT_BYTES, BATCH)
        envelopes = [Envelope.model_validate_json(self._envelope(row)) for row in rows]
        return Refilled(through=envelopes[-1].number if envelopes else latest, envelopes=envelopes)

    async def _announce(self, consumers: Iterable[str], latest: int, wait: float = 0) -> list[str]:
        async def is_behind(consumer: str) -> bool:
            subject = Announce.subject.format(consumer=consumer, source=self._service)
            try:
                progress = await self._bus.ask(
                    subject, Announce(latest=latest, wait_seconds=wait), Progress, timeout=wait + 1
                )
            except NoAnswer:
                return True
            self._applied[consumer] = progress.applied
            return progress.applied < latest

        names = list(consumers)
        return [
            name for name, behind in zip(names, await asyncio.gather(*map(is_behind, names)), strict=True) if behind
        ]

    async def confirm(self, consumers: Iterable[str], seconds: float) -> list[str]:
        """Waits until the consumers have applied all that is committed, and names those that have not."""
        latest, _ = await self._number()
        return await self._announce(consumers, latest, seconds)

    async def keep_in_step(self) -> None:
        """Tells consumers how far they should be, which is how they notice a lost last event, and prunes."""
        await asyncio.sleep(ANNOUNCE_SECONDS)
        if not self._lull.is_over():
            return
        latest, published = await self._number()
        if published < latest:  # Such as the rows of a replica that died between its commit and its own relay.
            self._db.outbox_filled.ring()
        # What the relay is still gathering gets one round's grace, or consumers would ask for it as if it were lost.
        due, self._seen = latest if self._failing else max(published, min(self._seen, latest)), latest
        await self._announce([name for name, applied in self._applied.items() if applied < due], due)
        everyone_has = min([published, *self._applied.values()])
        if everyone_has > self._pruned:
            await self._prune(everyone_has)
        if self._pruned >= latest:
            self._lull.begin()

    async def _prune(self, through: int) -> None:
        if self._keep_latest:
            await self._db.execute(
                """delete from outbox old where number <= $1 and exists (
                       select from outbox new
                       where (new.site, new.key) = (old.site, old.key) and new.number > old.number)
                """,
                through,
            )
        else:
            first = await self._db.fetchval("select min(number) from outbox") or through
            through = min(through, first + 20_000)  # A long outage's rows go in steps, each within the time-out.
            await self._db.execute("delete from outbox where number <= $1", through)
        self._pruned = through

    async def measure(self) -> None:
        (row,) = await self._db.fetch(
            """select count(*), coalesce(extract(epoch from now() - min(time)), 0) as age
               from outbox where number is null or number > (select greatest(published, $1) from outbox_head)""",
            self._published,
        )
        UNPUBLISHED.set(self._service, row["count"])
        OLDEST.set(self._service, row["age"])
        # Counted from the rows that are left, as a new replica has heard from no consumer yet.
        rows = await self._db.fetch(
            """select consumer, coalesce(latest - next.number + 1, 0) as behind,
                      coalesce(extract(epoch from now() - next.time), 0) as lag
               from outbox_head, unnest($1::text[], $2::bigint[]) as confirmed (consumer, applied)
               left join lateral (select number, time from outbox where number > applied order by number limit 1) next
               on true""",
            list(self._applied),
            list(self._applied.values()),
        )
        for gauge, column in ((BEHIND, "behind"), (LAG, "lag")):
            gauge.set_each(self._service, {(row["consumer"],): row[column] for row in rows})
