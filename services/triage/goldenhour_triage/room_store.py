"""The waiting room's SQL. Every list is read through a partial index, so closed visits cost nothing."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

import asyncpg

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.cards import Card, Patient
from goldenhour_contracts.visits import Call, VisitChanged, Whereabouts
from goldenhour_triage.waiting import Waiter

COMPLAINT_LENGTH = 120

_WHEREABOUTS = "area, area_name, call, seen_at, closed_at, close_reason, reopened_at"
_WAITER = f"key, visit_id, ticket, opened_at, level, first_triaged_at, triaged_at, {_WHEREABOUTS}"
_LISTED = f"""{_WAITER}, coalesce(card_patient, patient) as patient, alias, registration is not null as registered,
              current_card, complaint, incident"""


@dataclass(frozen=True)
class Listed:
    waiter: Waiter
    patient: Patient | None
    alias: str | None
    registered: bool
    card_id: UUID | None
    complaint: str | None
    incident: str | None


def _waiter(row: asyncpg.Record) -> Waiter:
    fields = {name: row[name] for name in Whereabouts.model_fields}
    whereabouts = Whereabouts(**{**fields, "call": row["call"] and Call.model_validate_json(row["call"])})
    own = ("key", "visit_id", "ticket", "opened_at", "level", "first_triaged_at", "triaged_at")
    return Waiter(**{name: row[name] for name in own}, whereabouts=whereabouts)


def _listed(row: asyncpg.Record) -> Listed:
    patient = row["patient"] and Patient.model_validate_json(row["patient"])
    rest = (row[name] for name in ("alias", "registered", "current_card", "complaint", "incident"))
    return Listed(_waiter(row), patient, *rest)


async def now(db: Queries) -> datetime:
    moment: datetime = await db.fetchval("select clock_timestamp()")
    return moment


async def waiters(db: Queries, site: str) -> list[Waiter]:
    rows = await db.fetch(f"select {_WAITER} from visits where site = $1 and closed_at is null", site)
    return [_waiter(row) for row in rows]


async def open_and_last_closed(db: Queries, site: str, closed: int) -> list[Listed]:
    """One statement, so that a visit which is being closed or opened again is in exactly one of the two."""
    rows = await db.fetch(
        f"""(select {_LISTED} from visits where site = $1 and closed_at is null) union all
            (select {_LISTED} from visits where site = $1 and closed_at is not null
             order by closed_at desc limit $2)""",
        *(site, closed),
    )
    return [_listed(row) for row in rows]


async def listed(db: Queries, site: str, key: UUID) -> Listed | None:
    row = await db.fetchrow(f"select {_LISTED} from visits where (site, key) = ($1, $2)", site, key)
    return _listed(row) if row else None


async def lock(tx: Transaction, site: str, key: UUID) -> Waiter | None:
    row = await tx.fetchrow(f"select {_WAITER} from visits where (site, key) = ($1, $2) for no key update", site, key)
    return _waiter(row) if row else None


async def lock_desk(tx: Transaction, site: str) -> int:
    """Gives the number of the last ticket. Lock the desk before any visit."""
    last: int = await tx.fetchval(
        "insert into desks (site) values ($1) on conflict (site) do update set site = $1 returning last_ticket", site
    )
    return last


async def note_ticket(tx: Transaction, site: str, number: int) -> None:
    await tx.execute("update desks set last_ticket = $2 where site = $1", site, number)


async def tablet_number(tx: Transaction, site: str, tablet: UUID) -> int:
    await lock_desk(tx, site)
    number: int = await tx.fetchval("select number from tablets where (site, id) = ($1, $2)", site, tablet)
    return number or await tx.fetchval(
        """with desk as (update desks set last_tablet = last_tablet + 1 where site = $1 returning last_tablet)
           insert into tablets select $1, $2, last_tablet from desk returning number""",
        *(site, tablet),
    )


async def keep_cards(
    tx: Transaction, site: str, key: UUID, first: Card | None, current: Card | None, incident: str | None
) -> Waiter:
    (row,) = await tx.fetch(
        f"""update visits set first_triaged_at = $3, first_level = $4, triaged_at = $5, level = $6, card_patient = $7,
                              complaint = $8, incident = $9, opened_at = least(opened_at, $3)
            where (site, key) = ($1, $2) returning {_WAITER}""",
        *(site, key, first and first.triaged_at, first and first.level),
        *(current and current.triaged_at, current and current.level, current and current.patient.model_dump_json()),
        *(current and current.history.symptoms[:COMPLAINT_LENGTH], incident),
    )
    return _waiter(row)


async def keep_whereabouts(tx: Transaction, site: str, key: UUID, new: Whereabouts) -> tuple[int, UUID | None]:
    """Gives the change's revision, and the visit's ambulance run."""
    (row,) = await tx.fetch(
        f"""update visits set ({_WHEREABOUTS}) = ($3, $4, $5, $6, $7, $8, $9), changes = changes + 1
            where (site, key) = ($1, $2) returning changes, run_key""",
        *(site, key, new.area, new.area_name, new.call and new.call.model_dump_json()),
        *(new.seen_at, new.closed_at, new.close_reason, new.reopened_at),
    )
    return row[0], row[1]


async def add_change(tx: Transaction, site: str, event: VisitChanged, request_id: UUID | None) -> None:
    await tx.execute(
        "insert into visit_changes values ($1, $2, $3, $4, $5)",
        *(site, event.visit_key, event.revision, request_id, event.model_dump_json()),
    )


async def changed_by(db: Queries, site: str, request_id: UUID) -> UUID | None:
    """The visit that this request has already changed."""
    key: UUID | None = await db.fetchval(
        "select visit_key from visit_changes where (site, request_id) = ($1, $2)", site, request_id
    )
    return key


async def changes(db: Queries, site: str, key: UUID) -> list[VisitChanged]:
    rows = await db.fetch(
        "select event from visit_changes where (site, visit_key) = ($1, $2) order by revision", site, key
    )
    return [VisitChanged.model_validate_json(row[0]) for row in rows]
