"""Leases deliveries to a sender and records what came of them. Every call here runs under its link's lock."""

import json
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from uuid import UUID

import asyncpg

from goldenhour_chassis.courier import breaker, remote_ids
from goldenhour_chassis.courier.channel import (
    Awaits,
    Delivered,
    Delivery,
    MayHaveArrived,
    Needless,
    NotTried,
    Outcome,
    Rejected,
    Unsent,
)
from goldenhour_chassis.courier.ledger import CHANGED, announce, correct_stages, replace_outdated
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.tracing import Tracing

LEASE_SECONDS = 10
MAX_WORDS = 2000

BY_INDEX = """set local plan_cache_mode = force_generic_plan; set local enable_seqscan = off;
              set local enable_bitmapscan = off; set local enable_sort = off"""
"""Begins a sender's transaction. Planning a claim takes longer than running it, and the statistics never know of a
backlog in time: each statement here is meant to follow an index, in its order."""


@dataclass(frozen=True)
class LockedLink:
    link: breaker.Link
    active: bool
    now: datetime
    settings_version: int


@dataclass(frozen=True)
class Attempt:
    delivery: Delivery
    lease: UUID
    outcome: Outcome
    seconds: float
    settings_version: int


def readable(words: str) -> str:
    """Outside text as PostgreSQL can store it and a person can read it."""
    short = words.strip() if len(words) <= MAX_WORDS else words[:MAX_WORDS].strip() + "…"
    if short.isprintable():
        return short
    return "".join("\ufffd" if unicodedata.category(c) in ("Cc", "Cs") and c not in "\r\n\t" else c for c in short)


async def lock_link(tx: Transaction, site: str, destination: str) -> LockedLink | None:
    row = await tx.fetchrow(
        """select links.*, clock_timestamp() as now, version from links
           join settings on (type, settings.site, name) = ('destination-changed', $1, $2)
           where (links.site, destination) = ($1, $2) for update of links""",
        site,
        destination,
    )
    if row is None:
        return None
    link = breaker.Link(**{field.name: row[field.name] for field in fields(breaker.Link)})
    return LockedLink(link, row["active"], row["now"], row["version"])


async def save_link(tx: Transaction, site: str, destination: str, link: breaker.Link) -> None:
    await tx.execute(
        """update links set (state, failures, last_failed_key, probe_at, quiet_until, reason, started_at)
                          = ($3, $4, $5, $6, $7, $8, $9)
           where (site, destination) = ($1, $2)""",
        *(site, destination, link.state, link.failures, link.last_failed_key, link.probe_at, link.quiet_until),
        *(readable(link.reason), link.started_at),
    )


async def forgive_refusals(tx: Transaction, site: str, destination: str) -> None:
    """The credentials work again. A record that has failed twice may itself be the cause, and keeps its long wait."""
    await tx.execute(
        """update deliveries set due_at = now()
           where (site, destination) = ($1, $2) and state = 'waiting' and attempts = 1 and due_at > now()""",
        *(site, destination),
    )


async def claim(
    tx: Transaction, site: str, destination: str, lease: UUID, *, count: int, retries: int
) -> list[Delivery]:
    """Leases up to `count` deliveries whose turn it is, of which up to `retries` have failed before. Resends last."""
    due = """
        select id from deliveries this
        where (site, destination) = ($1, $2) and state = 'waiting' and waits_for = '{{}}' and due_at <= now()
          and {which}
          and (select state = 'waiting' and bool_and(state = 'waiting') over () and id = this.id from deliveries
               where (site, destination, key) = ($1, $2, this.key) and state in ('waiting', 'sending')
               order by place, queued_at limit 1)
          and (not stage or (select true from deliveries where (site, key, destination) = ($1, this.key, $2)
                             and state in ('parked', 'held') and place < this.place limit 1) is null)
          and (second_key is null or (
               select true from deliveries where (site, destination, second_key) = ($1, $2, this.second_key)
                 and second_key is not null and state in ('waiting', 'sending')
                 and (place < this.place or state = 'sending') limit 1) is null)
        order by due_at, place limit {limit}"""
    rows = await tx.fetch(
        f"""with chosen as materialized (
                select id from (({due.format(which="(attempts > 0) = true", limit="$5")})
                                union all ({due.format(which="attempts = 0 and not yields", limit="$4")})
                                union all ({due.format(which="attempts = 0 and yields", limit="$4")})) due limit $4)
            update deliveries set state = 'sending', lease = $3, due_at = now() + interval '{LEASE_SECONDS} seconds'
            where id = any(array(select id from chosen))
            returning id, site, destination, key, record, revision, idempotency_key::text, attempts, traceparent,
                      (select body from parcels where id = deliveries.parcel) as parcel,
                      case when corrected_by is not null then (
                          select body from parcels
                          where (site, record, revision) = ($1, deliveries.record, corrected_by) limit 1)
                      end as correction,
                      (select extract(epoch from clock_timestamp() - coalesce(saved_at, queued_at))::float8
                       from parcels where id = deliveries.parcel and deliveries.resend is null) as age_seconds,
                      array(select (kind, string_agg(content, '' order by part)) from attachments
                            where (site, record, revision) = ($1, deliveries.record, deliveries.revision)
                            group by kind having count(*) = max(parts)) as attachments""",
        *(site, destination, lease, count, retries),
    )
    return [Delivery(**{**row, "attachments": dict(row["attachments"])}) for row in rows]


