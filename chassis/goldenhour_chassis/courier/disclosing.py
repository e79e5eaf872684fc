"""Tells a data-protection officer which destinations were sent a patient's records."""

import asyncpg

from goldenhour_chassis import disclosure
from goldenhour_chassis.database import Queries
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.disclosure import ListSendings, Sending, Sendings
from goldenhour_contracts.privacy import RecordRef

_SENT = """
    select wanted.place, destination, kind, key, record, revision, queued_at, tried.*
    from unnest($2::text[], $3::text[]) with ordinality as wanted (first, last, place)
    join deliveries on site = $1 and key between first and last,
    lateral (select min(ended_at) filter (where outcome = 'delivered') as delivered_at,
                    min(ended_at) filter (where outcome = 'rejected') as rejected_at,
                    max(ended_at) filter (where outcome <> 'delivered') as failed_at
             from attempts where delivery = deliveries.id) tried
    where coalesce(delivered_at, failed_at) is not null or state in ('waiting', 'sending', 'held')"""


def _keys(record: RecordRef) -> tuple[str, str]:
    """The first and last of its keys in a ledger. A call has one for each crew's slot."""
    if record.kind == "call":
        return f"call:{record.key}:0", f"call:{record.key}:a"
    key = f"medical-record:{record.key}" if record.kind == "medical-record" else str(record.key)
    return key, key


def _sending(record: RecordRef, row: asyncpg.Record) -> Sending:
    kind, named, _ = row["record"].partition(":")
    times = {"delivered": "delivered_at", "rejected": "rejected_at", "uncertain": "failed_at", "pending": "queued_at"}
    state, at = next((state, row[column]) for state, column in times.items() if row[column])
    return Sending(
        records=[record],
        to="destination",
        name=row["destination"],
        channel=row["kind"],
        what=kind if named else "level" if row["record"] == row["key"] else "card",
        revision=row["revision"],
        state=state,
        at=at,
    )


async def _sendings(db: Queries, asked: ListSendings) -> Sendings:
    keys = [_keys(record) for record in asked.records]
    rows = await db.fetch(
        f"{_SENT} order by deliveries.place", asked.site, [first for first, _ in keys], [last for _, last in keys]
    )
    return Sendings(sendings=[_sending(asked.records[row["place"] - 1], row) for row in rows])


def answer_for_sendings(runtime: Runtime) -> None:
    disclosure.vouch_for_trail(runtime)
    disclosure.answer(runtime, ListSendings, _sendings)
