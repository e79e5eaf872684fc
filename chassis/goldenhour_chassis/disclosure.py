"""Carries a data-protection officer's questions from `admin` to the services, and answers of any size back."""

import hashlib
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeVar

from pydantic import BaseModel
from pydantic_core import to_json

from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_chassis.database import OUTAGES, Queries
from goldenhour_chassis.logs import log
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.disclosure import (
    AnswerPiece,
    CountEvents,
    DisclosedFile,
    EventCount,
    FoundRecord,
    FoundRecords,
    PrivacyQuestion,
)

Q = TypeVar("Q", bound=PrivacyQuestion)
A = TypeVar("A", bound=BaseModel)

PIECE_BYTES = 600_000
"""In base64 it stays under the 1 MiB that NATS allows."""
ASK_SECONDS = 12
MOST_FOUND = 100
_MOST_STARTS = 3


def answer(runtime: Runtime, question: type[Q], handler: Callable[[Queries, Q], Awaitable[BaseModel]]) -> None:
    """Each piece is worked out afresh, so any replica can give it."""

    async def piece(asked: Q, _: str) -> AnswerPiece:
        try:
            whole = (await handler(runtime.db, asked)).model_dump_json().encode()
        except Exception as error:
            tell = log.warning if isinstance(error, OUTAGES) else log.error
            tell("could not answer a privacy question", question=question.__name__, exc_info=error)
            raise
        data = whole[asked.offset : asked.offset + PIECE_BYTES]
        return AnswerPiece(data=data, size=len(whole), digest=hashlib.sha256(whole).hexdigest())

    runtime.bus.answer(question.subject.format(service=runtime.name), question, piece)


async def ask(bus: Bus, service: str, question: PrivacyQuestion, kind: type[A]) -> A:
    """Raises `NoAnswer`, also when the answer keeps changing between its pieces."""
    subject = question.subject.format(service=service)
    for _ in range(_MOST_STARTS):
        first = piece = await bus.ask(subject, question, AnswerPiece, timeout=ASK_SECONDS)
        whole = bytearray(first.data)
        while piece.digest == first.digest and len(whole) < first.size:
            further = question.model_copy(update={"offset": len(whole)})
            piece = await bus.ask(subject, further, AnswerPiece, timeout=ASK_SECONDS)
            whole += piece.data
        if piece.digest == first.digest:
            return kind.model_validate_json(whole)
    raise NoAnswer


async def _count_events(db: Queries, _: CountEvents) -> EventCount:
    count = await db.fetchval("select latest + (select count(*) from outbox where number is null) from outbox_head")
    return EventCount(count=count)


def vouch_for_trail(runtime: Runtime) -> None:
    """Lets `admin` tell whether this service's audit entries have all reached it."""
    answer(runtime, CountEvents, _count_events)


def json_file(path: str, value: object) -> DisclosedFile:
    return DisclosedFile(path=path, content=to_json(value, indent=2))


def found(*kinds: Sequence[FoundRecord]) -> FoundRecords:
    """Each kind was read with a limit of one more than `MOST_FOUND`."""
    records = [record for kind in kinds for record in kind[:MOST_FOUND]]
    return FoundRecords(records=records, more=any(len(kind) > MOST_FOUND for kind in kinds))


def full_name(*parts: str | None) -> str:
    return " ".join(filter(None, parts))
