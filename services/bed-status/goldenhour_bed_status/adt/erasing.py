"""Erases what the hospital's feed said of a visit. Its messages name a patient, who may have other visits."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from typing import NamedTuple
from uuid import UUID

from goldenhour_bed_status.adt.arrivals import subject_of
from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.settings import AdtFeed
from goldenhour_formats import folding
from goldenhour_formats.hl7 import adt
from goldenhour_formats.hl7.message import NotHl7, read_message

_UNAPPLIED = "state in ('new', 'held', 'waiting')"

# Without a visit number only the time says that a registration is a stay's: it came during the stay, or was her
# latest when the stay was first saved, and no more than a day older.
_DURING = """select from admissions stay, lateral (
        select (visit.event ->> 'at')::timestamptz as at, min((body ->> 'saved_at')::timestamptz) as begun
        from admission_revisions where (site, id) = (stay.site, stay.id)) times
    where (site, hospital_id_key) = (visit.site, visit.hospital_id_key) and visit.event ->> 'visit_number' = ''
      and (issuer_key in ('', visit.issuer_key) or visit.issuer_key = '')
      and at > admitted_at - interval '1 day'
      and (status in ('waiting', 'in_bed') or at <= greatest(discharged_at, begun))
      and not exists (
          select from adt_visits next where (next.site, next.hospital_id_key) = (visit.site, visit.hospital_id_key)
          and (next.event ->> 'at')::timestamptz > at and (next.event ->> 'at')::timestamptz <= begun)"""


class HospitalVisit(NamedTuple):
    """Each part is folded."""

    patient: str
    issuer: str
    number: str

    @classmethod
    def of(cls, patient: str, issuer: str | None, number: str | None) -> "HospitalVisit":
        return cls(folding.key(patient), folding.key(issuer or ""), folding.key(number or ""))


async def with_unapplied_messages(db: Queries, site: str, patients: Sequence[str]) -> set[str]:
    subjects = {subject_of(patient): patient for patient in patients if patient}
    rows = await db.fetch(
        f"select unnest(subjects) from adt_messages where site = $1 and {_UNAPPLIED} and subjects && $2",
        *(site, list(subjects)),
    )
    return {subjects[row[0]] for row in rows if row[0] in subjects}


async def registered_as(db: Queries, site: str, keys: Sequence[UUID]) -> list[HospitalVisit]:
    rows = await db.fetch(
        """select hospital_id_key, issuer_key, event ->> 'visit_number' from adt_visits
           where site = $1 and key = any($2)""",
        *(site, keys),
    )
    return [HospitalVisit.of(*row) for row in rows]


async def registered_during(db: Queries, site: str, stays: Sequence[UUID]) -> list[UUID]:
    """Those registrations of the stays that have no visit number."""
    rows = await db.fetch(
        f"""select key from adt_visits visit
            where site = $1 and exists ({_DURING} and id = any($2))
              and hospital_id_key = any(array(select hospital_id_key from admissions where site = $1 and id = any($2)))
        """,
        *(site, stays),
    )
    return [row[0] for row in rows]


async def erase(tx: Transaction, site: str, visits: Sequence[HospitalVisit], meant: Collection[UUID]) -> list[UUID]:
    """Gives the keys of the registrations that went. Of those without a visit number, only the `meant` ones go."""
    return [key for visit in set(visits) for key in await _erase(tx, site, visit, meant)]


async def _erase(tx: Transaction, site: str, visit: HospitalVisit, meant: Collection[UUID]) -> list[UUID]:
    hers = "(site, hospital_id_key) = ($1, $2) and ($3 = '' or issuer_key in ('', $3))"
    patient = (site, visit.patient, visit.issuer)
    stays = {row[0] for row in await tx.fetch(f"select visit_number_key from admissions where {hers}", *patient)}
    if visit.number and visit.number in stays:  # All of it belongs to a stay that remains.
        return []
    rows = await tx.fetch(
        f"""select key, event ->> 'visit_number', exists ({_DURING}), (event ->> 'at')::timestamptz as at
            from adt_visits visit where {hers} order by at desc""",
        *patient,
    )
    keys = [
        key
        for key, number, of_a_stay, _ in rows
        if folding.key(number) == visit.number and (visit.number or (key in meant and not of_a_stay))
    ]

    def in_its_time(received_at: datetime) -> bool:
        """A message without a visit number is about the latest registration that there was."""
        return bool(visit.number) or next((row["key"] for row in rows if row["at"] <= received_at), None) in keys

    await tx.execute("delete from adt_visits where site = $1 and key = any($2)", site, keys)

    her_last = not stays and len(keys) == len(rows)
    feed = (await settings.site(tx, site)).adt_feed or AdtFeed(port=2575)
    messages = await tx.fetch(
        f"""select number, data, received_at from adt_messages
            where site = $1 and subjects @> $2 and not ({_UNAPPLIED})""",
        *(site, [subject_of(visit.patient)]),
    )
    # The fingerprint stays, so that the same message is not taken again.
    await tx.execute(
        """update adt_messages set data = '', subjects = '{}', state = 'skipped', code = null, detail = null,
                                   dismissed_by = null, dismissed_because = null where number = any($1)""",
        [
            number
            for number, data, at in messages
            if (her_last or in_its_time(at)) and _is_about(data, feed, visit, her_last=her_last)
        ],
    )
    return keys


def _is_about(data: bytes, feed: AdtFeed, visit: HospitalVisit, *, her_last: bool) -> bool:
    """With her last visit go the messages of no visit, or of one that left nothing else."""
    try:
        event = adt.read_adt(read_message(data, feed.encoding), UTC, feed)
    except NotHl7:
        return her_last
    if event.person and visit.issuer and HospitalVisit.of(*event.person.id, "").issuer not in ("", visit.issuer):
        return False
    return her_last or folding.key(event.visit_number) == visit.number
