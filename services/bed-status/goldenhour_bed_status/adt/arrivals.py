"""What becomes of a frame before it is stored. Pure rules."""

import hashlib
from dataclasses import dataclass
from datetime import UTC

from goldenhour_contracts.settings import AdtFeed
from goldenhour_formats import folding
from goldenhour_formats.hl7 import adt
from goldenhour_formats.hl7.acknowledgements import Verdict
from goldenhour_formats.hl7.captures import split_messages
from goldenhour_formats.hl7.message import Message, NotHl7, read_message
from goldenhour_formats.hl7.mllp import Frame

EVENTS = frozenset({"A01", "A02", "A03", "A04", "A06", "A07", "A08", "A11", "A12", "A13", "A20", "A40"})
FOR_A_PERSON = frozenset({"A17", "A18", "A34", "A36", "A41", "A42", "A43", "A44", "A45", "A47"})
"""Swaps, and other merges and moves of ids. Skipping one would leave the board wrong, so it is held."""


@dataclass(frozen=True)
class Parcel:
    fingerprint: bytes
    data: bytes
    cut_off: bool
    subjects: list[int]


@dataclass(frozen=True)
class Arrival:
    message: Message | None
    verdict: Verdict
    """Once it is stored."""
    parcel: Parcel | None
    """None for what is not an ADT message, and is not kept."""


def lacks(event: adt.Adt) -> str | None:
    """The code of what makes a message useless."""
    if event.event == "A20":
        return None if event.location else "adt-no-location"
    if event.event == "A40":
        return None if event.merges else "adt-no-patient"
    return "adt-no-patient" if event.event in EVENTS and not event.person else None


def subject_of(name: str) -> int:
    return int.from_bytes(hashlib.sha256(folding.key(name).encode()).digest()[:8], signed=True)


def _subjects(event: adt.Adt) -> list[int]:
    # Without the issuer, which a sender may give in one message and leave out of the next.
    names = [each.value for merge in event.merges for each in (merge.survivor.id, merge.absorbed)]
    if event.person:
        names.append(event.person.id.value)
    elif event.location:
        names.append("^".join(event.location))
    return list({subject_of(name) for name in names})


def _arrival(data: bytes, cut_off: bool, feed: AdtFeed) -> Arrival:
    try:
        message = read_message(data, feed.encoding)
    except NotHl7:
        return Arrival(None, Verdict.REFUSED, Parcel(hashlib.sha256(data).digest(), data, cut_off, []))
    if adt.plain(message, message.type[0]) != "ADT":
        return Arrival(message, Verdict.REFUSED, None)
    event = adt.read_adt(message, UTC, feed)
    verdict = Verdict.UNUSABLE if cut_off or lacks(event) else Verdict.TAKEN
    return Arrival(message, verdict, Parcel(adt.fingerprint(message), data, cut_off, _subjects(event)))


def of_frame(frame: Frame, feed: AdtFeed) -> list[Arrival]:
    if not frame.content.strip():
        return [Arrival(None, Verdict.REFUSED, None)]
    messages = split_messages(frame.content) or [frame.content]
    return [_arrival(data, frame.too_long, feed) for data in (messages[:1] if frame.too_long else messages)]
