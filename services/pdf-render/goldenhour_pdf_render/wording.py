"""How a card's times, ages, numbers and people are put into words."""

import unicodedata
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from goldenhour_contracts.cards import Card
from goldenhour_contracts.people import Clinician
from goldenhour_contracts.settings import Site
from goldenhour_contracts.vitals import EcgStrip
from goldenhour_formats.calendars import write_day
from goldenhour_pdf_render.labels import Labels
from goldenhour_pdf_render.printable import is_blank

_LEFT_MARK, _RIGHT_MARK = "\u200e", "\u200f"
_PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def is_persian(labels: Labels) -> bool:
    return labels["language"] == "fa"


def digits(value: object, labels: Labels) -> str:
    """For counts, measurements and dates. An identifier keeps the digits that it has."""
    return str(value).translate(_PERSIAN_DIGITS) if is_persian(labels) else str(value)


def in_order(text: str, labels: Labels) -> str:
    """Keeps a Latin text or a number such as 12-345 from being reordered by the Persian around it."""
    if not is_persian(labels) or any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text):
        return text
    return f"{_LEFT_MARK}{text}{_LEFT_MARK}"


def facts(labels: Labels, *parts: str | None) -> str:
    """One line of them, in the page's direction. A dot between them would pass for a Persian zero."""
    if not is_persian(labels):
        return joined(" · ", *parts)
    line = joined(f"{_RIGHT_MARK} | ", *(part and in_order(part, labels) for part in parts))
    return line and _RIGHT_MARK + line


def day(value: date, site: Site, labels: Labels) -> str:
    return in_order(digits(write_day(value, site.calendar), labels), labels)


def local(moment: datetime, site: Site) -> datetime:
    try:
        return moment.astimezone(ZoneInfo(site.timezone))
    except (ZoneInfoNotFoundError, ValueError, OSError):
        # This machine's zone list may be older than admin's. The offset is printed, so the time stays true.
        return moment.astimezone(UTC)


def clock(moment: datetime, site: Site, labels: Labels) -> str:
    """With the offset, since an hour of each autumn happens twice."""
    there = local(moment, site)
    text = there.isoformat(" ", "seconds")
    wall = digits(f"{write_day(there.date(), site.calendar)} {text[11:19]}", labels)
    return in_order(f"{wall} UTC{text[19:]}", labels)


def age(born: date, today: date, labels: Labels) -> str:
    """In the unit that a child's age is spoken in. Empty for a birth after the day of triage."""
    days = (today - born).days
    months = (today.year - born.year) * 12 + today.month - born.month - (today.day < born.day)
    if days < 0:
        return ""
    unit, count = ("days", days) if months < 3 else ("months", months) if months < 24 else ("years", months // 12)
    return labels[f"age.{unit}"].format(count=digits(count, labels))


def aside(text: str, labels: Labels) -> str:
    """In brackets after a value that may run the other way."""
    return text and f"({_RIGHT_MARK if is_persian(labels) else ''}{text})"


def number(value: float, labels: Labels) -> str:
    if isinstance(value, int):
        return digits(value, labels)
    return digits(f"{value:.2f}".removesuffix("0").replace(".", labels["decimal_point"]), labels)


def joined(separator: str, *parts: str | None) -> str:
    return separator.join(part for part in parts if part and not is_blank(part))


def signer(person: Clinician, labels: Labels) -> tuple[str, str]:
    """The name with its title, and the qualifications."""
    licence = joined("", person.licence_number)
    licence = licence and labels["licence"].format(number=in_order(licence, labels))
    return (
        joined(" ", person.title, *person.given_names, person.family_name),
        facts(labels, licence, joined(", ", *person.specialisations)),
    )


def is_simulated(card: Card) -> bool:
    return card.measured is not None and card.measured.simulated


def ecg_caption(card: Card, strip: EcgStrip, site: Site, labels: Labels, *, clipped: bool) -> list[str]:
    parts = [
        labels["ecg"],
        is_simulated(card) and labels["source.simulated"],
        "25 mm/s",
        "10 mm/mV" if strip.calibrated else labels["ecg.uncalibrated"],
        f"{number(round(len(strip.samples) / strip.sample_rate, 2), labels)} s",
        clipped and labels["ecg.clipped"],
        None in strip.samples and labels["ecg.gaps"],
        strip.started_at and clock(strip.started_at, site, labels),
        # Last, so that a lead's name in a right-to-left script cannot reorder the figures.
        not is_blank(strip.lead) and labels["ecg.lead"].format(lead=strip.lead),
    ]
    return [part for part in parts if isinstance(part, str)]
