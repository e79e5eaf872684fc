"""Sites with weeks of cards behind them, generated inside PostgreSQL from one card that the services handled.

The sites' rows lie mixed in the order of their times, as live traffic leaves them. Of ten cards one is a retriage and
one is corrected. Only `triage` and `his-exporter` are filled, without PDFs. Every parcel keeps the first one's body.
"""

import asyncio
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from uuid import uuid4

import asyncpg

from bench.card_traffic import CARD
from bench.table_copies import multiply
from goldenhour_formats.folding import words
from tests.support.install import Install, Site
from tests.support.past_visits import schema_of
from tests.support.waiting import eventually

WORKING, PAUSED = "his", "registry"
"""Each site's destinations. The second is new: it has only the latest cards, and they wait."""
REJECTION = "Unknown ward code"

_OPEN_CARDS = 40
_WAITING_CARDS = 20
_FIRST_ID = 1_000_000
_SITES_AT_ONCE = 24

_GIVEN = (
    *("Anna", "Piotr", "Maria", "Jacek", "Zofia", "Paweł", "Ewa", "Michał", "Olga"),
    *("Józef", "Marta", "Marek", "Łucja", "Igor", "Irena", "Karol", "Beata", "Leon"),
)
_STEMS = (
    *("Kowal", "Wiśni", "Wój", "Kami", "Lewan", "Zieli", "Szyma", "Woź", "Dąbro"),
    *("Kozło", "Janko", "Mazur", "Kwiat", "Kraw", "Grabo", "Pawło", "Król", "Jabło"),
)
_MIDDLES = ("", "an", "ar", "el", "er", "in", "isz", "och", "ol", "or", "ul", "usz")
_ENDINGS = ("ski", "ska", "czyk", "ak", "ek", "ewicz", "owski", "owska", "ik", "ec")
_FAMILIES = [stem + middle + ending for middle in _MIDDLES for ending in _ENDINGS for stem in _STEMS]

# `turn` counts a site's cards, `age` counts them from its newest, and `arrival` is the turn of the visit's first.
_SAVES = f"""
    create unlogged table public.saves as
    select {_FIRST_ID} + 2 * n + revision as id, site, turn, age, revision, revisions, level,
           revision = revisions and (turn % 10 <> 8 or age = 0) as is_current,
           visit_id, md5('key' || visit_id)::uuid as key, md5('card' || n)::uuid as card,
           md5('delivery' || 2 * n + revision)::uuid as delivery,
           'R' || lpad((arrival % 999 + 1)::text, 3, '0') as ticket,
           {_FIRST_ID} + arrival as book_no, now() - (age + turn - arrival + 1) * interval '12 min' as opened_at,
           now() - (age + 0.9 - 0.2 * revision - 0.4 * luck) * interval '12 min' as at,
           ($3::text[])[given] as given, ($4::text[])[given] as given_term,
           ($5::text[])[family] as family, ($6::text[])[family] as family_term,
           case when turn % 400 = 7 then 'parked' when turn % 400 = 207 then 'dismissed' else 'delivered' end as state
    from (select *, 1 + floor(cardinality($3::text[]) * ((dice & 1023) / 1024.0::float8))::int as given,
                 1 + floor(cardinality($5::text[]) * ((dice >> 10 & 65535) / 65536.0::float8) ^ 3)::int as family,
                 (dice >> 26 & 1023) / 1024.0::float8 as luck, 1 + (dice >> 36 & 1023)::int % 5 as level
          from (select *, md5(site || arrival)::uuid::text as visit_id, hashtextextended(site || arrival, 0) as dice
                from (select n, ($1::text[])[n % cardinality($1::text[]) + 1] as site, turn,
                             ($2 - 1 - n) / cardinality($1::text[]) as age, turn - (turn % 10 = 9)::int as arrival,
                             1 + (turn % 10 = 4)::int as revisions
                      from generate_series(0, $2 - 1) n,
                           lateral (select n / cardinality($1::text[]) as turn) turns) cards
                offset 0) visits offset 0) drawn, generate_series(1, revisions) revision
"""


class _Table(NamedTuple):
    name: str
    source: str
    values: dict[str, str]
    model: str = "true"


def _rewritten(text: str, changes: dict[str, str]) -> str:
    """SQL for `text` with the value of an expression in place of each key."""
    parts = re.split(f"({'|'.join(map(re.escape, changes))})", text)
    return f"concat({', '.join(changes.get(part, f'$text${part}$text$') for part in parts)})"


def _taken(*columns: str) -> dict[str, str]:
    return {column: f"past.{column}" for column in columns}


