"""Nominatim's search API: the question, and its answer as postal addresses."""

import json
from typing import Any

from pydantic import ValidationError

from goldenhour_contracts.places import Point, PostalAddress

MOST_RESULTS = 8
_NEARBY_DEGREES = 0.7
_LABELS = {
    "postcode": ("postcode",),
    "district": ("district", "county", "city_district", "borough"),
    "city": ("hamlet", "village", "town", "city", "municipality"),
    "street": ("road",),
    "building": ("house_number",),
}
"""Which of Nominatim's labels fills each part; the first that it has."""


def question(text: str, near: Point | None) -> dict[str, str]:
    """Places around `near` are preferred, but others are found too."""
    asked = {"q": text, "format": "jsonv2", "addressdetails": "1", "limit": str(MOST_RESULTS)}
    if near:
        west, east = max(near.longitude - _NEARBY_DEGREES, -180), min(near.longitude + _NEARBY_DEGREES, 180)
        south, north = max(near.latitude - _NEARBY_DEGREES, -90), min(near.latitude + _NEARBY_DEGREES, 90)
        asked["viewbox"] = f"{west:.4f},{south:.4f},{east:.4f},{north:.4f}"
    return asked


def addresses(answer: bytes) -> list[PostalAddress]:
    """Raises ValueError for what is no list of places. A place without a usable point is left out."""
    places = json.loads(answer)
    if not isinstance(places, list):
        raise ValueError("not a list of places")
    return [address for place in places[:MOST_RESULTS] if (address := _address(place))]


def _address(place: Any) -> PostalAddress | None:
    try:
        point = Point(latitude=float(place["lat"]), longitude=float(place["lon"]))
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    details = place["address"] if isinstance(place.get("address"), dict) else {}
    parts = {part: next(filter(None, map(details.get, labels)), "") for part, labels in _LABELS.items()}
    parts["comment"] = str(place.get("display_name") or "")[:255]
    return PostalAddress(point=point, **{part: text for part, text in parts.items() if _fits(part, text)})


def _fits(part: str, text: object) -> bool:
    """A part that the card cannot hold, such as a longer postcode, is dropped: cut short, it would be wrong."""
    try:
        PostalAddress.model_validate({part: text})
    except ValidationError:
        return False
    return True
