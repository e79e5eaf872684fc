"""Splits a message into segments and fields, and undoes escapes."""

import re
import string
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from goldenhour_formats.hl7 import charsets

NULL = '""'
"""A field that says "no value", as opposed to an empty one, which says nothing."""

_PUNCTUATION = frozenset(string.punctuation)
_HEX = re.compile(r"X(?:[0-9A-Fa-f]{2})+")
_ABSENT = "\r"
"""Stands for a delimiter that the message does not declare: no field can hold it."""


class NotHl7(ValueError):
    """There is no readable MSH. The text never quotes the input, which may be a patient's data."""


class Delimiters(NamedTuple):
    field: str = "|"
    component: str = "^"
    repetition: str = "~"
    escape: str = "\\"
    subcomponent: str = "&"


Segment = list[str]
"""The name, then the fields as they were sent: `segment[n]` is field n, in MSH too."""


def field(segment: Segment, number: int) -> str:
    """A field as it was sent, with its escapes and nulls. Trailing fields may be missing, and are then empty."""
    return segment[number] if number < len(segment) else ""


@dataclass(slots=True)
class Message:
    segments: list[Segment]
    delimiters: Delimiters
    data: bytes
    fallback_encoding: str

    @property
    def header(self) -> Segment:
        return self.segments[0]

    @property
    def type(self) -> tuple[str, str]:
        """Such as `("ORU", "R01")`."""
        parts = field(self.header, 9).upper().split(self.delimiters.component)
        return parts[0].strip(), field(parts, 1).strip()

    @property
    def encoding(self) -> str:
        return charsets.decode(self.data, self.fallback_encoding)[1]

    def find(self, name: str) -> Segment | None:
        return next((segment for segment in self.segments if segment[0] == name), None)

    def text(self, raw: str, component: int = 1) -> str:
        """The first sub-component of a component of a field's first repetition, unescaped. Null is empty."""
        if not raw:
            return ""
        _, components, repetitions, _, subcomponents = self.delimiters
        part = field(raw.partition(repetitions)[0].split(components), component - 1).partition(subcomponents)[0]
        return "" if part == NULL else self.unescape(part)

    def patient_id(self, pid: Segment) -> str | None:
        """The first repetition of PID-3 that has a value."""
        for repetition in field(pid, 3).split(self.delimiters.repetition):
            if identifier := self.text(repetition).strip():
                return identifier
        return None

    def unescape(self, raw: str) -> str:
        escape = self.delimiters.escape
        if escape not in raw:
            return raw
        pieces = raw.split(escape)
        # An escape character with no partner stays as it is.
        tail = escape + pieces.pop() if len(pieces) % 2 == 0 else ""
        known = dict(zip("FSRET", self.delimiters, strict=True)) | {".br": "\n", "H": "", "N": ""}
        declared = charsets.declared_codec(self.data)
        text: list[str] = []
        # One character's bytes may be spread over neighbouring hex escapes, so they are decoded together.
        pending = bytearray()
        for index, piece in enumerate(pieces):
            escaped = index % 2 == 1
            if escaped and _HEX.fullmatch(piece):
                pending += bytes.fromhex(piece[1:])
            elif escaped or piece or index == len(pieces) - 1:
                if pending:
                    text.append(charsets.decode_as(bytes(pending), declared, self.fallback_encoding)[0])
                    pending.clear()
                text.append(known.get(piece, escape + piece + escape) if escaped else piece)
        return "".join(text) + tail


def read_message(data: bytes, fallback_encoding: str = charsets.DEFAULT_ENCODING) -> Message:
    """Reads one message that starts at its MSH. Raises `NotHl7` and nothing else."""
    if not data.startswith(b"MSH"):
        raise NotHl7("The message does not begin with MSH.")
    text = data.decode("ascii") if data.isascii() else charsets.decode(data, fallback_encoding)[0]
    # Not splitlines(): it also cuts at characters that are ordinary text in some of the character sets.
    lines = text.replace("\n", "\r").split("\r")
    delimiters = _read_delimiters(lines[0][3:9])
    separator = delimiters.field
    segments = [line.split(separator) for line in lines if line[3:4] == separator or len(line) == 3]
    segments[0].insert(1, separator)
    return Message(segments, delimiters, data, fallback_encoding)


@lru_cache(maxsize=64)
def _read_delimiters(declared: str) -> Delimiters:
    # Old senders leave out the last ones; version 2.7 adds a fifth, for truncation, which splits nothing.
    marks = declared[:1] + declared[1:5].partition(declared[:1] or _ABSENT)[0]
    if len(marks) < 3 or len(set(marks)) < len(marks) or not _PUNCTUATION.issuperset(marks):
        raise NotHl7("MSH is not followed by its delimiters, such as |^~\\&.")
    return Delimiters(*marks.ljust(5, _ABSENT))
