"""The gateway's data types, and a note of what a record lacks for them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

import jdatetime

from goldenhour_contracts.codes import Coded, Concept, Quantity
from goldenhour_contracts.destinations import HisLiveDestination
from goldenhour_contracts.settings import Site
from goldenhour_hislive_sync.codes.tables import OPTIONAL, Tables, label, latin_digits
from goldenhour_hislive_sync.models import GapCode, GatewayGap

Json = dict[str, Any]

_TABLES_OF_SYSTEM: Mapping[str, tuple[str, ...]] = {
    **{system.casefold(): (table,) for table, system in OPTIONAL.items()},
    "snomedct": ("finding", "laterality", "assessment_type", "assessment_scale", "body_site", "snomed"),
    "erx": ("drug",),
    "irc": ("drug",),
}
_RIALS = ("irr", "rial", "rials", "ریال")


def filled(**fields: Any) -> Json:
    """Without what is absent. Zero and false are values."""
    return {name: value for name, value in fields.items() if value not in (None, "", [], {})}


def number(text: str | None) -> str:
    return latin_digits(text or "").strip()


def identifier(value: str, issuer: str, kind: str) -> Json | None:
    return {"issuer": issuer, "assigner": issuer, "id": number(value), "type": kind} if number(value) else None


def jalali(day: date) -> Json:
    """Raises `ValueError` outside the calendar's years."""
    found = jdatetime.date.fromgregorian(date=day)
    return {"year": found.year, "month": found.month, "day": found.day}


def clock(at: time | None) -> Json | None:
    return None if at is None else {"hour": at.hour, "minute": at.minute, "second": at.second}


def measure(value: float | None, unit: str) -> Json | None:
    return None if value is None else {"magnitude": value, "magnitudeStatus": "=", "unit": unit}


def quantity(given: Quantity | None) -> Json | None:
    if given is None:
        return None
    unit = "Rial" if given.unit.casefold() in _RIALS else given.unit
    return {"magnitude": given.value, "magnitudeStatus": given.comparator, "unit": unit}


@dataclass
class Draft:
    """One item in the making. It may be sent only if nothing is `missing` once it is written."""

    site: Site
    destination: HisLiveDestination
    tables: Tables
    now: datetime
    missing: list[GatewayGap] = field(default_factory=list)
    warnings: list[GatewayGap] = field(default_factory=list)

    def lacks(self, path: str, code: GapCode = "required") -> None:
        if (gap := GatewayGap(field=path, code=code)) not in self.missing:
            self.missing.append(gap)

    def warn(self, path: str, code: GapCode) -> None:
        if (gap := GatewayGap(field=path, code=code)) not in self.warnings:
            self.warnings.append(gap)

    def code(self, table: str, code: str | None, path: str) -> Json | None:
        if code is None:
            return None
        if (entry := self.tables.find(table, code)) is None:
            self.lacks(path, "unknown-code")
            return None
        return {"value": label(table, entry), "terminology_id": entry.system, "coded_string": entry.code}

    def coded(self, given: Coded | None, usual_system: str, path: str) -> Json | None:
        """A code of an open system. A table only supplies the label, and the code need not be in it."""
        if given is None:
            return None
        system, code, words = given.system.strip() or usual_system, number(given.code), given.label.strip()
        if not code:
            self.lacks(f"{path}.code")
        for table in _TABLES_OF_SYSTEM.get(system.casefold(), ()):
            if entry := self.tables.find(table, code, system):
                # The guide's own tables fix the label, in whatever language a picker showed it.
                system, words = entry.system, (table in OPTIONAL and words) or label(table, entry)
                break
        return {"value": words or code, "terminology_id": system, "coded_string": code}

    def concept(self, table: str, given: Concept | None, path: str) -> Json | None:
        if given is None:
            return None
        return filled(coding=self.code(table, given.code, f"{path}.code"), text=given.text.strip())

    def severity(self, code: str | None, path: str) -> Json | None:
        if (symbol := self.code("severity", code, path)) is None:
            return None
        if not symbol["coded_string"].isdecimal():
            self.lacks(path, "unknown-code")
            return None
        return {"value": int(symbol["coded_string"]), "symbol": symbol}

    def day(self, given: date | None, path: str) -> Json | None:
        try:
            return jalali(given) if given else None
        except (ValueError, OverflowError):
            self.lacks(path, "date-out-of-range")
            return None

    def _local(self, at: datetime) -> datetime:
        return at.astimezone(ZoneInfo(self.site.timezone))

    def when(self, at: datetime | None, date_name: str, time_name: str | None = None) -> Json:
        if at is None:
            return {}
        local = self._local(at)
        return {date_name: jalali(local.date())} | ({time_name: clock(local.time())} if time_name else {})

    def date_time(self, at: datetime | None) -> Json | None:
        parts = self.when(at, "date", "time")
        return parts["date"] | parts["time"] if parts else None

    def stamp(self, at: datetime) -> str:
        """Gregorian, in whole seconds, and never later than now."""
        return self._local(min(at, self.now)).isoformat(timespec="seconds")

    def own_id(self, name: str) -> Json | None:
        found = identifier(
            getattr(self.destination, name), "MOHME_IT", "System_ID" if name == "system_id" else "Org_ID"
        )
        if found is None:
            self.lacks(f"destination.{name}", "destination-ids-needed")
        return found
