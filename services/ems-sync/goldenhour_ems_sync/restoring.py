"""After a restore: whatever had no central id at the backup may have been made since, and must not be made twice."""

from collections import Counter
from collections.abc import Iterable, Iterator

from goldenhour_chassis.courier import remote_ids
from goldenhour_chassis.database import Queries
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.crews import CrewSaved
from goldenhour_contracts.medical_records import MedicalRecordSaved
from goldenhour_ems_sync import store
from goldenhour_ems_sync.known import Known, known_name
from goldenhour_ems_sync.parcels import card_name


def _records(event_type: str, data: str, destination: str) -> Iterator[str]:
    if event_type == CallSaved.type_name():
        call = CallSaved.model_validate_json(data).call
        slots = {0, *(job.slot for job in call.assignments)}
        given = {0} if call.handover and call.handover.destination == destination else set()
        yield from (card_name(call.id, slot) for slot in slots - given)
    elif event_type == MedicalRecordSaved.type_name():
        yield f"medical-record:{MedicalRecordSaved.model_validate_json(data).record.id}"
    elif event_type == CrewSaved.type_name():
        yield f"crew:{CrewSaved.model_validate_json(data).crew.id}"


async def _making(db: Queries, site: str, destination: str, crew: str) -> str:
    """The doubt that has a crew looked up before it is next made."""
    count = Known.of(await remote_ids.read(db, site, destination, [known_name(crew)]), crew).crews_made + 1
    return f"{crew}#making:{crew.removeprefix('crew:')}" + (f"~{count}" if count > 1 else "")


async def raise_doubts(db: Queries, on_the_way: Iterable[tuple[str, str, str]]) -> Counter[tuple[str, str]]:
    """`on_the_way` has the site, type and data of each event of `dispatch` that is still to be applied here.

    Counts, by site and destination, the cards and medical records that a person will be asked about.
    """
    rows = await db.fetch(
        """select distinct site, destination, record from deliveries
           where state in ('waiting', 'sending', 'held', 'parked') and record ~ '^(call|medical-record|crew):'
             and not exists (select from records where (site, name) = (deliveries.site, deliveries.record)
                             and parcel like '%"given_ids":{"' || destination || '":%')"""
    )
    unsure = {(site, destination, record) for site, destination, record in rows}
    for site, event_type, data in on_the_way:
        for destination in await store.destinations(db, site):
            unsure |= {(site, destination, record) for record in _records(event_type, data, destination)}
    counts = Counter[tuple[str, str]]()
    for site, destination, record in unsure:
        name = await _making(db, site, destination, record) if record.startswith("crew:") else record
        in_doubt = await db.fetchval(
            """insert into remote_ids (site, destination, key, name) values ($1, $2, $3, $4)
               on conflict (site, destination, name) do update set key = remote_ids.key returning value is null""",
            *(site, destination, record, name),
        )
        counts[site, destination] += in_doubt and name == record
    return counts
