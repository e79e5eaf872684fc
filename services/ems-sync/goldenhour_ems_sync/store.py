"""The newest parcel of each record, and the site's dictionaries."""

from collections.abc import Sequence
from uuid import UUID

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.destinations import EmsCentralDestination
from goldenhour_contracts.registers import DictionarySaved
from goldenhour_ems_sync.parcels import CrewParcel, Parcel, unpack
from goldenhour_formats.ems.draft import Wording


async def destinations(db: Queries, site: str) -> dict[str, EmsCentralDestination]:
    return await settings.destinations_of(db, site, EmsCentralDestination)


async def wording(db: Queries, site: str, destination: EmsCentralDestination) -> Wording:
    rows = await db.fetch("select name, event from dictionaries where site = $1", site)
    replaced = {row["name"]: DictionarySaved.model_validate_json(row["event"]).entries for row in rows}
    return Wording(replaced, destination.default_location_type, destination.default_address_type)


async def keep_dictionary(db: Queries, site: str, event: DictionarySaved) -> None:
    await db.execute(
        "insert into dictionaries values ($1, $2, $3) on conflict (site, name) do update set event = $3",
        *(site, event.name, event.model_dump_json()),
    )


def keep(tx: Transaction, site: str, parcel: Parcel) -> None:
    tx.write(
        """insert into records values ($1, $2, $3, $4, $5, $6, $7, $8)
           on conflict (site, name) do update set (revision, current, parcel) = ($6, $7, $8)
           where records.revision < $6""",
        *(site, parcel.name, parcel.kind, parcel.id, parcel.call_id, parcel.revision, parcel.current),
        parcel.model_dump_json(),
    )


async def revision(db: Queries, site: str, name: str) -> int | None:
    found: int | None = await db.fetchval("select revision from records where (site, name) = ($1, $2)", site, name)
    return found


async def cards_and_crews(db: Queries, site: str, call_ids: Sequence[str], crew_ids: Sequence[str]) -> list[Parcel]:
    # Each is looked up by itself: a plan made while the table was small would read all of a site's records.
    rows = await db.fetch(
        """select parcel from unnest($2::text[], $3::text[]) wanted (kind, id),
           lateral (select parcel from records where (site, kind, id) = ($1, wanted.kind, wanted.id) offset 0) found""",
        *(site, ["call"] * len(call_ids) + ["crew"] * len(crew_ids), [*call_ids, *crew_ids]),
    )
    return [unpack(row["parcel"]) for row in rows]


async def newest(db: Queries, site: str, kind: str, ids: Sequence[str]) -> list[Parcel]:
    rows = await db.fetch("select parcel from records where (site, kind) = ($1, $2) and id = any($3)", site, kind, ids)
    return [unpack(row["parcel"]) for row in rows]


async def crews(db: Queries, site: str, ids: Sequence[str]) -> dict[str, CrewParcel]:
    found = await newest(db, site, "crew", ids) if ids else []
    return {it.id: it for it in found if isinstance(it, CrewParcel)}


async def repairs_order(db: Queries, delivery_id: UUID) -> bool:
    """Whether the courier repeats this delivery because an older one may have arrived after it."""
    return bool(
        await db.fetchval(
            """select true from deliveries this join deliveries other using (site, record, destination, place)
               where this.id = $1 and this.resend is null and other.id <> $1 and other.state = 'delivered' limit 1""",
            delivery_id,
        )
    )


async def current(db: Queries, site: str, kind: str) -> list[Parcel]:
    rows = await db.fetch("select parcel from records where (site, kind) = ($1, $2) and current", site, kind)
    return [unpack(row["parcel"]) for row in rows]
