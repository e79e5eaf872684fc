"""The SQL of visits and their cards."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

import asyncpg

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.cards import Card, Patient
from goldenhour_contracts.triage_details import CardSummary
from goldenhour_contracts.visits import VisitChanged


class Visit(NamedTuple):
    visit_id: str
    visit_key: UUID
    card: CardSummary | None
    patient: Patient | None
    closed_at: datetime | None


def _visit(row: asyncpg.Record) -> Visit:
    card = CardSummary.model_validate_json(row["card"]) if row["card"] else None
    patient = Patient.model_validate_json(row["patient"]) if row["patient"] else None
    return Visit(row["visit_id"], row["visit_key"], card, patient, row["closed_at"])


async def get(db: Queries, site: str, visit_id: str | None) -> Visit | None:
    if visit_id is None:
        return None
    row = await db.fetchrow("select * from visits where (site, visit_id) = ($1, $2)", site, visit_id)
    return _visit(row) if row else None


async def without_stay(db: Queries, site: str, most: int) -> list[Visit]:
    """The latest first."""
    rows = await db.fetch(
        """select * from visits v where site = $1 and card is not null
           and (closed_at is null or close_reason = 'admitted' and closed_at > now() - interval '24 hours')
           and not exists (select from admissions a
                           where (a.site, a.visit_id) = (v.site, v.visit_id) and status <> 'cancelled')
           order by (card ->> 'triaged_at')::timestamptz desc limit $2""",
        site,
        most,
    )
    return [_visit(row) for row in rows]


def keep_card(tx: Transaction, site: str, card: Card, summary: CardSummary, patient: Patient) -> None:
    tx.write(
        """insert into cards (site, id, visit_id, revision, triaged_at, void, summary, patient)
           values ($1, $2, $3, $4, $5, $6, $7, $8) on conflict (site, id) do update
           set (revision, triaged_at, void, summary, patient) = ($4, $5, $6, $7, $8) where cards.revision < $4""",
        *(site, card.id, card.visit_id, card.revision, card.triaged_at, card.voided is not None),
        *(summary.model_dump_json(), patient.model_dump_json(exclude_defaults=True)),
    )
    tx.gather(_follow_cards, (site, card.visit_id, card.visit_key))


async def _follow_cards(tx: Transaction, visits: Sequence[tuple[str, str, UUID]]) -> None:
    """A retriage that names nobody leaves the patient as the card before it has them."""
    standing = "from cards where (site, visit_id) = (new.site, new.visit_id) and not void"
    await tx.execute(
        f"""insert into visits (site, visit_id, visit_key, card, patient)
            select *, (select summary {standing} order by triaged_at desc, arrival desc limit 1),
                   (select patient {standing} order by patient::text = '{{}}', triaged_at desc, arrival desc limit 1)
            from unnest($1::text[], $2::text[], $3::uuid[]) as new (site, visit_id, visit_key)
            on conflict (site, visit_id) do update
            set (card, patient, changed) = (excluded.card, excluded.patient, pg_current_xact_id())""",
        *zip(*set(visits), strict=True),
    )


async def never_admitted(db: Queries, site: str, visit_ids: Sequence[str]) -> list[str]:
    rows = await db.fetch(
        """select * from unnest($2::text[]) as asked (visit_id)
           where (select true from admissions where (site, visit_id) = ($1, asked.visit_id) limit 1) is null""",
        *(site, visit_ids),
    )
    return [row[0] for row in rows]


def keep_whereabouts(tx: Transaction, site: str, event: VisitChanged) -> None:
    tx.write(
        """insert into visits (site, visit_id, visit_key, whereabouts_revision, closed_at, close_reason)
           values ($1, $2, $3, $4, $5, $6) on conflict (site, visit_id) do update
           set (whereabouts_revision, closed_at, close_reason, changed) = ($4, $5, $6, pg_current_xact_id())
           where visits.whereabouts_revision < $4""",
        *(site, event.visit_id, event.visit_key, event.revision),
        *(event.whereabouts.closed_at, event.whereabouts.close_reason),
    )
