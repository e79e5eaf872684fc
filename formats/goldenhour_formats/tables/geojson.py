"""Reads a GeoJSON collection of points as a table: each property is a column, as are `latitude` and `longitude`."""

import json
import re
from decimal import Decimal
from typing import Any

from goldenhour_formats.tables.cells import MAX_CELLS, MAX_COLUMNS, Cell, Row, Typed, Unreadable, too_many_cells


def looks_like(data: bytes) -> bool:
    text = data[:200].removeprefix(b"\xef\xbb\xbf").removeprefix(b"\xff\xfe").removeprefix(b"\xfe\xff")
    return re.match(rb'\s*\{\s*"', text.replace(b"\x00", b"")) is not None


def _refused(detail: str) -> Unreadable:
    return Unreadable("file-not-geojson", detail)


def _cell(value: object) -> Cell:
    if isinstance(value, Decimal):
        return Typed(str(value), value)
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        value = ", ".join(value)
    return (value if isinstance(value, str) else str(value)).encode(errors="replace").decode()


def _values(feature: Any, number: int) -> dict[str, object]:
    match feature:
        case {"properties": dict() | None as properties}:
            found = dict(properties or {})
        case _:
            raise _refused(f"Feature {number} has no properties")
    if "id" in feature and "id" not in found:
        found["id"] = feature["id"]
    match feature.get("geometry"):
        case None:
            return found
        case {"type": "Point", "coordinates": [longitude, latitude, *_]}:
            return {**found, "latitude": latitude, "longitude": longitude}
    raise _refused(f"Feature {number} is not a point")


def rows(data: bytes, max_rows: int) -> list[Row]:
    """The headings are row 0, so that a row's number is its feature's."""
    if sum(map(data.count, b",[{")) > MAX_CELLS:  # It is parsed whole.
        raise too_many_cells()
    try:
        features = json.loads(data, parse_float=Decimal, parse_int=Decimal).get("features")
    except (ValueError, RecursionError, ArithmeticError):
        raise _refused("This is not whole JSON in UTF-8") from None
    if not isinstance(features, list):
        raise _refused("This JSON is not a GeoJSON FeatureCollection")
    places: dict[str, int] = {}
    found = []
    for number, feature in enumerate(features[: max_rows + 1], 1):
        cells = {}
        for name, value in _values(feature, number).items():
            at = places.setdefault(name, len(places))
            if value is not None and (cell := _cell(value)):
                cells[at] = cell
        if len(places) > MAX_COLUMNS:
            detail = f"A table may have at most {MAX_COLUMNS} columns"
            raise Unreadable("file-too-many-columns", detail, most=MAX_COLUMNS)
        if cells:
            found.append(Row(number, cells))
    return [Row(0, {at: _cell(name) for name, at in places.items()}), *found]
