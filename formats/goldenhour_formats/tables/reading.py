"""Finds the table in a file: its kind, encoding, delimiter, sheet and row of headings."""

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from goldenhour_formats import folding
from goldenhour_formats.tables import delimited, encodings, geojson
from goldenhour_formats.tables.cells import (
    HEADER_WITHIN_ROWS,
    MAX_CELLS,
    MAX_COLUMNS,
    Row,
    Unreadable,
    shown,
    too_many_cells,
)

_TWINS = str.maketrans("i", "і")
_OTHER_KINDS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
_MAX_SHEETS = 50
_MAX_CHARACTERS = 100_000_000
"""A workbook stores a text once, however many cells show it."""


@dataclass(frozen=True)
class Table:
    header: Row
    names: dict[int, str]
    """The name of each column whose heading is known."""
    rows: list[Row]
    encoding: str | None = None
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)


def heading_key(heading: str) -> str:
    """What is left of a heading without case, spaces and punctuation."""
    return re.sub(r"[\W_ʼ]", "", folding.key(heading[:200])).translate(_TWINS)


def is_total(row: Row) -> bool:
    first = shown(row.cells[min(row.cells)])[:40].casefold()
    return (
        re.fullmatch(
            r"(grand )?totals?:?|(усього|всього|разом|итого|всего|razem|suma|合計|總計|جمع|جمع کل|مجموع):?", first
        )
        is not None
    )


def _names(row: Row, headings: Mapping[str, str]) -> dict[int, str]:
    found = {}
    for at, cell in islice(row.cells.items(), MAX_COLUMNS):
        text = shown(cell)[:200]
        # As in "Phone (mobile)".
        if name := headings.get(heading_key(text)) or headings.get(heading_key(re.sub(r"\(.*\)", "", text))):
            found[at] = name
    return found


def _header(rows: Iterable[Row], headings: Mapping[str, str]) -> tuple[int, int]:
    """How many columns the likeliest row of headings names, and its number."""
    best = (0, 0)
    with suppress(Unreadable):
        for row in islice(rows, HEADER_WITHIN_ROWS):
            if (count := len(set(_names(row, headings).values()))) > best[0]:
                best = count, row.number
    return best


def _cut(
    rows: Iterator[Row], number: int, headings: Mapping[str, str], max_rows: int
) -> tuple[Row, dict[int, str], list[Row]]:
    header = next((row for row in islice(rows, HEADER_WITHIN_ROWS) if row.number == number), None)
    if header is None:
        raise Unreadable("file-no-headings", f"No known heading is in the first {HEADER_WITHIN_ROWS} filled rows")
    found, cells, characters = [], 0, 0
    for count, row in enumerate(rows, 1):
        if count > max_rows:
            raise Unreadable("file-too-many-rows", f"A file may have at most {max_rows:,} rows", most=max_rows)
        if max(len(row.cells), len(header.cells)) > MAX_COLUMNS:
            detail = f"A table may have at most {MAX_COLUMNS} columns"
            raise Unreadable("file-too-many-columns", detail, most=MAX_COLUMNS)
        cells += len(row.cells)
        characters += sum(len(cell) for cell in row.cells.values() if isinstance(cell, str))
        if cells > MAX_CELLS or characters > _MAX_CHARACTERS:
            raise too_many_cells()
        # A list that was laid out for printing repeats its headings.
        if row.cells != header.cells:
            found.append(row)
    return header, _names(header, headings), found


def _read_text(data: bytes, headings: Mapping[str, str], max_rows: int, encoding: str | None) -> Table:
    def best(text: str) -> tuple[tuple[int, int], str]:
        found = [(_header(delimited.rows(text[:50_000], mark), headings), mark) for mark in delimited.DELIMITERS]
        return max(found, key=lambda each: each[0][0])

    text, encoding = encodings.decode(data, lambda text: best(text)[0][0], encoding)
    (_, number), delimiter = best(text)
    return Table(*_cut(delimited.rows(text, delimiter), number, headings, max_rows), encoding=encoding)


def _read_workbook(data: bytes, headings: Mapping[str, str], max_rows: int, sheet: int | None) -> Table:
    from goldenhour_formats.tables.workbook import Workbook

    try:
        book = Workbook(data)
        sheets = list(book.sheets)[:_MAX_SHEETS]
        if sheet is not None and not 0 <= sheet < len(sheets):
            raise Unreadable("file-no-such-sheet", "The workbook has no such sheet")
        found = {name: _header(book.rows(name), headings) for name in (sheets if sheet is None else [sheets[sheet]])}
        name = max(found, key=lambda each: found[each][0])
        return Table(*_cut(book.rows(name), found[name][1], headings, max_rows), sheet=name, sheets=sheets)
    except Unreadable:
        raise
    except (zipfile.BadZipFile, zlib.error, SyntaxError, LookupError, ValueError, RuntimeError, EOFError, OSError):
        raise Unreadable("file-damaged", "The workbook is damaged. Open it and save it again") from None


def read_table(
    data: bytes, headings: Mapping[str, str], *, max_rows: int, encoding: str | None = None, sheet: int | None = None
) -> Table:
    """`headings` gives a column's name by the `heading_key` of each heading that it may have."""
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, headings, max_rows, sheet)
    if data.startswith(_OTHER_KINDS):
        raise Unreadable("file-kind", "This is neither XLSX nor CSV, or it has a password. Save it as one of them")
    if geojson.looks_like(data):
        rows = geojson.rows(data, max_rows)
        return Table(*_cut(iter(rows), 0, headings, max_rows))
    return _read_text(data, headings, max_rows, encoding)
