"""All of triage's SQL."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

import asyncpg

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.errors import Conflict
from goldenhour_contracts.base import Message
from goldenhour_contracts.cards import Card, Patient, Registration
from goldenhour_triage import aliases
from goldenhour_triage.cards import Stored


class Visit(Message):
    visit_key: UUID
    visit_id: str
    ticket: str | None
    opened_at: datetime
    registration: Registration | None
    level: int | None
    """With `card_id` and `triaged_at`: from the card with the latest `triaged_at`, or null before triage."""
    card_id: UUID | None
    triaged_at: datetime | None
    patient: Patient | None
    """From that card, or before triage from the registration."""
    alias: str | None = None
    """Given when a card names nobody. It stays after identification."""
    closed_at: datetime | None = None


@dataclass(frozen=True)
class LockedVisit:
    key: UUID
    ticket: str | None
    registration: Registration | None
    patient: Patient | None
    """Who registration says the patient is."""
    triaged: bool
    """It has cards, though all may be void."""
    alias: str | None
    level_events: int
    run_key: UUID | None
    """The ambulance run that it is matched to, which is its events' `journey_id`."""
    undone_runs: list[UUID]
    now: datetime
    """By the database's clock, read under the lock, so that a visit's saves are in order across replicas."""


_LOCKED = """key, ticket, registration, patient, level_events > 0 as triaged, alias, level_events,
             run_key, undone_runs, clock_timestamp() as now"""


def _locked(row: asyncpg.Record) -> LockedVisit:
    registration = row["registration"] and Registration.model_validate_json(row["registration"])
    patient = row["patient"] and Patient.model_validate_json(row["patient"])
    return LockedVisit(**{**row, "registration": registration, "patient": patient})


async def open_visit(tx: Transaction, site: str, key: UUID, visit_id: str, ticket: str | None) -> LockedVisit:
    """Makes the visit if it is new, and locks it: everything about one visit happens one save at a time."""
    (row,) = await tx.fetch(
        f"""insert into visits (site, key, visit_id, ticket) values ($1, $2, $3, $4)
            on conflict (site, key) do update set ticket = coalesce(visits.ticket, $4) returning {_LOCKED}""",
        *(site, key, visit_id, ticket),
    )
    return _locked(row)


async def lock_visit(tx: Transaction, site: str, key: UUID) -> LockedVisit | None:
    row = await tx.fetchrow(
        f"update visits set touched_at = now() where (site, key) = ($1, $2) returning {_LOCKED}", site, key
    )
    return _locked(row) if row else None


async def call_again(tx: Transaction, site: str, key: UUID, ticket: str | None) -> None:
    await tx.execute(
        "update visits set ticket = coalesce($3, ticket), touched_at = now() where (site, key) = ($1, $2)",
        *(site, key, ticket),
    )


async def name_patient(tx: Transaction, site: str, key: UUID, patient: Patient) -> None:
    await tx.execute(
        "update visits set patient = $3 where (site, key) = ($1, $2)", site, key, patient.model_dump_json()
    )


async def give_alias(tx: Transaction, site: str, key: UUID) -> str:
    alias = aliases.alias(await tx.fetchval("select nextval('alias_numbers')"))
    await tx.execute("update visits set alias = $3 where (site, key) = ($1, $2)", site, key, alias)
    return alias


def update_visit(
    tx: Transaction,
    site: str,
    key: UUID,
    registration: Registration | None,
    current: Card | None,
    new_ticket: str | None,
    level_events: int,
) -> None:
    tx.write(
        """update visits set registration = $3, current_card = $4, ticket = coalesce($5, ticket), level_events = $6,
                             touched_at = now()
           where (site, key) = ($1, $2)""",
        site,
        key,
        registration.model_dump_json() if registration else None,
        current.id if current else None,
        new_ticket,
        level_events,
    )


async def cards_of_visit(db: Queries, site: str, key: UUID) -> list[Stored]:
    """Oldest card first."""
    rows = await db.fetch(
        """select card, claimed_at, digests,
                  array(select unnest(digests) from revisions where (site, card_id) = ($1, cards.id)) as all_digests
           from cards join revisions newest on (newest.site, card_id, newest.revision) = ($1, id, cards.revision)
           where (cards.site, cards.visit_key) = ($1, $2) order by place""",
        site,
        key,
    )
    return [Stored(Card.model_validate_json(row[0]), *row[1:]) for row in rows]


async def past_registrations(db: Queries, site: str, key: UUID) -> list[Registration]:
    rows = await db.fetch(
        """select distinct card ->> 'registration' from cards join revisions on (revisions.site, card_id) = ($1, id)
           where (cards.site, cards.visit_key) = ($1, $2)""",
        site,
        key,
    )
    return [Registration.model_validate_json(row[0]) for row in rows if row[0]]


async def add_revision(tx: Transaction, site: str, card: Card, digests: list[str], claimed_at: datetime | None) -> None:
    stored = await tx.fetchval(
        """with card as (
               insert into cards (site, id, revision, visit_key) values ($1, $2, $3, $4)
               on conflict (site, id) do update set revision = $3 where cards.visit_key = $4 returning id)
           insert into revisions (site, card_id, revision, visit_key, digests, claimed_at, card)
           select $1, id, $3, $4, $5, $6, $7 from card returning true""",
        *(site, card.id, card.revision, card.visit_key, digests, claimed_at, card.model_dump_json()),
    )
    if not stored:
        raise Conflict("other-visit", "This card belongs to another visit, and cannot be moved.", field="visit_id")


async def card(db: Queries, site: str, card_id: UUID, revision: int | None = None) -> Card | None:
    body = await db.fetchval(
        """select card from revisions where (site, card_id) = ($1, $2) and revision = coalesce($3, revision)
           order by revision desc limit 1""",
        *(site, card_id, revision),
    )
    return Card.model_validate_json(body) if body else None


_VISIT = """
    select json_build_object(
        'visit_key', key, 'visit_id', visit_id, 'ticket', visits.ticket, 'opened_at', opened_at,
        'closed_at', closed_at,
        'alias', visits.alias, 'registration', visits.registration::json, 'card_id', current_card,
        'level', shown.level, 'triaged_at', shown.triaged_at, 'patient', coalesce(shown.patient, visits.patient))
    from visits left join lateral (
        select fields.* from revisions, json_to_record(card) as fields (level integer, triaged_at text, patient json)
        where (site, card_id) = (visits.site, current_card) order by revision desc limit 1) shown on true
    where site = $1
"""


async def visit(db: Queries, site: str, key: UUID) -> Visit | None:
    body = await db.fetchval(f"{_VISIT} and key = $2", site, key)
    return Visit.model_validate_json(body) if body else None


async def open_visits(db: Queries, site: str) -> list[Visit]:
    rows = await db.fetch(f"{_VISIT} and closed_at is null order by touched_at desc", site)
    return [Visit.model_validate_json(row[0]) for row in rows]


async def visits_by_key(db: Queries, site: str, keys: list[UUID]) -> list[Visit]:
    rows = await db.fetch(f"{_VISIT} and key = any($2::uuid[]) order by array_position($2, key)", site, keys)
    return [Visit.model_validate_json(row[0]) for row in rows]
