"""Finds a patient's records in every service, and the records that are linked to them."""

from datetime import date

from goldenhour_admin.privacy.asking import OWNERS, Inquiry
from goldenhour_contracts.base import Message
from goldenhour_contracts.disclosure import FindRecords, FoundRecord, FoundRecords
from goldenhour_contracts.privacy import RecordRef

MOST_LISTED = 500
LONGEST_CHAIN = 5
"""From a stay to its visit, run and call, and on to a call that was merged into that."""


class ListedRecord(FoundRecord):
    matched: bool
    """Otherwise it is only linked to a match, and may be another patient's."""


class RecordsFound(Message):
    records: list[ListedRecord]
    """Newest first."""
    more: bool
    """Further records match. Narrow the search."""
    unanswered: list[str]
    """These services' records are missing from the list."""


def ref(record: RecordRef) -> RecordRef:
    return RecordRef(kind=record.kind, key=record.key)


async def search(inquiry: Inquiry, site: str, text: str, birth_date: date | None) -> RecordsFound:
    listed: dict[RecordRef, ListedRecord] = {}
    question, more = FindRecords(site=site, text=text, birth_date=birth_date), False
    for step in range(LONGEST_CHAIN + 1):
        answers = (await inquiry.ask_each(OWNERS.values(), question, FoundRecords)).values()
        news = [record for answer in answers for record in answer.records if ref(record) not in listed]
        room = MOST_LISTED - len(listed)
        more = more or len(news) > room or any(answer.more for answer in answers)
        if not (news := news[:room]):
            break
        listed |= {ref(record): ListedRecord(**dict(record), matched=step == 0) for record in news}
        near = {it for record in news for it in (ref(record), *record.links)}
        question = FindRecords(site=site, near=sorted(near, key=lambda it: it.key))
    records = sorted(listed.values(), key=lambda record: record.at, reverse=True)
    return RecordsFound(records=records, more=more, unanswered=sorted(inquiry.silent))


async def describe(inquiry: Inquiry, site: str, records: list[RecordRef]) -> dict[RecordRef, FoundRecord]:
    """One at a time, so that a record's many links cannot crowd another out of an answer."""
    described: dict[RecordRef, FoundRecord] = {}
    for wanted in records:
        answer = await inquiry.ask(OWNERS[wanted.kind], FindRecords(site=site, near=[wanted]), FoundRecords)
        described |= {ref(record): record for record in (answer.records if answer else ()) if ref(record) == wanted}
    return described
