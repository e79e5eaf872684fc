"""Reads in a few queries what a run of messages would each look up."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from goldenhour_bed_status.adt import locations, lookups, registrations
from goldenhour_bed_status.shelf import Shelf, StayRow, VisitRow
from goldenhour_bed_status.stays import occupation
from goldenhour_bed_status.wards import store as wards
from goldenhour_chassis.database import Queries
from goldenhour_contracts.admissions import PatientRegistered
from goldenhour_formats import folding
from goldenhour_formats.hl7.adt import Adt, Person

_MOST = min(lookups.LATEST_STAYS, registrations.LATEST_VISITS)
"""A patient with more stays or visits than this is left to the database, which picks the latest."""

_STAYS = """
    select found.* from unnest($2::text[]) patient, lateral (
        select id, hospital_id_key, issuer_key, from_card, digests, body from admissions
        where (site, hospital_id_key) = ($1, patient) limit $3) found"""
_VISITS = """
    select found.* from unnest($2::text[]) patient, lateral (
        select key, hospital_id_key, issuer_key, event from adt_visits
        where (site, hospital_id_key) = ($1, patient) limit $3) found"""
_KNOWN_OTHERWISE = """
    with nameless as (select visit_number_key, national_id_key from admissions
                      where (site, hospital_id_key) = ($1, '') and status in ('waiting', 'in_bed'))
    select array(select visit_number_key from nameless where visit_number_key = any($2)),
           array(select national_id_key from nameless where national_id_key = any($3)),
           array(select visit_id from visits where site = $1 and visit_id = any($4)),
           array(select patient ->> 'national_id' from visits
                 where site = $1 and closed_at is null and patient ->> 'national_id' = any($5))"""
_LEFT_AT = """
    select bed, (select greatest(max(until), $3) from placements
                 where same(site, bed_id) && same($1, bed) and tstzrange(since, until) && tstzrange($3, null)
                       and not void and bed_id <> '')
    from unnest($2::text[]) bed"""


async def read_ahead(db: Queries, site: str, events: Sequence[Adt], first_received: datetime) -> Shelf:
    shelf = Shelf()
    if about_people := [(event.person, event.visit_number) for event in events if event.person]:
        await _patients(db, site, shelf, about_people)
        await _known_otherwise(db, site, shelf, about_people)
        await _beds(db, site, shelf, events, first_received)
    return shelf


async def _patients(db: Queries, site: str, shelf: Shelf, people: Sequence[tuple[Person, str]]) -> None:
    keys = list({folding.key(person.id.value) for person, _ in people} - {""})
    stays, visits = [await db.fetch(query, site, keys, _MOST + 1) for query in (_STAYS, _VISITS)]
    counts = Counter(row["hospital_id_key"] for row in stays) | Counter(row["hospital_id_key"] for row in visits)
    shelf.patients = {key for key in keys if counts[key] <= _MOST}
    shelf.stays = {row["id"]: StayRow(*row[1:]) for row in stays if row["hospital_id_key"] in shelf.patients}
    shelf.visits = {
        key: VisitRow(patient, issuer, PatientRegistered.model_validate_json(event))
        for key, patient, issuer, event in visits
        if patient in shelf.patients
    }


async def _known_otherwise(db: Queries, site: str, shelf: Shelf, people: Sequence[tuple[Person, str]]) -> None:
    """By a stay that was entered by hand, or by a triaged visit."""
    asked = [(*lookups.keys_without_id(*each), *lookups.triage_keys(*each)) for each in people]
    (found,) = await db.fetch(_KNOWN_OTHERWISE, site, *(list(set(keys) - {""}) for keys in zip(*asked, strict=True)))
    for (person, _), (number_key, national_key, number, national_id) in zip(people, asked, strict=True):
        if number_key in found[0] or national_key in found[1]:
            shelf.patients.discard(folding.key(person.id.value))
        if number not in found[2] and national_id not in found[3]:
            shelf.untriaged.add((number, national_id))


async def _beds(db: Queries, site: str, shelf: Shelf, events: Sequence[Adt], first_received: datetime) -> None:
    named = {location for event in events for location in (event.location, event.prior_location) if location}
    shelf.beds_at = await locations.find_each(db, site, list(named))
    wanted = set(filter(None, shelf.beds_at.values()))
    held = {bed_id for row in shelf.stays.values() for bed_id in occupation.claims(row.stay)}
    shelf.slots = await wards.slots(db, site, wanted | held)
    shelf.left_since = min([first_received, *(at for event in events for at in (event.at, event.admitted_at) if at)])
    shelf.left_at = {row[0]: row[1] for row in await db.fetch(_LEFT_AT, site, list(wanted), shelf.left_since)}
