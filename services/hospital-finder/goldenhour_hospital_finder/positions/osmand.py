"""Reads the OsmAnd HTTP protocol: parameters in a query or a form, or the JSON body of newer phone apps."""

import math
import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta

from pydantic import ValidationError
from pydantic_core import from_json

from goldenhour_chassis import bodies
from goldenhour_chassis.errors import Invalid
from goldenhour_hospital_finder.positions.models import MAX_BATCH, SentFix

KMH_PER = {"knots": 1.852, "m/s": 3.6, "km/h": 1.0, "mph": 1.609344}

_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_DATED = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9:.]+)(?: ([0-9]{2}:?[0-9]{2})|(Z|[-+][0-9:]+))?")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FIRST_MILLISECOND = 1e11
"""As seconds this is the year 5138, and as milliseconds 1973."""
_NAMES = {"device_id": "id", "at": "timestamp", "latitude": "lat", "longitude": "lon"}


def _number(value: object) -> float | None:
    text = str(value).strip() if isinstance(value, str | int | float) else ""
    return float(text) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def _measure(value: object, *, times: float = 1, most: float = 1e7) -> float | None:
    """Senders say "unknown" with -1, NaN or nothing. An odd extra never costs the fix."""
    number = _number(value)
    return number * times if number is not None and 0 <= number <= most else None


def moment(value: object, now: datetime) -> datetime:
    """A time without a zone is UTC, whatever the server's zone."""
    if value is None or value == "":
        return now
    try:
        if (count := _number(value)) is not None:
            return _EPOCH + timedelta(milliseconds=count if count >= _FIRST_MILLISECOND else count * 1000)
        if parts := _DATED.fullmatch(str(value).strip()):
            # An offset's plus sign that was not escaped arrives as a space.
            return datetime.fromisoformat(parts[1] + (f"+{parts[2]}" if parts[2] else parts[3] or "Z"))
    except (ValueError, OverflowError):
        pass
    detail = "Send seconds or milliseconds since 1970, ISO 8601, or yyyy-MM-dd HH:mm:ss in UTC."
    raise Invalid("not-a-time", detail, field="timestamp")


def _fix(device_id: object, at: datetime, place: tuple[object, object], valid: bool, **more: float | None) -> SentFix:
    latitude, longitude = map(_number, place)
    if not valid or all(part in (None, "") for part in place):
        if latitude is None or longitude is None or abs(latitude) > 90 or abs(longitude) > 180:
            latitude, longitude = 0.0, 0.0
        valid = False
    if type(device_id) is int:
        device_id = str(device_id)
    read = {"device_id": device_id, "at": at, "latitude": latitude, "longitude": longitude, "valid": valid}
    try:
        return SentFix.model_validate(read | more)
    except ValidationError as error:
        faults = [{**fault, "loc": [_NAMES.get(str(step), step) for step in fault["loc"]]} for fault in error.errors()]
        raise bodies.invalid(faults, skip=0) from None


def from_parameters(given: Mapping[str, str], now: datetime) -> SentFix:
    """Its speed is still in the device's own unit: see `in_kmh`."""
    latitude, _, longitude = given.get("location", "").partition(",")
    return _fix(
        given.get("id") or given.get("deviceid"),
        moment(given.get("timestamp"), now),
        (given.get("lat", latitude), given.get("lon", longitude)),
        given.get("valid", "").strip().lower() not in ("false", "0"),
        speed_kmh=_measure(given.get("speed")),
        heading=_measure(given.get("bearing", given.get("heading")), most=360),
        accuracy_metres=_measure(given.get("accuracy")),
    )


def in_kmh(fix: SentFix, unit: str) -> SentFix:
    return fix if fix.speed_kmh is None else fix.model_copy(update={"speed_kmh": fix.speed_kmh * KMH_PER[unit]})


def from_body(body: bytes, device_id: str | None, now: datetime) -> list[SentFix]:
    """`location` is one object or a list of them. Its speed is always in m/s."""
    try:
        document = from_json(body)
    except ValueError:
        raise Invalid("json-invalid", "The body is not JSON.", field="body") from None
    location = document.get("location") if isinstance(document, dict) else None
    locations = location if isinstance(location, list) else [location]
    if len(locations) > MAX_BATCH:
        raise Invalid("too-long", f"Send at most {MAX_BATCH:,} at once.", field="location")
    fixes = []
    for each in locations:
        coords = each.get("coords", {}) if isinstance(each, dict) else None
        if not isinstance(each, dict) or not isinstance(coords, dict):
            raise Invalid("missing", "It must be an object with `timestamp` and `coords`.", field="location")
        fixes.append(
            _fix(
                document.get("device_id", device_id),
                moment(each.get("timestamp"), now),
                (coords.get("latitude"), coords.get("longitude")),
                True,
                speed_kmh=_measure(coords.get("speed"), times=KMH_PER["m/s"]),
                heading=_measure(coords.get("heading"), most=360),
                accuracy_metres=_measure(coords.get("accuracy")),
            )
        )
    return fixes