async def renew_and_reap(
    tx: Transaction, site: str, destination: str, own_leases: Sequence[UUID]
) -> list[asyncpg.Record]:
    """Extends this sender's leases, and takes back those of a sender that has gone silent."""
    rows = await tx.fetch(
        f"""with renewed as (
                update deliveries set due_at = now() + interval '{LEASE_SECONDS} seconds'
                where (site, destination) = ($1, $2) and state = 'sending' and lease = any($3)),
            reaped as (
                update deliveries
                set state = 'waiting', lease = null, attempts = attempts + 1, remote_words = '',
                    reason = 'The sender stopped before it had an answer.'
                where (site, destination) = ($1, $2) and state = 'sending' and lease <> all($3) and due_at < now()
                returning {CHANGED}, traceparent, attempts),
            logged as (
                insert into attempts (delivery, outcome, reason, remote_words)
                select id, 'unknown', reason, '' from reaped)
            select * from reaped""",
        *(site, destination, own_leases),
    )
    announce(tx, rows, "unknown")
    return rows


def _state_after(outcome: Outcome) -> str:
    if isinstance(outcome, Delivered):
        return "delivered"
    return "parked" if isinstance(outcome, Rejected | MayHaveArrived) else "waiting"


def _logged(attempt: Attempt, settings_version: int) -> tuple[object, ...]:
    delivery, outcome = attempt.delivery, attempt.outcome
    stale = attempt.settings_version != settings_version
    wait = 0 if stale else breaker.backoff_seconds(outcome, delivery.attempts + 1, attempt.seconds)
    ids = json.dumps(dict(outcome.remote_ids)) if isinstance(outcome, Delivered) and outcome.remote_ids else "{}"
    words = readable(outcome.reason), readable(outcome.remote_words)
    return delivery.id, attempt.lease, _state_after(outcome), outcome.name, *words, attempt.seconds, wait, ids


async def settle(tx: Transaction, attempts: Sequence[Attempt], settings_version: int) -> None:
    """One that was made with other settings than these is tried again without a pause."""
    settled: dict[tuple[UUID, UUID], asyncpg.Record] = {}
    if tried := [_logged(it, settings_version) for it in attempts if not isinstance(it.outcome, NotTried)]:
        rows = await tx.fetch(
            f"""with ended as (
                    select * from unnest($1::uuid[], $2::uuid[], $3::text[], $4::text[], $5::text[], $6::text[],
                                         $7::real[], $8::float8[], $9::text[])
                    as ended (delivery, held_as, next_state, outcome, why, words, seconds, wait, ids)),
                logged as (
                    insert into attempts (delivery, outcome, reason, remote_words, seconds)
                    select delivery, outcome, why, words, seconds from ended
                    where (select true from deliveries where id = delivery))
                update deliveries
                set state = next_state, lease = null, attempts = attempts + 1, reason = why, remote_words = words,
                    remote_ids = ids, due_at = now() + make_interval(secs => wait),
                    settled_at = case when next_state <> 'waiting' then now() end
                from ended where id = any($1) and (id, lease) = (delivery, held_as)
                returning {CHANGED}, stage, held_as""",
            *zip(*tried, strict=True),
        )
        settled = {(row["id"], row["held_as"]): row for row in rows}
    if unsent := [it for it in attempts if isinstance(it.outcome, Unsent)]:
        await tx.execute(
            """update deliveries set state = 'waiting', lease = null, due_at = queued_at
               where id = any($1) and (id, lease) in (select * from unnest($1::uuid[], $2::uuid[]))""",
            *([it.delivery.id for it in unsent], [it.lease for it in unsent]),
        )
    for attempt in (it for it in attempts if not isinstance(it.outcome, Unsent)):
        with Tracing.within(attempt.delivery.traceparent):
            if not isinstance(attempt.outcome, NotTried):
                row = settled.get((attempt.delivery.id, attempt.lease))
                await _follow_up(tx, attempt, [row] if row else [])
            elif await _put_back(tx, attempt) or not await _was_erased(tx, attempt.delivery):
                await _keep_learnt(tx, attempt.delivery, late=False)


