"""Finds stays for a data-protection officer, and gives her all that is kept of one."""

import re

from goldenhour_bed_status.adt.disclosing import messages_about
from goldenhour_bed_status.stays import identity, store
from goldenhour_chassis import disclosure
from goldenhour_chassis.database import Queries
from goldenhour_chassis.disclosure import MOST_FOUND, json_file
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.admission_details import Inpatient
from goldenhour_contracts.admissions import Admission, Examination
from goldenhour_contracts.cards import Patient
from goldenhour_contracts.disclosure import (
    DiscloseAdt,
    Disclosed,
    DiscloseRecord,
    FindRecords,
    FoundRecord,
    FoundRecords,
    Withheld,
    keys_of,
)
from goldenhour_contracts.privacy import RecordRef
from goldenhour_formats import loose_patterns

_MATCHES = """
    id = $2 or (
        ($3 = '' or array_to_tsvector(words) @@ $4::text::tsquery
         or ($5::text[] is not null and (select concat_ws('|', it ->> 'home_phone', it ->> 'mobile_phone') ~ all($5)
                                         from (select body -> 'patient' as it offset 0) patient)))
        and ($6::text is null or coalesce(body -> 'patient' ->> 'birth_date' = $6, $3 <> '')))"""


def _found(stay: Admission) -> FoundRecord:
    patient = stay.patient
    return FoundRecord(
        kind="stay",
        key=stay.id,
        at=stay.admitted_at,
        label=stay.visit_number or patient.hospital_id,
        name=identity.name_of(stay),
        birth_date=patient.birth_date,
        national_id=patient.national_id or "",
        phones=list(filter(None, (patient.mobile_phone, patient.home_phone))),
        links=[RecordRef(kind="visit", key=stay.visit_key)] if stay.visit_key else [],
    )


def _words(text: str) -> str | None:
    """A short number, such as a call's, must match whole: it begins too many ids."""
    query = identity.search_query(text)
    return query and re.sub(r"('[0-9]{1,4}'):\*", r"\1", query)


async def _find(db: Queries, asked: FindRecords) -> FoundRecords:
    args: tuple[object, ...]
    if asked.near:
        where, args = "id = any($2) or visit_key = any($3)", (keys_of(asked.near, "stay"), keys_of(asked.near, "visit"))
    else:
        text, born = asked.text, asked.birth_date and asked.birth_date.isoformat()
        phone = None if any(sign.isalpha() for sign in text) else loose_patterns.patterns(text)
        where, args = _MATCHES, (loose_patterns.typed_key(text), text, _words(text), phone, born)
    rows = await db.fetch(
        f"""select body from admissions where site = $1 and ({where})
            order by admitted_at desc, id limit {MOST_FOUND + 1}""",
        *(asked.site, *args),
    )
    return disclosure.found([_found(Admission.model_validate_json(row[0])) for row in rows])


def _without_card(stay: Admission, on_card: Patient, sound: Inpatient) -> Admission:
    """Also without the identity that the card gave, unless the stay has it from elsewhere too."""
    given = [name for name, value in on_card if value == getattr(stay.patient, name) != getattr(sound, name)]
    patient = stay.patient.model_copy(update={name: getattr(Inpatient(), name) for name in given})
    return stay.model_copy(update={"card": None, "patient": patient})


async def _without_void_cards(db: Queries, site: str, stays: list[Admission]) -> tuple[list[Admission], list[Withheld]]:
    """A revision quotes the visit's card of that time, which may since have proved to be another patient's."""
    rows = await db.fetch(
        "select id, patient from cards where site = $1 and id = any($2) and void order by id",
        *(site, [stay.card.card_id for stay in stays if stay.card]),
    )
    void = {row["id"]: Patient.model_validate_json(row["patient"]) for row in rows}
    quoted = [void.get(stay.card.card_id) if stay.card else None for stay in stays]
    sound = [Inpatient(), *(stay.patient for stay, on_card in zip(stays, quoted, strict=True) if on_card is None)][-1]
    shown = [stay if it is None else _without_card(stay, it, sound) for stay, it in zip(stays, quoted, strict=True)]
    return shown, [Withheld(what="void-card", id=str(card_id)) for card_id in void]


async def _disclose(db: Queries, asked: DiscloseRecord) -> Disclosed:
    revisions = (await store.revisions(db, asked.site, asked.record.key))[::-1]
    if not revisions:
        return Disclosed()
    examinations = await db.fetch(
        "select body from examinations where (site, admission_id) = ($1, $2) order by id, revision",
        *(asked.site, asked.record.key),
    )
    actions, stays = [action for action, _ in revisions], [stay for _, stay in revisions]
    stays, withheld = (stays, []) if asked.with_void_cards else await _without_void_cards(db, asked.site, stays)
    history = [{"action": action, "stay": stay} for action, stay in zip(actions, stays, strict=True)]
    return Disclosed(
        files=[
            json_file("stay.json", stays[-1]),
            json_file("revisions.json", history),
            json_file("examinations.json", [Examination.model_validate_json(row[0]) for row in examinations]),
        ],
        withheld=withheld,
    )


def set_up(runtime: Runtime) -> None:
    disclosure.vouch_for_trail(runtime)
    disclosure.answer(runtime, FindRecords, _find)
    disclosure.answer(runtime, DiscloseRecord, _disclose)
    disclosure.answer(runtime, DiscloseAdt, messages_about)
