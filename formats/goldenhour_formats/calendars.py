"""Days for people to read, in a site's calendar."""

from datetime import date

import jdatetime


def write_day(day: date, calendar: str) -> str:
    """2025-03-20, or 1403/12/30. Slashes are only ever Jalali."""
    if calendar != "jalali" or not 1800 <= day.year < 9000:
        return day.isoformat()
    found = jdatetime.date.fromgregorian(date=day)
    return f"{found.year}/{found.month:02}/{found.day:02}"
