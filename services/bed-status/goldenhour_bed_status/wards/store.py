"""The SQL of wards and beds."""

from collections.abc import Iterable
from uuid import UUID, uuid4

import asyncpg

from goldenhour_bed_status.shelf import shelf_of, write_in_bulk
from goldenhour_bed_status.wards.states import Change, Slot
from goldenhour_bed_status.work import Work
from goldenhour_chassis.conditions import digest
from goldenhour_chassis.database import Queries
from goldenhour_contracts.beds import Bed, BedChanged, BedContent, BedSaved, Ward, WardContent, WardSaved
from goldenhour_formats import folding

_SLOTS = """select b.body, b.admission_id, w.body as ward from beds b
            join wards w on (w.site, w.id) = (b.site, b.ward_id) where b.site = $1"""


def _slots(rows: list[asyncpg.Record]) -> dict[str, Slot]:
    parsed = {body: Ward.model_validate_json(body) for body in {row["ward"] for row in rows}}
    found = (Slot(Bed.model_validate_json(row["body"]), parsed[row["ward"]], row["admission_id"]) for row in rows)
    return {slot.bed.id: slot for slot in found}


async def slots(db: Queries, site: str, bed_ids: Iterable[str | None]) -> dict[str, Slot]:
    wanted, shelf = list(filter(None, bed_ids)), shelf_of(db)
    found = {bed_id: shelf.slots[bed_id] for bed_id in wanted if bed_id in shelf.slots} if shelf else {}
    if missing := [bed_id for bed_id in wanted if bed_id not in found]:
        found |= _slots(await db.fetch(f"{_SLOTS} and b.id = any($2)", site, missing))
    return found


async def slots_of_ward(db: Queries, site: str, ward_id: UUID) -> dict[str, Slot]:
    return _slots(await db.fetch(f"{_SLOTS} and b.ward_id = $2", site, ward_id))


async def every_slot(db: Queries, site: str) -> dict[str, Slot]:
    return _slots(await db.fetch(_SLOTS, site))


async def bed(db: Queries, site: str, bed_id: str) -> Bed | None:
    body = await db.fetchval("select body from beds where (site, id) = ($1, $2)", site, folding.identifier(bed_id))
    return Bed.model_validate_json(body) if body else None


async def beds(db: Queries, site: str) -> list[Bed]:
    """By ward, room and number, with 2 before 10."""
    rows = await db.fetch(
        """select body from beds where site = $1
           order by body ->> 'ward', length(room_key), room_key, length(number_key), number_key, id""",
        site,
    )
    return [Bed.model_validate_json(row["body"]) for row in rows]


async def find_beds(db: Queries, site: str, ward_name: str, room: str, number: str) -> list[Bed]:
    """Those that are not retired. An empty room matches any."""
    rows = await db.fetch(
        """select b.body from wards w join beds b on b.ward_id = w.id and b.site = w.site
           where (w.site, w.name_key, b.number_key) = ($1, $2, $4) and $3 in ('', b.room_key) and not b.retired""",
        site,
        *map(folding.key, (ward_name, room, number)),
    )
    return [Bed.model_validate_json(row["body"]) for row in rows]


async def rivals(db: Queries, site: str, bed: Bed) -> list[Bed]:
    """The other beds that may have its place or its national id."""
    rows = await db.fetch(
        """select body from beds where site = $1 and id <> $2
           and ((ward_id, number_key) = ($3, $4) or national_id = nullif($5, ''))""",
        site,
        bed.id,
        bed.ward_id,
        folding.key(bed.number),
        bed.national_id,
    )
    return [Bed.model_validate_json(row["body"]) for row in rows]


async def wards(db: Queries, site: str) -> list[Ward]:
    rows = await db.fetch("select body from wards where site = $1 order by name_key", site)
    return [Ward.model_validate_json(row["body"]) for row in rows]


async def digests(db: Queries, site: str, kind: str, place_id: str) -> list[str]:
    rows = await db.fetch(
        "select digest from place_revisions where (site, kind, id) = ($1, $2, $3)", site, kind, place_id
    )
    return [row["digest"] for row in rows]


def _keep_revision(work: Work, kind: str, place: Ward | Bed, sent: str) -> None:
    work.tx.write(
        "insert into place_revisions values ($1, $2, $3, $4, $5, $6, $7, $8)",
        *(work.site, kind, str(place.id), place.revision, sent, work.now),
        *(work.by.model_dump_json(), place.model_dump_json()),
    )


def put_ward(work: Work, ward: Ward) -> None:
    work.publish(WardSaved(ward=ward, by=work.by))
    work.tx.write(
        """insert into wards (site, id, name_key, body) values ($1, $2, $3, $4)
           on conflict (site, id) do update set name_key = $3, body = $4, changed = pg_current_xact_id()""",
        *(work.site, ward.id, folding.key(ward.name), ward.model_dump_json()),
    )
    _keep_revision(work, "ward", ward, digest(ward, WardContent))


def _log_state(work: Work, bed: Bed, described: bool) -> None:
    write_in_bulk(
        work.tx,
        """insert into bed_states (site, bed_id, ward_id, state, overflow, retired, since)
           values ($1, $2, $3, $4, $5, $6,
                   greatest($7, (select max(since) from bed_states where (site, bed_id) = ($1, $2))))""",
        *(work.site, bed.id, bed.ward_id, bed.state, bed.overflow, bed.retired, work.now if described else bed.since),
    )


def put_bed(work: Work, bed: Bed, ward: Ward, sent: str | None = None) -> None:
    """A new description. `sent` is the digest of the body that asked for it."""
    work.publish(BedSaved(bed=bed, ward=ward, by=work.by))
    work.tx.write(
        """insert into beds (site, id, ward_id, room_key, number_key, national_id, overflow, retired, state, body)
           values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) on conflict (site, id) do update
           set (ward_id, room_key, number_key, national_id, overflow, retired, body, changed)
               = ($3, $4, $5, $6, $7, $8, $10, pg_current_xact_id())""",
        *(work.site, bed.id, bed.ward_id, folding.key(bed.room), folding.key(bed.number), bed.national_id),
        *(bed.overflow, bed.retired, bed.state, bed.model_dump_json()),
    )
    _keep_revision(work, "bed", bed, sent or digest(bed, BedContent))
    _log_state(work, bed, described=True)


def change_states(work: Work, changes: Iterable[Change]) -> None:
    for (bed, ward, holder), previous, about in changes:
        if shelf := shelf_of(work.tx):
            shelf.slots[bed.id] = Slot(bed, ward, holder)
        write_in_bulk(
            work.tx,
            """update beds set (state, admission_id, body, changed) = ($3, $4, $5, pg_current_xact_id())
               where (site, id) = ($1, $2)""",
            *(work.site, bed.id, bed.state, holder, bed.model_dump_json()),
        )
        work.changed()
        if bed.state != previous or about:  # Otherwise only the note is new.
            work.publish(BedChanged(id=uuid4(), bed=bed, ward=ward, previous=previous, admission_id=about, by=work.by))
            _log_state(work, bed, described=False)
