"""Who read or changed a patient's records, and who was sent them."""

import asyncio
import time
from datetime import datetime

from goldenhour_admin.privacy.asking import SENDERS, Inquiry
from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_contracts.audit import Actor, AuditKind
from goldenhour_contracts.base import Message
from goldenhour_contracts.disclosure import CountEvents, EventCount, ListSendings, Sending, Sendings, keys_of
from goldenhour_contracts.flow import SOURCES
from goldenhour_contracts.privacy import RecordRef
from goldenhour_contracts.settings import SiteChanged

CATCH_UP_SECONDS = 5
_AUDITED = [service for service in SOURCES["admin"] if service != "heartbeat"]
"""`heartbeat` has no route that shows a patient."""


class RecordAccess(Message):
    at: datetime
    actor: Actor
    kind: AuditKind
    action: str
    outcome: str
    records: list[RecordRef]
    """Only those that were asked about, though a board shows others too."""


class PersonsAccess(Message):
    actor: Actor
    reads: int
    changes: int
    exports: int
    first_at: datetime
    last_at: datetime


class AccessReport(Message):
    people: list[PersonsAccess]
    """Counted over all entries, the latest person first."""
    accesses: list[RecordAccess]
    """Newest first."""
    more: bool
    """Older accesses are counted but not listed. The export has them all."""
    sendings: list[Sending]
    """Newest first."""
    unanswered: list[str]
    """These services did not answer, or their latest audit entries have not arrived. The report may lack something."""


# A medical record's entries also name its call, and older ones name the record only in `about`.
_ENTRIES = """
    select *, about::json ->> 'record_id' as record_id from audit
    where site = $1 and (visit_keys || card_ids) && ($2::uuid[] || $3::uuid[])
      and case when service = 'dispatch' and about::json ->> 'record_id' is not null
               then lower(about::json ->> 'record_id') = any($2::uuid[]::text[])
               else (visit_keys || card_ids) && $2 end"""


async def _wait_for_trail(inquiry: Inquiry, db: Queries, site: str) -> set[str]:
    """Waits for the entries that have been written so far. Gives the services whose entries are still on their way."""
    counts = await inquiry.ask_each(_AUDITED, CountEvents(site=site), EventCount)
    deadline = time.monotonic() + CATCH_UP_SECONDS
    while True:
        applied = {row[0]: row[1] for row in await db.fetch("select source, applied from inbox_cursors")}
        behind = {service for service, saved in counts.items() if applied.get(service, 0) < saved.count}
        if not behind or time.monotonic() > deadline:
            return behind
        await asyncio.sleep(0.1)


async def _to_subscribers(db: Queries, site: str, records: list[RecordRef]) -> list[Sending]:
    rows = await db.fetch(
        """select key, name, revision, at from subscription_sendings sent join subscriptions on id = subscription
           where sent.site = $1 and key = any($2::uuid[]::text[])""",
        *(site, keys_of(records, "visit")),
    )
    return [
        Sending(
            records=[RecordRef(kind="visit", key=row["key"])], to="subscription", what="card", state="offered", **row
        )
        for row in rows
    ]


async def _by_name(db: Queries, sending: Sending) -> Sending:
    """`hospital-finder` knows a linked hospital by its site's id."""
    linked = (
        await settings.one(db, SiteChanged, sending.name, sending.name) if sending.to == "linked-hospital" else None
    )
    return sending.model_copy(update={"name": f"{linked.value.name} ({sending.name})"}) if linked else sending


async def report(
    inquiry: Inquiry, db: Queries, site: str, records: list[RecordRef], calls: list[RecordRef], most: int | None
) -> AccessReport:
    """`calls` are those of the medical records among `records`."""
    senders = (service for record in records for service in SENDERS[record.kind])
    behind, sent = await asyncio.gather(
        _wait_for_trail(inquiry, db, site),
        inquiry.ask_each(senders, ListSendings(site=site, records=records), Sendings),
    )
    sendings = [await _by_name(db, it) for answer in sent.values() for it in answer.sendings]
    sendings += await _to_subscribers(db, site, records)

    wanted = site, [record.key for record in records], keys_of(calls, "call")
    people = await db.fetch(
        f"""select actor_id as id, actor_name as name, roles, min(at) as first_at, max(at) as last_at,
                   count(*) filter (where kind = 'read') as reads, count(*) filter (where kind = 'export') as exports,
                   count(*) filter (where kind not in ('read', 'export')) as changes
            from ({_ENTRIES}) entries group by 1, 2, 3 order by last_at desc""",
        *wanted,
    )
    rows = await db.fetch(
        f"""select at, actor_id as id, actor_name as name, roles, kind, action, outcome,
                   array(select key from unnest($2::uuid[]) key
                         where key = any(visit_keys || card_ids) or key::text = lower(record_id)) as keys
            from ({_ENTRIES}) entries order by at desc, entries.id desc limit $4""",
        *(*wanted, most and most + 1),
    )
    return AccessReport(
        people=[PersonsAccess(actor=Actor(**row), **row) for row in people],
        accesses=[
            RecordAccess(actor=Actor(**row), records=[it for it in records if it.key in row["keys"]], **row)
            for row in rows[:most]
        ],
        more=most is not None and len(rows) > most,
        sendings=sorted(sendings, key=lambda it: it.at, reverse=True),
        unanswered=sorted(behind | inquiry.silent),
    )
