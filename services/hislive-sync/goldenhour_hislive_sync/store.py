"""Our copy of the wards and beds, and the newest parcel of each record."""

from dataclasses import dataclass
from uuid import UUID

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_contracts.admissions import Admission
from goldenhour_contracts.beds import Bed, Ward
from goldenhour_contracts.destinations import HisLiveDestination
from goldenhour_hislive_sync.items.people import national_code
from goldenhour_hislive_sync.parcels import BedParcel, Parcel, unpack


@dataclass(frozen=True)
class Stay:
    generation: int
    status: str


async def destinations(db: Queries, site: str) -> dict[str, HisLiveDestination]:
    return await settings.destinations_of(db, site, HisLiveDestination)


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


async def keep_stay(db: Queries, site: str, stay: Admission) -> int | None:
    """Gives its generation, or None if this revision or a later one is there already."""
    generation: int | None = await db.fetchval(
        """insert into stays values ($1, $2, $3, 0, $4, $5) on conflict (site, id) do update
           set revision = $3, national_code = $4, status = $5,
               generation = stays.generation + (stays.national_code is distinct from $4 and $5 <> 'cancelled')::integer
           where stays.revision < $3 returning generation""",
        *(site, stay.id, stay.revision, national_code(stay.patient), stay.status),
    )
    return generation


async def stay(db: Queries, site: str, stay_id: UUID) -> Stay:
    """Raises if the stay's own event was set aside, so that this one is set aside too."""
    row = await db.fetchrow("select generation, status from stays where (site, id) = ($1, $2)", site, stay_id)
    if row is None:
        raise LookupError("unknown stay")
    return Stay(**row)


async def of_stay(db: Queries, site: str, stay_id: UUID) -> list[Parcel]:
    rows = await db.fetch("select parcel from records where (site, stay) = ($1, $2) order by place", site, stay_id)
    return [unpack(row["parcel"]) for row in rows]


async def named(db: Queries, site: str, name: str) -> Parcel | None:
    stored = await db.fetchval("select parcel from records where (site, name) = ($1, $2)", site, name)
    return unpack(stored) if stored else None


async def of_bed(db: Queries, site: str, bed_id: str) -> BedParcel | None:
    stored = await db.fetchval("select parcel from records where (site, bed_id) = ($1, $2)", site, bed_id)
    return BedParcel.model_validate_json(stored) if stored else None


async def keep(db: Queries, site: str, parcel: Parcel) -> None:
    bed_id = parcel.bed.id if isinstance(parcel, BedParcel) else None
    await db.execute(
        f"""insert into records (site, name, kind, stay, bed_id, revision, withdrawn, parcel)
            values ($1, $2, $3, $4, $5, $6, $7, $8)
            on conflict {"(site, bed_id) where bed_id is not null" if bed_id else "(site, name)"}
            do update set name = $2, stay = $4, revision = $6, withdrawn = $7, parcel = $8, place = default""",
        *(site, parcel.name, parcel.kind, parcel.stay, bed_id, parcel.revision, parcel.withdrawn),
        parcel.model_dump_json(),
    )
