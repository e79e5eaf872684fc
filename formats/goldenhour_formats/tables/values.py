"""Reads a filled cell as text, a number, a day or a yes or no. What could mean two things is refused."""

import math
import re
import unicodedata
from datetime import date, datetime, tzinfo
from decimal import Decimal

from goldenhour_formats import folding
from goldenhour_formats.tables.cells import Cell, Typed, Unreadable, shown

_INVISIBLE = re.compile("\x1b\\[[\\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\u00ad]")
_ERRORS = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|Н/Д|ЗНАЧ!|ССЫЛКА!|ДЕЛ/0!|ИМЯ\?|##+)")
_YES = {"true", "yes", "y", "t", "1", "+", "так", "да", "tak", "prawda", "істина", "истина", "是", "✓"}
_YES |= {"بله", "بلی", "آری", "دارد"}
_NO = {"false", "no", "n", "f", "0", "-", "ні", "нет", "nie", "fałsz", "хибність", "ложь", "否"}
_NO |= {"خیر", "نه", "ندارد"}
_MONTHS = (
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "січ лют бер кві тра чер лип сер вер жов лис гру",
    "sty lut mar kwi maj cze lip sie wrz paź lis gru",
)
_MONTH = {name: number for names in _MONTHS for number, name in enumerate(names.split(), 1)}
_DAYS = [
    re.compile(pattern + r"(?: ?[рr]\.?)?(?:[ t]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)?")
    for pattern in (
        r"(?P<year>\d{4})[-./](?P<month>\d{1,2})[-./](?P<day>\d{1,2})",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d{1,2})(?P<mark>[-./]) ?(?P<month>\d{1,2})[-./] ?(?P<year>\d{4})",
        r"(?P<day>\d{1,2})[- ](?P<month>[^\W\d]{3,12})\.?[- ](?P<year>\d{4})",
        r"(?P<month>[^\W\d]{3,12})\.? (?P<day>\d{1,2}),? (?P<year>\d{4})",
    )
]


def text(cell: Cell) -> str:
    """On one line, with single spaces."""
    if (isinstance(cell, Typed) and cell.value is None) or _ERRORS.fullmatch(shown(cell)):
        raise Unreadable("cell-error", "The cell holds a formula's error, or a formula without a result")
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", shown(cell))).split())


def identifier(cell: Cell) -> str:
    """Text of which a spreadsheet must not have rounded any digit."""
    found = text(cell)
    long = isinstance(cell, Typed) and isinstance(cell.value, Decimal) and cell.value.copy_abs() >= 10**15
    if long or re.fullmatch(r"\d([.,]\d+)?[Ee]\+\d+", found):
        raise Unreadable("digits-lost", "The spreadsheet has rounded this. Format the column as text and retype it")
    if isinstance(cell, Typed) and isinstance(cell.value, datetime):
        raise Unreadable("became-a-date", "The spreadsheet has made a date of this. Format it as text and retype it")
    return found


def dotted_code(cell: Cell) -> str:
    """A code such as 7.1, which a spreadsheet takes for a number and writes with its own decimal mark."""
    return re.sub(r"^(\d+)[,٫](\d{1,2})$", r"\1.\2", identifier(cell))


def number(cell: Cell, *, grouped: bool = True) -> float:
    """Without `grouped` it cannot reach a thousand, so `50,450` has one meaning."""
    if isinstance(cell, Typed) and isinstance(cell.value, Decimal):
        if not math.isfinite(value := float(cell.value)):
            raise Unreadable("not-a-number", "This is not a number")
        return value
    found = unicodedata.normalize("NFKC", text(cell)).replace("−", "-").replace("٫", ".")
    if grouped and re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", found):
        raise Unreadable("number-ambiguous", "This may be thousands or decimals. Write it without a thousands mark")
    if (
        groups := re.fullmatch(r"[-+]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", found)
        if grouped
        else None
    ):
        found = found.replace(groups[1], "")
    if not re.fullmatch(r"[-+]?(\d{1,15}([.,]\d*)?|[.,]\d+)([eE][-+]?\d\d?)?", found):
        raise Unreadable("not-a-number", "This is not a number")
    return float(found.replace(",", "."))


def degrees(cell: Cell) -> float:
    return number(cell.removesuffix("°") if isinstance(cell, str) else cell, grouped=False)


def whole(cell: Cell) -> int:
    if not (found := number(cell)).is_integer():
        raise Unreadable("int-type", "This is not a whole number")
    return int(found)


def flag(cell: Cell) -> bool:
    if (found := folding.key(text(cell))) not in _YES | _NO:
        raise Unreadable("not-yes-or-no", "Write yes or no")
    return found in _YES


def day(cell: Cell) -> date:
    if isinstance(cell, Typed) and isinstance(cell.value, datetime):
        return cell.value.date()
    typed = text(cell).casefold()
    if found := next(filter(None, (pattern.fullmatch(typed) for pattern in _DAYS)), None):
        month = int(found["month"]) if found["month"].isdecimal() else _MONTH.get(found["month"][:3], 0)
        of_month = int(found["day"])
        # With points the day comes first everywhere. With slashes or dashes it depends on the country.
        if found.groupdict().get("mark") in ("/", "-"):
            if month != of_month and max(month, of_month) <= 12:
                raise Unreadable("date-ambiguous", "The day or the month may be first. Write DD.MM.YYYY")
            month, of_month = sorted((month, of_month))
        try:
            return date(int(found["year"]), month, of_month)
        except ValueError:
            pass
    raise Unreadable("not-a-date", "Write a real date as DD.MM.YYYY or YYYY-MM-DD")


def moment(cell: Cell, zone: tzinfo) -> datetime:
    """A day and a time of day, in `zone` unless it has an offset."""
    clock = r"([01]?\d|2[0-3]):([0-5]\d)(:[0-5]\d)? ?(Z|[-+](?:0\d|1[0-4]):[0-5]\d)?"
    wall = cell.value if isinstance(cell, Typed) and isinstance(cell.value, datetime) else None
    if wall is None and (parts := re.fullmatch(f"(.{{6,30}}?)[ T]{clock}", text(cell), re.ASCII)):
        wall = datetime.fromisoformat(f"{day(parts[1])}T{parts[2]:0>2}:{parts[3]}{parts[4] or ''}{parts[5] or ''}")
    if wall is None or not 1904 < wall.year < 9000:
        raise Unreadable("not-a-moment", "Write a date and a time, as DD.MM.YYYY HH:MM")
    if wall.tzinfo is None and zone.utcoffset(wall) != zone.utcoffset(wall.replace(fold=1)):
        raise Unreadable("time-ambiguous", "The clocks skip or repeat this time. Add its offset, such as +02:00")
    return wall.replace(tzinfo=wall.tzinfo or zone)
