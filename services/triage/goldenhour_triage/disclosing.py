"""Finds visits for a data-protection officer, and gives her all that is kept of one."""

import json

import asyncpg

from goldenhour_chassis import disclosure
from goldenhour_chassis.database import Queries
from goldenhour_chassis.disclosure import MOST_FOUND, json_file
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.cards import Card, Patient
from goldenhour_contracts.disclosure import (
    CardRevisionRef,
    Disclosed,
    DiscloseRecord,
    FindRecords,
    FoundRecord,
    FoundRecords,
    Withheld,
    keys_of,
)
from goldenhour_contracts.privacy import RecordRef
from goldenhour_triage import search_store

_MOST_NAMESAKES = 5000
_BORN = "array_remove(array[card_patient ->> 'birth_date', patient ->> 'birth_date'], null)"


def _found(row: asyncpg.Record) -> FoundRecord:
    registered, carded = (Patient.model_validate_json(row[name] or "{}") for name in ("patient", "card_patient"))
    patient = carded if carded.family_name or carded.national_id or registered == Patient() else registered
    return FoundRecord(
        kind="visit",
        key=row["key"],
        at=row["opened_at"],
        label=row["ticket"] or row["visit_id"],
        name=disclosure.full_name(*patient.given_names, patient.family_name) or row["alias"] or "",
        birth_date=patient.birth_date,
        national_id=patient.national_id or "",
        links=[RecordRef(kind="run", key=row["run_key"])] if row["run_key"] else [],
    )


async def _visits(db: Queries, site: str, where: str, *args: object) -> FoundRecords:
    rows = await db.fetch(
        f"""select key, opened_at, ticket, visit_id, alias, patient, card_patient, run_key from visits
            where site = $1 and {where} order by opened_at desc, key limit {MOST_FOUND + 1}""",
        *(site, *args),
    )
    return disclosure.found([_found(row) for row in rows])


async def _find(db: Queries, asked: FindRecords) -> FoundRecords:
    site, born = asked.site, asked.birth_date and asked.birth_date.isoformat()
    if asked.near:
        arrived = "array(select visit_key from ambulances where site = $1 and run_key = any($3))"
        near = keys_of(asked.near, "visit"), keys_of(asked.near, "run")
        return await _visits(db, site, f"key = any($2::uuid[] || {arrived})", *near)
    if not asked.text:
        return await _visits(db, site, f"$2 = any({_BORN})", born)
    keys = await search_store.find(db, site, asked.text, _MOST_NAMESAKES)
    where = f"key = any($2) and ($3::text is null or {_BORN} = '{{}}' or $3 = any({_BORN}))"
    found = await _visits(db, site, where, keys, born)
    return FoundRecords(records=found.records, more=found.more or len(keys) == _MOST_NAMESAKES)


async def _disclose(db: Queries, asked: DiscloseRecord) -> Disclosed:
    visit = asked.site, asked.record.key
    about = await db.fetchval(
        """select to_json(it) from (
               select key, visit_id, ticket, alias, opened_at, registration::json, patient as registered_patient,
                      level, first_triaged_at, triaged_at, seen_at, closed_at, close_reason, area, area_name, incident,
                      array(select event from visit_changes where (site, visit_key) = ($1, $2)
                            order by revision) as changes,
                      array(select event from hospital_registrations
                            where (site, visit_key) = ($1, $2) and state <> 'differs'
                            order by at, key) as hospital_registrations,
                      (select to_json(it) from (
                           select run_key, region, call_sign, matched_at, matched_by, offer from ambulances
                           where (site, visit_key) = ($1, $2)) it) as ambulance
               from visits where (site, key) = ($1, $2)) it""",
        *visit,
    )
    if about is None:
        return Disclosed()
    rows = await db.fetch(
        """select card from cards join revisions on (revisions.site, card_id) = (cards.site, id)
           where (cards.site, cards.visit_key) = ($1, $2) order by place, revisions.revision""",
        *visit,
    )
    cards = [Card.model_validate_json(row[0]) for row in rows]
    # The usual reason for voiding a card is that it was written on the wrong patient's visit.
    void = set() if asked.with_void_cards else {card.id for card in cards if card.voided}
    cards = [card for card in cards if card.id not in void]
    facts = json.loads(about)
    return Disclosed(
        files=[
            json_file("visit.json", facts),
            *(json_file(f"card-{card.id}/revision-{card.revision}.json", card) for card in cards),
        ],
        withheld=[Withheld(what="void-card", id=str(card_id)) for card_id in sorted(void)],
        printed=[CardRevisionRef(card_id=card.id, revision=card.revision) for card in cards],
        registrations=[registration["key"] for registration in facts["hospital_registrations"]],
    )


def set_up(runtime: Runtime) -> None:
    disclosure.vouch_for_trail(runtime)
    disclosure.answer(runtime, FindRecords, _find)
    disclosure.answer(runtime, DiscloseRecord, _disclose)
