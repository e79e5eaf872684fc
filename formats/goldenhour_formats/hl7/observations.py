"""What one OBX row says about its own value: whether it is a number, and whether it may be believed."""

import re
from decimal import Decimal

from goldenhour_formats.hl7.message import NULL, Message, Segment

TYPE, CODE, PLACE, VALUE, UNIT, FLAGS, STATUS, TIME = 2, 3, 4, 5, 6, 8, 11, 14

DEMO_FLAGS = frozenset({"DEMO", "TEST"})
_VOIDING_STATUSES = frozenset("XDWINO")
# The last three keep the ordinary status, but are values that the monitor itself doubts.
_VOIDING_FLAGS = frozenset(
    {"INV", "NAV", "BUSY", "NI", "NA", "OFF", "MSK", "OTH", "NAN", "PINF", "NINF", "QUES", "CAL", "EARLY"}
)
_NO_FLAGS: frozenset[str] = frozenset()
_NUMERIC_TYPES = frozenset({"NM", "ST", "SN", "", NULL})
_NUMBER = re.compile(r"[+-]?(?:\d{1,30}(?:[.,]\d{0,60})?|[.,]\d{1,60})", re.ASCII)


def padded(row: Segment) -> Segment:
    """The row with every field that we read, so that none needs a check."""
    return row if len(row) > TIME else row + [""] * (TIME + 1 - len(row))


def code_of(message: Message, row: Segment) -> tuple[str, str, str]:
    """OBX-3's code, name and system."""
    parts = row[CODE].split(message.delimiters.component, 3)
    if len(parts) < 3:
        parts += ("", "")
    system = parts[2].strip().upper()
    return parts[0].strip(), parts[1].strip(), "" if system == NULL else system


def flags_of(message: Message, row: Segment) -> frozenset[str]:
    if not row[FLAGS]:
        return _NO_FLAGS
    return frozenset(message.text(flag).strip().upper() for flag in row[FLAGS].split(message.delimiters.repetition))


def is_void(message: Message, row: Segment, flags: frozenset[str]) -> bool:
    status = row[STATUS].partition(message.delimiters.component)[0].strip().upper()
    return status in _VOIDING_STATUSES or not flags.isdisjoint(_VOIDING_FLAGS)


def is_numeric(row: Segment) -> bool:
    return row[TYPE].strip().upper() in _NUMERIC_TYPES


def read_number(text: str) -> int | Decimal | None:
    if len(text) < 10 and text.isdigit() and text.isascii():
        return int(text)
    text = text.strip()
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def numbers_of(message: Message, row: Segment, count: int = 1) -> list[int | Decimal] | None:
    """OBX-5 as exactly `count` numbers, with a slash between them."""
    if not is_numeric(row):
        return None
    text = row[VALUE]
    if message.delimiters.component in text and row[TYPE].strip().upper() == "SN":
        comparator, *parts = text.rstrip(message.delimiters.component).split(message.delimiters.component)
        if comparator.strip() not in ("", "=") or (len(parts) > 1 and (len(parts) > 3 or parts[1] != "/")):
            return None
        text = "".join(parts)
    numbers = []
    for part in message.unescape(text).split("/", count):
        if (number := read_number(part)) is None:
            return None
        numbers.append(number)
    return numbers if len(numbers) == count else None
