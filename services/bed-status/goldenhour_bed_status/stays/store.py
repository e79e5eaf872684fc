"""The SQL of stays."""

from datetime import datetime
from typing import NamedTuple
from uuid import UUID

import asyncpg

from goldenhour_bed_status.shelf import StayRow, shelf_of
from goldenhour_bed_status.stays import identity
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.admissions import Admission, Placement, StayAction
from goldenhour_formats import folding


class Stored(NamedTuple):
    stay: Admission
    from_card: list[str]
    digests: list[str]


class Clash(NamedTuple):
    same_bed: bool
    """Otherwise it is the same patient."""
    other: Admission
    placement: Placement
    """The other stay's."""


def unknown() -> NotFound:
    return NotFound("admission-unknown", "There is no such admission.", field="admission_id")


def _stored(row: asyncpg.Record) -> Stored:
    return Stored(Admission.model_validate_json(row["body"]), row["from_card"], row["digests"])


async def _select(db: Queries, where: str, site: str, *args: object) -> list[Stored]:
    query = f"select body, from_card, digests from admissions where site = $1 and {where}"
    return [_stored(row) for row in await db.fetch(query, site, *args)]


async def find(db: Queries, site: str, admission_id: UUID) -> Stored | None:
    if (shelf := shelf_of(db)) and (row := shelf.stays.get(admission_id)):
        return Stored(row.stay, row.from_card, row.digests)
    return next(iter(await _select(db, "id = $2", site, admission_id)), None)


async def require(db: Queries, site: str, admission_id: UUID) -> Stored:
    if (stored := await find(db, site, admission_id)) is None:
        raise unknown()
    return stored


async def get(db: Queries, site: str, admission_id: UUID) -> Admission | None:
    stored = await find(db, site, admission_id)
    return stored.stay if stored else None


_NEWEST_FIRST = "order by admitted_at desc, discharged_at desc, id"


async def by_visit_number(db: Queries, site: str, number: str) -> list[Admission]:
    found = await _select(db, f"visit_number_key = $2 {_NEWEST_FIRST}", site, folding.key(number))
    return [stored.stay for stored in found]


async def of_patient(db: Queries, site: str, hospital_id: str, issuer: str = "") -> list[Admission]:
    """An id without an issuer may be any issuer's."""
    where = f"hospital_id_key = nullif($2, '') and ($3 = '' or issuer_key in ('', $3)) {_NEWEST_FIRST}"
    return [stored.stay for stored in await _select(db, where, site, folding.key(hospital_id), folding.key(issuer))]


async def of_visit(db: Queries, site: str, visit_id: str) -> list[Stored]:
    return await _select(db, f"visit_id = $2 {_NEWEST_FIRST}", site, visit_id)


async def search(db: Queries, site: str, text: str, statuses: list[str], most: int) -> list[Admission]:
    where, args = "status = any($2)", [statuses, most]
    if text.strip():
        where += " and array_to_tsvector(words) @@ $4::text::tsquery"
        args.append(identity.search_query(text))
    return [stored.stay for stored in await _select(db, f"{where} {_NEWEST_FIRST} limit $3", site, *args)]


async def revisions(db: Queries, site: str, admission_id: UUID) -> list[tuple[StayAction, Admission]]:
    rows = await db.fetch(
        "select action, body from admission_revisions where (site, id) = ($1, $2) order by revision desc",
        site,
        admission_id,
    )
    return [(row["action"], Admission.model_validate_json(row["body"])) for row in rows]


def _columns(placements: list[Placement]) -> tuple[list[str], list[datetime], list[datetime | None]]:
    return [p.bed_id for p in placements], [p.since for p in placements], [p.until for p in placements]