async def _follow_up(tx: Transaction, attempt: Attempt, rows: Sequence[asyncpg.Record]) -> None:
    """`rows` is empty if the sender had lost its lease."""
    delivery, outcome = attempt.delivery, attempt.outcome
    parked = _state_after(outcome) == "parked"
    if not rows and await _was_erased(tx, delivery):
        return
    announce(tx, rows, outcome.name)
    if rows and isinstance(outcome, MayHaveArrived):
        await _await_ids(tx, delivery, [outcome.doubt])
    await _keep_learnt(tx, delivery, late=not rows)
    if not rows:
        await _send_newest_again(tx, delivery)
    elif rows[0]["stage"]:
        if parked:
            await correct_stages(tx, delivery.site, delivery.record)
    elif parked or delivery.revision > 1:
        await replace_outdated(tx, delivery.site, delivery.record)


async def _was_erased(tx: Transaction, delivery: Delivery) -> bool:
    """While it was being sent. Nothing that the attempt has learnt or noted is then kept."""
    if await tx.fetchval("select true from deliveries where id = $1", delivery.id):
        return False
    await tx.execute("delete from remote_ids where (site, key) = ($1, $2)", delivery.site, delivery.key)
    return True


async def _keep_learnt(tx: Transaction, delivery: Delivery, *, late: bool) -> None:
    if (remote := delivery.remote) is None:
        return
    if remote.learnt:
        await remote_ids.store(tx, delivery.site, delivery.destination, delivery.key, remote.learnt, late=late)
    for event in remote.events:
        tx.publish(delivery.site, event)
    for finish in remote.on_settling:
        await finish(tx)


async def _await_ids(tx: Transaction, delivery: Delivery, names: Sequence[str]) -> None:
    """Ids are stored under the link's lock too, so one that came during the attempt is not waited for."""
    known = await remote_ids.read(tx, delivery.site, delivery.destination, names)
    missing = [name for name in names if known.get(name) is None]
    await tx.execute(
        """update deliveries set waits_for = $2, awaits_ids = $3, state = case when $3 then state else 'waiting' end,
                                 settled_at = case when $3 then settled_at end where id = $1""",
        *(delivery.id, missing, bool(missing)),
    )


async def _put_back(tx: Transaction, attempt: Attempt) -> bool:
    """False if the sender no longer has it."""
    delivery, outcome = attempt.delivery, attempt.outcome
    state = "waiting" if isinstance(outcome, Awaits) else "replaced" if isinstance(outcome, Needless) else "held"
    rows = await tx.fetch(
        f"""update deliveries
            set state = $3, lease = null, due_at = now(), reason = $4, remote_words = '',
                was_held = was_held or $3 = 'held', settled_at = case when $3 = 'replaced' then now() end
            where id = $1 and lease = $2 returning {CHANGED}, stage""",
        *(delivery.id, attempt.lease, state, readable(outcome.reason)),
    )
    announce(tx, rows)
    if rows:
        if isinstance(outcome, Awaits):
            await _await_ids(tx, delivery, outcome.names)
        await (correct_stages if rows[0]["stage"] else replace_outdated)(tx, delivery.site, delivery.record)
    return bool(rows)


async def _send_newest_again(tx: Transaction, late: Delivery) -> None:
    """A sender that lost its lease may have reached the remote after a later revision did.

    The repeat takes the original's place in the order, so it cannot follow a revision that is being queued right now.
    """
    await tx.execute(
        """insert into deliveries (place, site, destination, kind, key, record, revision, parcel, idempotency_key,
                                   traceparent, stage, second_key, state, reason) overriding system value
           select place, site, destination, kind, key, record, revision, parcel, idempotency_key,
                  traceparent, stage, second_key, 'waiting',
                  'Sent again, as an older revision may have arrived after it.'
           from (select * from deliveries where (site, destination, record) = ($1, $2, $3)
                 and (state in ('sending', 'delivered') or state = 'waiting' and attempts > 0)
                 order by revision desc, place desc limit 1) newest
           where revision > $4 and state <> 'waiting' and not exists (
               select from deliveries where (site, destination, record) = ($1, $2, $3)
               and revision > newest.revision and state = 'waiting')""",
        *(late.site, late.destination, late.record, late.revision),
    )
