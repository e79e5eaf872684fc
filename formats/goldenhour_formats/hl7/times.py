"""HL7 times, as monitors write them."""

import re
from datetime import datetime, tzinfo
from functools import lru_cache
from typing import NamedTuple

_TIME = re.compile(r"(\d{8})(?:([01]\d|2[0-3])(?:(\d\d)(?:(\d\d)(?:\.(\d+)|(\d{3}))?)?)?)?([+-]\d\d[0-5]\d)?", re.ASCII)
_LONGEST = 40


class Time(NamedTuple):
    moment: datetime
    seconds: float
    """Since 1970. Subtract these: two datetimes of one zone subtract by the wall clock, also across a clock change."""
    precision: float
    """The seconds that its last digit stands for."""


def read_time(text: str, zone: tzinfo) -> Time | None:
    """`zone` is for a time with no offset. What does not parse, such as zeros for "never", is absent."""
    return _read_time(text, zone) if 0 < len(text) <= _LONGEST else None


# A report gives the same time on most of its rows.
@lru_cache(maxsize=256)
def _read_time(text: str, zone: tzinfo) -> Time | None:
    match = _TIME.fullmatch(text.strip())
    if match is None:
        return None
    day, hour, minute, second, fraction, milliseconds, offset = match.groups("")
    fraction = (fraction or milliseconds)[:6]
    try:
        moment = datetime.fromisoformat(f"{day}T{hour or '00'}{minute or '00'}{second or '00'}.{fraction or 0}{offset}")
        if not offset:
            moment = moment.replace(tzinfo=zone)
        precision = 10.0 ** -len(fraction) if second else 60 if minute else 3600 if hour else 86400
        return Time(moment, moment.timestamp(), precision)
    except (ValueError, OverflowError):
        return None


def write_time(moment: datetime) -> str:
    return f"{moment:%Y%m%d%H%M%S%z}"