_OVERLAPS = "tstzrange(since, until) && tstzrange(new_since, new_until) and not void and admission_id <> $2"
_CLASH = f"""
    select same_bed, found.id, (select body from admissions where (site, id) = ($1, admission_id))
    from unnest($3::text[], $4::timestamptz[], $5::timestamptz[]) as new (new_bed, new_since, new_until), lateral (
        select true as same_bed, id, admission_id, since from placements
        where bed_id <> '' and same(site, bed_id) && same($1, new_bed) and {_OVERLAPS}
        union all select false, id, admission_id, since from placements
        where $6 <> '' and visit_id <> '' and same(site, visit_id) && same($1, $6) and {_OVERLAPS}
        union all select false, id, admission_id, since from placements
        where $7 <> '' and hospital_id_key <> '' and same(site, hospital_id_key) && same($1, $7)
            and ($8 = '' or issuer_key in ('', $8)) and {_OVERLAPS}
        union all select false, id, admission_id, since from placements
        where $9 <> '' and national_id_key <> '' and same(site, national_id_key) && same($1, $9) and {_OVERLAPS}
    ) as found order by same_bed desc, since desc limit 1"""


async def clash(db: Queries, site: str, stay: Admission, placements: list[Placement]) -> Clash | None:
    """What the constraints would refuse, asked beforehand so that it can be named."""
    row = await db.fetchrow(_CLASH, site, stay.id, *_columns(placements), *identity.keys(stay))
    if row is None:
        return None
    other = Admission.model_validate_json(row["body"])
    return Clash(row["same_bed"], other, next(place for place in other.placements if place.id == row["id"]))


def put(tx: Transaction, site: str, stored: Stored, action: StayAction) -> None:
    stay, body, keys = stored.stay, stored.stay.model_dump_json(), identity.keys(stored.stay)
    if shelf := shelf_of(tx):
        shelf.stays[stay.id] = StayRow(keys.hospital_id, keys.issuer, stored.from_card, stored.digests, body)
    tx.write(
        """insert into admissions (site, id, revision, status, admitted_at, discharged_at, visit_key, visit_number_key,
               visit_id, hospital_id_key, issuer_key, national_id_key, words, from_card, digests, body)
           values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)
           on conflict (site, id) do update
           set (revision, status, admitted_at, discharged_at, visit_key, visit_number_key, visit_id, hospital_id_key,
                issuer_key, national_id_key, words, from_card, digests, body, changed)
             = ($3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, pg_current_xact_id())""",
        *(site, stay.id, stay.revision, stay.status, stay.admitted_at, stay.discharge and stay.discharge.at),
        *(stay.visit_key, folding.key(stay.visit_number), *keys, identity.search_words(stay)),
        *(stored.from_card, stored.digests, body),
    )
    tx.write("insert into admission_revisions values ($1, $2, $3, $4, $5)", site, stay.id, stay.revision, action, body)


def put_placements(
    tx: Transaction, site: str, stay: Admission, standing: list[Placement], void: list[Placement]
) -> None:
    """Right after `put`, so that both are one statement, at whose end the constraints are checked."""
    every = [*standing, *void]
    tx.write(
        """insert into placements (site, admission_id, id, void, bed_id, since, until, ward_id,
               visit_id, hospital_id_key, issuer_key, national_id_key)
           select $1, $2, new.*, (select ward_id from beds where (site, id) = ($1, new.bed_id)), $8, $9, $10, $11
           from unnest($3::uuid[], $4::boolean[], $5::text[], $6::timestamptz[], $7::timestamptz[])
               as new (id, void, bed_id, since, until)
           on conflict (site, id) do update
           set (void, bed_id, since, until, visit_id, hospital_id_key, issuer_key, national_id_key)
                 = (excluded.void, excluded.bed_id, excluded.since, excluded.until, $8, $9, $10, $11),
               ward_id = case when placements.bed_id = excluded.bed_id then placements.ward_id
                              else excluded.ward_id end""",
        *(site, stay.id, [place.id for place in every], [False] * len(standing) + [True] * len(void)),
        *(*_columns(every), *identity.keys(stay)),
    )
