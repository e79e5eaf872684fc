"""Which bed a location of the feed is: the one that a person chose, else the one with its names."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from uuid import UUID, uuid5

from goldenhour_bed_status.shelf import shelf_of
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.base import Message
from goldenhour_contracts.people import Author
from goldenhour_formats import folding
from goldenhour_formats.hl7.adt import Location

UNKNOWN = "adt-bed-unknown"
_LOCATIONS = UUID("4c1f8a52-0d6b-4e79-9a35-6f2b7c8d1e40")


class AdtMapping(Message):
    id: UUID
    ward: str
    room: str
    bed: str
    bed_id: str
    bed_place: str
    """The bed's own ward, room and number."""


def _key(location: Location) -> UUID:
    return uuid5(_LOCATIONS, "\n".join(map(folding.key, location)))


_FIND = """
    select place, found.* from unnest($2::uuid[], $3::text[], $4::text[], $5::text[])
         with ordinality as named (its_key, its_ward, its_room, its_bed, place), lateral (
        select id, 1 as rank from adt_locations join beds using (site)
        where (site, key) = ($1, its_key) and id = bed_id and not retired
        union all
        select beds.id, case when room_key = its_room then 2 else 3 end
        from wards join beds on (beds.site, ward_id) = (wards.site, wards.id)
        where (wards.site, name_key, number_key) = ($1, its_ward, its_bed) and not retired
              and (room_key in (its_room, '') or its_room = '')
        order by rank limit 2) found
    order by place, rank"""


async def find_each(db: Queries, site: str, named: Sequence[Location]) -> dict[Location, str | None]:
    """Where either side names no room, the ward must have only one bed with that number."""
    if not named:
        return {}
    found: dict[Location, str | None] = dict.fromkeys(named)
    columns = zip(*((_key(location), *map(folding.key, location)) for location in named), strict=True)
    for place, rows in groupby(await db.fetch(_FIND, site, *columns), itemgetter("place")):
        best, *others = rows
        if not others or best["rank"] < others[0]["rank"]:
            found[named[place - 1]] = best["id"]
    return found


async def find(db: Queries, site: str, location: Location) -> str | None:
    if (shelf := shelf_of(db)) and location in shelf.beds_at:
        return shelf.beds_at[location]
    return (await find_each(db, site, [location]))[location]


def unknown() -> NotFound:
    return NotFound(UNKNOWN, "No bed, or more than one, is at this location.")


async def require(db: Queries, site: str, location: Location) -> str:
    bed_id = await find(db, site, location)
    if bed_id is None:
        raise unknown()
    return bed_id


async def remember(tx: Transaction, site: str, location: Location, bed_id: str, by: Author) -> None:
    stored = await tx.fetchval(
        """insert into adt_locations (site, key, ward, room, bed, bed_id, mapped_by)
           select site, $2, $3, $4, $5, id, $7 from beds where (site, id) = ($1, $6) and not retired
           on conflict (site, key) do update set (bed_id, mapped_by, mapped_at) = ($6, $7, now()) returning true""",
        *(site, _key(location), *location, bed_id, by.model_dump_json()),
    )
    if not stored:
        raise NotFound("bed-unknown", "There is no such bed.", field="bed_id")


async def forget(tx: Transaction, site: str, key: UUID) -> None:
    await tx.execute("delete from adt_locations where (site, key) = ($1, $2)", site, key)


async def remembered(db: Queries, site: str) -> list[AdtMapping]:
    query = """select key as id, ward, room, bed, bed_id,
                      concat_ws(' / ', body ->> 'ward', nullif(body ->> 'room', ''), body ->> 'number') as bed_place
               from adt_locations join beds using (site) where site = $1 and id = bed_id order by ward, room, bed"""
    return [AdtMapping(**row) for row in await db.fetch(query, site)]
