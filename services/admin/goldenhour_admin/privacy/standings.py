"""Asks the services whether records could be erased, and draws the conclusions."""

import asyncio
from collections.abc import Iterable, Sequence, Set
from datetime import datetime

from goldenhour_chassis.bus import Bus
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_contracts.erasure import OWNERS, AskStandings, Standings
from goldenhour_contracts.privacy import RecordRef

ANSWER_SECONDS = 8


def concerned(records: Iterable[RecordRef]) -> set[str]:
    """The services that can object: the owners, and those that know of a visit's stay or a call's run."""
    others = {"visit": "bed-status", "call": "hospital-finder"}
    return {name for it in records for name in (OWNERS[it.kind], others.get(it.kind)) if name}


async def ask(bus: Bus, services: Iterable[str], site: str, records: Sequence[RecordRef]) -> Standings:
    """All their answers as one. Raises `NoAnswer`."""
    request = AskStandings(site=site, records=list(records))
    answers = await asyncio.gather(
        *(
            bus.insist(AskStandings.subject.format(service=name), request, Standings, timeout=ANSWER_SECONDS, every=3)
            for name in services
        )
    )
    return Standings(
        **{name: [it for each in answers for it in getattr(each, name)] for name in Standings.model_fields}
    )


def mentioned(found: Standings) -> set[RecordRef]:
    """Every record whose hold would count."""
    return {record for it in found.records for record in (it.record, *it.part_of)}


def _name(record: RecordRef) -> str:
    return f"The {record.kind.replace('-', ' ')} {record.key}"


def require_erasable(records: Sequence[RecordRef], found: Standings, held: Set[RecordRef]) -> None:
    """For an erasure by hand, which takes all of its records or none."""
    known = {it.record for it in found.records}
    for record in records:
        if record not in known and record not in found.erased:
            raise NotFound("patient-record-unknown", f"{_name(record)} does not exist at this site.", field="records")
    for record in held:
        raise Conflict("record-held", f"{_name(record)} is under a legal hold.", field="records")
    for record in [*(it.record for it in found.records if it.in_use), *found.needed]:
        detail = f"{_name(record)} is still in use: its visit, call, run or stay has to end first."
        raise Conflict("record-in-use", detail, field="records")
    for it in found.records:
        if it.record.kind == "medical-record" and it.record not in records:
            detail = f"{_name(it.record)} belongs to a call that is named, and may be another patient's."
            raise Conflict("call-has-other-records", detail, field="records")


def expired(wholes: Sequence[RecordRef], found: Standings, held: Set[RecordRef], before: datetime) -> list[RecordRef]:
    """For retention: each whole, with its parts, that nothing speaks for."""
    spared = {*held, *found.needed}
    for it in found.records:
        in_use = it.in_use or it.record.key in found.unsent
        if in_use or it.changed_at >= before or held & {it.record, *it.part_of}:
            spared |= {it.record, *it.part_of}
    going = set(wholes) - spared
    return [it.record for it in found.records if going & {it.record, *it.part_of}]
