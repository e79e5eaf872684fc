"""A service's part in an erasure. It says what to delete from its own tables; its events are dealt with here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from goldenhour_chassis import tombstones
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.erasure import (
    OWNERS,
    AskEnded,
    AskStandings,
    EndedRecords,
    ErasureConfirmed,
    ErasureOrdered,
    EventErased,
    Standing,
    Standings,
    Tombstone,
    TombstoneKind,
)
from goldenhour_contracts.privacy import RecordRef


@dataclass(frozen=True)
class Named:
    """Some of a site's records."""

    site: str
    records: Sequence[RecordRef | Tombstone]

    def keys_of(self, *kinds: TombstoneKind) -> list[UUID]:
        return [it.key for it in self.records if it.kind in kinds or not kinds]


class Eraser:
    """A service overrides `erase`. One that owns records also overrides `standings` and `ended`."""

    async def erase(self, tx: Transaction, named: Named) -> list[Tombstone]:
        """Deletes all that it has of these. Gives what goes with them, which a later round then names to everyone."""
        raise NotImplementedError

    async def standings(self, tx: Transaction, named: Named) -> list[Standing]:
        """Of its own among these, and of their parts. It locks them against any save."""
        return []

    async def ended(self, db: Queries, asked: AskEnded) -> list[RecordRef]:
        """What retention should look at. Parts are left out: they go with their whole."""
        return []

    async def needed(self, db: Queries, named: Named) -> list[RecordRef]:
        """Other services' records that must not be erased yet."""
        return []

    async def unsent(self, db: Queries, named: Named) -> list[UUID]:
        """The keys that it has work left for, which retention waits for."""
        return []


def erasable(
    records: Iterable[RecordRef], standings: Sequence[Standing], untouched_since: datetime | None
) -> list[Standing]:
    """Those of `records` that may go. A whole stays while any of its parts does."""
    named = set(records)

    def may_go(it: Standing) -> bool:
        return it.record in named and not it.in_use and (untouched_since is None or it.changed_at < untouched_since)

    staying = {whole for it in standings if not may_go(it) for whole in it.part_of}
    return [it for it in standings if may_go(it) and it.record not in staying]


async def erase_events(tx: Transaction, site: str, stones: Sequence[Tombstone]) -> None:
    """Needs the tombstones, and the inbox's lock. An event that has a place in an order keeps it, and is blanked."""
    keys = list({str(key) for it in stones for key in (it.key, it.call_id or it.key)})
    # Quick also after a long outage. It passes over a delivery's event under a longer key, which holds only keys.
    filed, near = tombstones.filed_under("event.key"), "key = any($1)"

    rows = await tx.fetch(
        f"select id, type, key, data, {filed} from outbox event where {near} and site = $2", keys, site
    )
    await tx.execute(
        "update outbox set type = $2, data = '{}' where id = any($1)",
        [row["id"] for row in rows if tombstones.cover(row[4], site, row["type"], row["key"], row["data"].encode())],
        EventErased.type_name(),
    )

    for source, number, raw, stored in await tx.fetch(
        f"select source, number, envelope, {filed} from inbox event where {near}", keys
    ):
        envelope = Envelope.model_validate_json(raw)
        if tombstones.cover(stored, envelope.site, envelope.type, envelope.key, raw):
            blank = tombstones.blanked(envelope).model_dump_json().encode()
            tx.write("update inbox set envelope = $3 where (source, number) = ($1, $2)", source, number, blank)

    for table in ("set_aside", "discarded_events"):
        rows = await tx.fetch(
            f"select id, type, key, envelope, {filed} from {table} event where {near} and site = $2", keys, site
        )
        # Of a message that could not be read, only the bytes say what it is about.
        await tx.execute(
            f"""delete from {table} where id = any($1) or site is null and position($3 in envelope) > 0
                and exists (select from unnest($2::bytea[]) wanted where position(wanted in envelope) > 0)""",
            [row["id"] for row in rows if tombstones.cover(row[4], site, row["type"], row["key"], row["envelope"])],
            [str(it.key).encode() for it in stones],
            f'"{site}"'.encode(),
        )


class _Part:
    def __init__(self, runtime: Runtime, eraser: Eraser) -> None:
        self._service, self._db, self._eraser = runtime.name, runtime.db, eraser

    async def ordered(self, tx: Transaction, envelope: Envelope, order: ErasureOrdered) -> None:
        this = (envelope.site, order.erasure_id, order.round)
        given = await tx.fetchval(
            "select answer from erasure_answers where (site, erasure, round) = ($1, $2, $3)", *this
        )
        if given:
            answer = ErasureConfirmed.model_validate_json(given)
        else:
            answer = await self._carry_out(tx, envelope.site, order)
            await tx.execute(
                "insert into erasure_answers (site, erasure, round, answer, by_hand) values ($1, $2, $3, $4, $5)",
                *(*this, answer.model_dump_json(), order.untouched_since is None),
            )
        tx.publish(envelope.site, answer)

    async def _carry_out(self, tx: Transaction, site: str, order: ErasureOrdered) -> ErasureConfirmed:
        own = [it for it in order.records if OWNERS[it.kind] == self._service]
        standings = await self._eraser.standings(tx, Named(site, order.records)) if own else []
        going = erasable(own, standings, order.untouched_since)
        kept = {it.record for it in standings} - {it.record for it in going}
        calls = {it.record: it.part_of[0].key for it in going if it.record.kind == "medical-record"}
        found = [Tombstone(kind=it.kind, key=it.key, call_id=calls.get(it)) for it in own if it not in kept]
        if stones := [*found, *order.tombstones]:
            await tombstones.add(tx, site, stones)
            # The tables first: that waits for any save under way, whose events are then in the outbox.
            found += await self._eraser.erase(tx, Named(site, stones))
            await erase_events(tx, site, stones)
        return ErasureConfirmed(
            erasure_id=order.erasure_id, round=order.round, kept=[it for it in own if it in kept], tombstones=found
        )

    async def standings(self, asked: AskStandings, _: str) -> Standings:
        named = Named(asked.site, asked.records)
        async with self._db.transaction() as tx:
            records = await self._eraser.standings(tx, named)
        erased = await tombstones.among(self._db, named.site, named.keys_of())
        underway = await self._db.fetch(
            """select key::uuid from (select key from inbox where key = any($2)
                                      union select key from set_aside where site = $1 and key = any($2)
                                      union select key from outbox where site = $1 and key = any($2)) events""",
            *(named.site, [str(key) for key in named.keys_of()]),
        )
        return Standings(
            records=records,
            needed=await self._eraser.needed(self._db, named),
            erased=[it for it in asked.records if (it.kind, it.key) in erased],
            unsent=[*(row[0] for row in underway), *await self._eraser.unsent(self._db, named)],
        )

    async def ended(self, asked: AskEnded, _: str) -> EndedRecords:
        return EndedRecords(records=await self._eraser.ended(self._db, asked))


def take_part(runtime: Runtime, eraser: Eraser) -> None:
    """Every service with a database calls this in its `set_up`: no erasure finishes without its word."""
    part = _Part(runtime, eraser)
    runtime.inbox.on(ErasureOrdered, part.ordered)
    runtime.bus.answer(AskStandings.subject.format(service=runtime.name), AskStandings, part.standings)
    runtime.bus.answer(AskEnded.subject.format(service=runtime.name), AskEnded, part.ended)