def _triage(card: dict[str, Any], stored: asyncpg.Record) -> Iterator[_Table]:
    saves = "select * from public.saves"
    visits, closed = f"{saves} where is_current", f"past.age >= {_OPEN_CARDS}"
    given, family = card["patient"]["given_names"][0], card["patient"]["family_name"]
    names = {given: "past.given", family: "past.family"}
    ids = {card["visit_id"]: "past.visit_id", card["visit_key"]: "past.key::text", card["ticket"]: "past.ticket"}
    terms = {
        stored["site"]: "past.site",
        f"/{words(given)[0]}": "'/' || past.given_term",
        f"/{words(family)[0]}": "'/' || past.family_term",
        card["visit_id"].replace("-", ""): "replace(past.visit_id, '-', '')",
        f"/{card['ticket'].lower()}": "'/' || lower(past.ticket)",
        f"/{card['registration']['ward_book_no']}": "'/' || past.book_no",
    }
    yield _Table(
        "triage.visit_terms",
        visits,
        _taken("site", "key", "opened_at") | {"terms": f"{_rewritten(stored['terms'], terms)}::tsvector"},
    )
    body = {
        card["id"]: "past.card::text",
        card["saved_at"]: "to_json(past.at) #>> '{}'",
        f'"level":{card["level"]},"ticket"': """'"level":' || past.level || ',"ticket"'""",
        '"revision":1': """'"revision":' || past.revision""",
    }
    yield _Table(
        "triage.revisions",
        saves,
        _taken("site", "revision")
        | {"card_id": "past.card", "visit_key": "past.key"}
        | {"card": f"{_rewritten(stored['card'], ids | names | body)}::json"},
    )
    yield _Table(
        "triage.visits",
        visits,
        _taken("site", "key", "visit_id", "ticket", "opened_at", "level")
        | dict.fromkeys(("touched_at", "triaged_at", "first_triaged_at"), "past.at")
        | {
            "current_card": "past.card",
            "first_level": "past.level",
            "card_patient": f"{_rewritten(stored['card_patient'], names)}::json",
            "closed_at": f"case when {closed} then past.at + interval '3 hours' end",
            "close_reason": f"case when {closed} then model.close_reason end",
            "changes": f"({closed})::int",
        },
    )
    yield _Table(
        "triage.cards",
        f"{saves} where revision = revisions",
        _taken("site", "revision") | {"id": "past.card", "visit_key": "past.key"},
    )
    yield _Table(
        "triage.visit_changes",
        f"{visits} and age >= {_OPEN_CARDS}",
        _taken("site")
        | {"visit_key": "past.key", "request_id": "past.card", "event": f"{_rewritten(stored['event'], ids)}::json"},
    )


def _ledger() -> Iterator[_Table]:
    saves = "select * from public.saves"
    record = _taken("site", "revision") | {"key": "past.key::text", "record": "past.card::text", "saved_at": "past.at"}
    accepted, waits, ended = "past.state = 'delivered'", "past.state = 'waiting'", "past.at + interval '0.2 s'"
    words_of_remote = {
        "reason": f"case when {accepted} then model.reason when {waits} then '' else 'HTTP 422' end",
        "remote_words": f"case when {accepted} or {waits} then '' else '{REJECTION}' end",
    }
    columns = "id, site, key, card, revision, at"
    yield _Table(
        "his_exporter.deliveries",
        f"""select {columns}, delivery, state, '{WORKING}' as destination from public.saves union all
            select {columns}, gen_random_uuid(), 'waiting', '{PAUSED}'
            from public.saves where age < {_WAITING_CARDS}""",
        record
        | _taken("destination", "state")
        | words_of_remote
        | dict.fromkeys(("id", "idempotency_key"), "past.delivery")
        | dict.fromkeys(("queued_at", "due_at"), "past.at + interval '0.05 s'")
        | {
            "parcel": "past.id",
            "attempts": f"(not {waits})::int",
            "settled_at": f"case when not {waits} then {ended} end",
        },
        model="state = 'delivered'",
    )
    yield _Table("his_exporter.parcels", saves, record | _taken("id"))
    outcome = f"case when {accepted} then model.outcome else 'rejected' end"
    yield _Table(
        "his_exporter.attempts",
        saves,
        _taken("delivery") | words_of_remote | {"ended_at": ended, "outcome": outcome},
    )


async def add_sites(install: Install, count: int, url: str) -> list[Site]:
    """Both destinations of each are at `url`."""
    room = asyncio.Semaphore(_SITES_AT_ONCE)
    destination = {"kind": "rest", "url": url, "username": "bench", "password": "bench"}

    async def add() -> Site:
        async with room:
            site = await install.new_site()
            await site.add_destination(WORKING, destination)
            await site.add_destination(PAUSED, {**destination, "paused": True})
            return site

    return await asyncio.gather(*(add() for _ in range(count)))


async def _model_card(sql: asyncpg.Connection, site: Site) -> dict[str, Any]:
    """Saved, delivered and closed."""
    card = await site.save_card(**CARD)
    change = f"/api/triage/{site.id}/visits/{card['visit_key']}/changes/{uuid4()}"
    (await site.api.put(change, json={"action": "closed", "reason": "discharged"})).raise_for_status()
    handled = "select true from his_exporter.deliveries where state = 'delivered'"
    await eventually(lambda: sql.fetchval(handled), timeout=60)
    return card


async def fill(install: Install, sites: list[Site], cards: int) -> None:
    """The install must have no card yet. `public.saves` is left, with a row for each revision."""

    async def copy(tables: Iterator[_Table]) -> None:
        async with schema_of(install, "public") as sql:
            for table in tables:
                await multiply(sql, *table)

    async with schema_of(install, "public") as sql:
        card = await _model_card(sql, sites[0])
        names = [form for listed in (_GIVEN, _FAMILIES) for form in (listed, [words(name)[0] for name in listed])]
        await sql.execute("set jit = off")
        await sql.execute(_SAVES, [site.id for site in sites], cards, *names)
        await sql.execute("analyze saves")
        (stored,) = await sql.fetch(
            """select visits.site, card, card_patient, event, terms::text
               from triage.visits, triage.revisions, triage.visit_changes, triage.visit_terms"""
        )
        tables = iter([*_triage(card, stored), *_ledger()])
        await asyncio.gather(copy(tables), copy(tables))
        await sql.execute("select setval(pg_get_serial_sequence('his_exporter.parcels', 'id'), max(id)) from saves")
        await sql.execute("analyze his_exporter.links, his_exporter.settings, triage.settings, admin.settings")
        await sql.execute("checkpoint")
