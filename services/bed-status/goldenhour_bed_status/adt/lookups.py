"""What the feed needs to know of stays, beds and triaged visits."""

from datetime import datetime

from goldenhour_bed_status.shelf import shelf_of
from goldenhour_chassis.database import Queries
from goldenhour_contracts.admissions import Admission
from goldenhour_formats import folding
from goldenhour_formats.hl7.adt import Person

LATEST_STAYS = 20


def _national_id(person: Person) -> str:
    return folding.identifier(str(person.details.get("national_id") or ""))


def keys_without_id(person: Person, visit_number: str) -> tuple[str, str]:
    """What finds a stay that lacks the hospital's id."""
    return folding.key(visit_number), "".join(folding.words(_national_id(person)))


def triage_keys(person: Person, visit_number: str) -> tuple[str, str]:
    return visit_number, _national_id(person)


def _recency(stay: Admission) -> tuple[datetime, bool, datetime]:
    return stay.admitted_at, stay.discharge is None, stay.discharge.at if stay.discharge else stay.admitted_at


async def possible_stays(db: Queries, site: str, person: Person, visit_number: str) -> list[Admission]:
    """The patient's own, and open ones without a hospital's id that share the visit's number or the national id."""
    patient, issuer = map(folding.key, person.id)
    if (shelf := shelf_of(db)) and patient in shelf.patients:
        own = (row for row in shelf.stays.values() if row.hospital_id_key == patient)
        stays = (row.stay for row in own if not issuer or row.issuer_key in ("", issuer))
        return sorted(stays, key=_recency, reverse=True)[:LATEST_STAYS]
    rows = await db.fetch(
        """select body from (
               select body, admitted_at, discharged_at from admissions
               where (site, hospital_id_key) = ($1, $2) and ($3 = '' or issuer_key in ('', $3))
               union all
               select body, admitted_at, discharged_at from admissions
               where (site, hospital_id_key) = ($1, '') and status in ('waiting', 'in_bed')
                     and (visit_number_key = nullif($4, '') or national_id_key = nullif($5, ''))
           ) found order by admitted_at desc, discharged_at desc limit $6""",
        *(site, patient, issuer, *keys_without_id(person, visit_number), LATEST_STAYS),
    )
    return [Admission.model_validate_json(row[0]) for row in rows]


async def triaged_visit(db: Queries, site: str, person: Person, visit_number: str) -> str | None:
    """The one with this number as its id, else the only open one with the patient's national id."""
    keys = triage_keys(person, visit_number)
    if (shelf := shelf_of(db)) and keys in shelf.untriaged:
        return None
    rows = await db.fetch(
        """select visit_id from (
               select visit_id from visits where (site, visit_id) = ($1, $2)
               union select visit_id from visits
               where site = $1 and closed_at is null and patient ->> 'national_id' = nullif($3, '')
                     and (card ->> 'triaged_at')::timestamptz > now() - interval '1 day'
           ) found where not exists (select from admissions a where (a.site, a.visit_id) = ($1, found.visit_id)
                                                                    and status in ('waiting', 'in_bed'))""",
        *(site, *keys),
    )
    found: list[str] = [row[0] for row in rows]
    return visit_number if visit_number in found else found[0] if len(found) == 1 else None


async def free_since(db: Queries, site: str, bed_id: str, after: datetime) -> datetime:
    """When the bed's last patient left, if that is later than `after`."""
    if (shelf := shelf_of(db)) and bed_id in shelf.left_at and shelf.left_since and after >= shelf.left_since:
        return max(shelf.left_at[bed_id], after)
    since: datetime = await db.fetchval(
        """select greatest(max(until), $3) from placements
           where same(site, bed_id) && same($1, $2) and tstzrange(since, until) && tstzrange($3, null)
                 and not void and bed_id <> ''""",
        *(site, bed_id, after),
    )
    return since
