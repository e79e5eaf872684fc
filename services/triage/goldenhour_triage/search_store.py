"""The SQL that indexes visits and finds them."""

from collections.abc import Sequence
from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_triage import cards, search_terms


def index(tx: Transaction, site: str, key: UUID, terms: Sequence[str]) -> None:
    """Its visit's `opened_at` must not be among the transaction's unsent writes."""
    tx.write(
        """insert into visit_terms (site, key, opened_at, terms)
           select site, key, opened_at, array_to_tsvector($3::text[]) from visits where (site, key) = ($1, $2)
           on conflict (site, key) do update set terms = excluded.terms
           where visit_terms.terms is distinct from excluded.terms""",
        *(site, key, terms),
    )


async def not_indexed(db: Queries, limit: int) -> list[tuple[str, UUID]]:
    rows = await db.fetch("select site, key from visit_terms where terms is null limit $1", limit)
    return [(row["site"], row["key"]) for row in rows]


async def find(db: Queries, site: str, text: str, limit: int) -> list[UUID]:
    """Latest arrival first. A visit's own id and ticket are read from its row, so one without a card is found too."""
    keys = [cards.visit_key(site, text), search_terms.scanned_key(text)]
    rows = await db.fetch(
        """with by_terms as materialized (select site, key, opened_at from visit_terms where terms @@ $2::text::tsquery)
           select key from (
               (select key, opened_at from by_terms where site = $1 order by opened_at desc limit $5)
               union all
               (select key, opened_at from visits where site = $1 and upper(ticket) = upper($3) and ticket is not null
                order by opened_at desc limit $5)
               union all
               select key, opened_at from visits where site = $1 and key = any($4::uuid[])) found
           group by key order by min(opened_at) desc limit $5""",
        *(site, search_terms.query(site, text), text, keys, limit),
    )
    return [row["key"] for row in rows]
