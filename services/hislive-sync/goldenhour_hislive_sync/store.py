"""Our copy of the wards and beds, and the newest parcel of each record."""

from typing import NamedTuple
from uuid import UUID

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.beds import Bed, Ward
from goldenhour_contracts.destinations import HisLiveDestination
from goldenhour_hislive_sync.parcels import BedParcel, Parcel, unpack


class Stay(NamedTuple):
    revision: int
    generation: int
    national_code: str | None
    status: str


async def destinations(db: Queries, site: str) -> dict[str, HisLiveDestination]:
    return await settings.destinations_of(db, site, HisLiveDestination)


async def lock_links(tx: Transaction, site: str) -> list[str]:
    """So that no attempt settles unaware of an event."""
    rows = await tx.fetch("select destination from links where site = $1 order by destination for update", site)
    return [row["destination"] for row in rows]


async def revisions(db: Queries, site: str, ward_ids: list[UUID], bed_ids: list[str]) -> dict[UUID | str, int]:
    rows = await db.fetch(
        """select id as ward_id, null as bed_id, revision from wards where site = $1 and id = any($2)
           union all select null, id, revision from beds where site = $1 and id = any($3)""",
        *(site, ward_ids, bed_ids),
    )
    return {row["ward_id"] or row["bed_id"]: row["revision"] for row in rows}


async def keep_ward(db: Queries, site: str, ward: Ward) -> bool:
    """Whether it is news."""
    return bool(
        await db.fetchval(
            """insert into wards values ($1, $2, $3, $4, $5) on conflict (site, id) do update
               set (name, revision, ward) = ($3, $4, $5) where wards.revision < $4 returning true""",
            *(site, ward.id, ward.name, ward.revision, ward.model_dump_json()),
        )
    )


async def keep_bed(db: Queries, site: str, bed: Bed) -> bool:
    """Whether its description is news."""
    return bool(
        await db.fetchval(
            """insert into beds values ($1, $2, $3, $4, $5) on conflict (site, id) do update
               set (ward_id, revision, bed) = ($3, $4, $5) where beds.revision < $4 returning true""",
            *(site, bed.id, bed.ward_id, bed.revision, bed.model_dump_json()),
        )
    )


async def place(
    db: Queries, site: str, bed_id: str, *, ward_id: UUID | None = None, ward_name: str | None = None
) -> tuple[Bed | None, Ward | None]:
    """The bed as it is described now, with the ward of that id or name, or else its own."""
    row = await db.fetchrow(
        """select bed, coalesce((select ward from wards where (site, id) = ($1, $3)),
                                (select ward from wards where (site, name) = ($1, $4) limit 1),
                                (select ward from wards where (site, id) = ($1, beds.ward_id))) as ward
           from beds where (site, id) = ($1, $2)""",
        *(site, bed_id, ward_id, ward_name),
    )
    return (Bed.model_validate_json(row["bed"]), Ward.model_validate_json(row["ward"])) if row else (None, None)


def keep_stay(tx: Transaction, site: str, stay_id: UUID, stay: Stay) -> None:
    tx.write(
        """insert into stays values ($1, $2, $3, $4, $5, $6) on conflict (site, id) do update
           set (revision, generation, national_code, status) = ($3, $4, $5, $6)""",
        *(site, stay_id, *stay),
    )


async def stays(db: Queries, site: str, stay_ids: list[UUID]) -> dict[UUID, Stay]:
    query = f"select id, {', '.join(Stay._fields)} from stays where site = $1 and id = any($2)"
    return {row[0]: Stay(*row[1:]) for row in await db.fetch(query, site, stay_ids)}


async def of_stays(db: Queries, site: str, stay_ids: list[UUID]) -> list[Parcel]:
    query = "select parcel from records where site = $1 and stay = any($2) order by place"
    return [unpack(row["parcel"]) for row in await db.fetch(query, site, stay_ids)]


async def named(db: Queries, site: str, name: str) -> Parcel | None:
    stored = await db.fetchval("select parcel from records where (site, name) = ($1, $2)", site, name)
    return unpack(stored) if stored else None


async def of_bed(db: Queries, site: str, bed_id: str) -> BedParcel | None:
    stored = await db.fetchval("select parcel from records where (site, bed_id) = ($1, $2)", site, bed_id)
    return BedParcel.model_validate_json(stored) if stored else None


def keep(tx: Transaction, site: str, parcel: Parcel) -> None:
    bed_id = parcel.bed.id if isinstance(parcel, BedParcel) else None
    tx.write(
        f"""insert into records (site, name, kind, stay, bed_id, revision, withdrawn, parcel)
            values ($1, $2, $3, $4, $5, $6, $7, $8)
            on conflict {"(site, bed_id) where bed_id is not null" if bed_id else "(site, name)"}
            do update set name = $2, stay = $4, revision = $6, withdrawn = $7, parcel = $8, place = default""",
        *(site, parcel.name, parcel.kind, parcel.stay, bed_id, parcel.revision, parcel.withdrawn),
        parcel.model_dump_json(),
    )
