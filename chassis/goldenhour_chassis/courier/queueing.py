"""The statement that turns revisions into parcels and deliveries."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from uuid import UUID, uuid5

import asyncpg

from goldenhour_chassis.courier import telemetry
from goldenhour_chassis.database import Transaction

_IDEMPOTENCY = UUID("0c9d4a52-6f1b-4b7e-9a35-5d1f0e8c7b21")


@dataclass(frozen=True)
class Target:
    destination: str
    kind: str
    waits_for: Sequence[str] = ()
    """Kinds of attachment."""
    held: str = ""
    """Why it stays back until a later revision replaces it or someone releases it."""


class Order(NamedTuple):
    """What `Ledger.queue` was given."""

    site: str
    key: str
    record: str
    revision: int
    body: str
    targets: Sequence[Target]
    saved_at: datetime
    traceparent: str | None
    cause: str | None
    stage: bool
    again: bool
    second_key: str | None


# Every other table is read by a subquery for each row, which goes by index however many rows there are.
# Hidden from the planner, the arrays' lengths cannot make it plan each call anew, which takes longer than the call.
_INSERT = f"""
    with orders as (
        select * from unnest((select $1::text[]), (select $2::text[]), (select $3::text[]),
                             (select $4::integer[]), (select $5::text[]), (select $6::timestamptz[]),
                             (select $7::text[]), (select $8::text[]), (select $9::boolean[]),
                             (select $10::boolean[]), (select $11::text[])) with ordinality
        as new (site, key, record, revision, body, saved_at, traceparent, cause, stage, again, second_key, turn)),
    parcel as (
        insert into parcels (site, key, record, revision, body, saved_at)
        select site, key, record, revision, body, saved_at from orders
        where (select true from parcels where (site, record) = (orders.site, orders.record)
               and revision >= orders.revision and not (again and revision = orders.revision) limit 1) is null
        returning id, site, record),
    hurried as (
        update deliveries set yields = false
        where id = any(array(select unnest(array(
            select id from deliveries
            where (site, key) = (orders.site, orders.key) and state in ('waiting', 'sending') and yields)) from orders))
          and state in ('waiting', 'sending'))
    insert into deliveries (site, key, record, revision, parcel, traceparent, destination, kind, idempotency_key,
                            saved_at, cause, state, reason, was_held, stage, second_key, waits_for)
    select site, key, record, revision, parcel.id, traceparent, destination, target.kind,
           key_since_restore(idempotency_key, saved_at), saved_at, cause,
           case when held = '' then 'waiting' else 'held' end, held, held <> '', stage, second_key,
           case when needs = '' then '{{}}' else array(
               select unnest(string_to_array(needs, ',')) except
               select kind from attachments
               where (site, record, revision) = (orders.site, orders.record, orders.revision) and part = parts) end
    from orders join parcel using (site, record)
    join unnest((select $12::bigint[]), (select $13::text[]), (select $14::text[]),
                (select $15::uuid[]), (select $16::text[]), (select $17::text[])) with ordinality
         as target (turn, destination, kind, idempotency_key, held, needs, place) using (turn)
    order by target.place
    returning site, destination, key, record, revision, reason, waits_for, traceparent, {telemetry.QUEUED}
"""


async def insert(tx: Transaction, orders: Sequence[Order]) -> Sequence[asyncpg.Record]:
    """Each is of another record. Their deliveries take their places in this order."""
    targets = [
        (
            *(turn, target.destination, target.kind),
            uuid5(_IDEMPOTENCY, f"{order.site}/{target.destination}/{order.record}/{order.revision}"),
            *(target.held, ",".join(target.waits_for)),
        )
        for turn, order in enumerate(orders, 1)
        for target in order.targets
    ]
    columns = ([getattr(order, name) for order in orders] for name in Order._fields if name != "targets")
    return await tx.fetch(_INSERT, *columns, *zip(*targets, strict=True))
