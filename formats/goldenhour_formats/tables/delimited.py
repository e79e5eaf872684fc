"""Rows of CSV, whatever separates its cells."""

import csv
import re
from collections.abc import Iterator

from goldenhour_formats.tables.cells import Cell, Row, Unreadable, too_many_cells

DELIMITERS = ";,\t|"
MAX_ROW_CHARACTERS = 1_000_000
_LINE = re.compile(r"(?!\Z)([^\r\n]*)(\r\n?|\n)?")
_HINT = re.compile(r'"?sep=(.)"?[;,\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"""="([^"]*)"|'([-=+@\d].*)""", re.DOTALL)


def _plain(cell: str) -> str:
    """Without what an export adds to keep leading zeros, or to keep text from being a formula."""
    guarded = _GUARDED.fullmatch(cell) if cell[0] in "='" else None
    return (guarded[1] or guarded[2] or "") if guarded else cell


def rows(text: str, delimiter: str) -> Iterator[Row]:
    if hint := _HINT.match(text):
        text = text[hint.end() :]
    ended, in_row = False, 0

    def lines() -> Iterator[str]:
        nonlocal ended, in_row
        # Not by `StringIO`, whose copy of the text takes four bytes for each character.
        for found in _LINE.finditer(text.rstrip("\x1a")):
            line = found[1] + "\n" if found[2] else found[1]
            if (in_row := in_row + len(line)) > MAX_ROW_CHARACTERS:
                raise too_many_cells()
            yield line
        ended = True

    number = 0
    try:
        for number, found in enumerate(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1):
            if ended:
                raise _unclosed(number)
            in_row = 0
            cells: dict[int, Cell] = {at: _plain(filled) for at, cell in enumerate(found) if (filled := cell.strip())}
            if cells and not found[0].startswith("```"):
                yield Row(number, cells)
    except csv.Error:
        raise _unclosed(number + 1) from None


def _unclosed(row: int) -> Unreadable:
    return Unreadable("file-quote-open", f"A quotation mark in row {row} is never closed", row=row)
