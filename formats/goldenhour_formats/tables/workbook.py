"""Rows of an XLSX workbook.

The usual libraries drop number formats, and with them leading zeros, or visit each of a million styled empty rows.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache

from lxml import etree

from goldenhour_formats.tables.cells import MAX_CELLS, Cell, Row, Typed, Unreadable
from goldenhour_formats.tables.shown_numbers import built_in_format, typed_number

MAX_UNPACKED_BYTES = 200_000_000
_MAX_STRETCH_BYTES = 8_000_000
"""Of XML that is held as a tree at one time."""
_MAX_MERGED = 500_000
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not "A" <= letters[-1] <= "Z":
        raise ValueError("not a column")
    return (_column(letters[:-1]) + 1 if len(letters) > 1 else 0) * 26 + ord(letters[-1]) - 65


def _text(holder: etree._Element) -> str:
    # Runs of differently styled text belong to it; phonetic guides do not.
    parts = [
        child.text if str(child.tag).endswith("}t") else child.findtext("{*}t")
        for child in holder.iterchildren("{*}t", "{*}r")
    ]
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), "".join(part or "" for part in parts)).strip()


class Workbook:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise _too_large()
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in self._zip.infolist()):
            # XLSX allows no other, and Python unpacks the others without a bound.
            raise ValueError("an unknown compression")
        # For all passes together: many sheets can name one part.
        self._bytes_left, self._elements_left = 4 * MAX_UNPACKED_BYTES, 2 * MAX_CELLS
        if "xl/workbook.xml" not in self._zip.namelist():
            raise Unreadable("file-kind", "This is neither XLSX nor CSV. Save it as one of them")
        paths, kinds = {}, {}
        for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship"):
            path = posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
            paths[link.get("Id")] = kinds[link.get("Type", "").rsplit("/", 1)[-1]] = path
        self.sheets = {
            sheet.get("name", ""): paths[[str(to) for name, to in sheet.items() if str(name).endswith("}id")].pop()]
            for sheet in self._elements("xl/workbook.xml", "sheet")
            if sheet.get("state", "visible") == "visible"
        }
        self._from_1904 = any(
            found.get("date1904") in ("1", "true") for found in self._elements("xl/workbook.xml", "workbookPr")
        )
        self._strings = [_text(item) for item in self._elements(kinds.get("sharedStrings"), "si")]
        codes = {
            found.get("numFmtId"): found.get("formatCode", "")
            for formats in self._elements(kinds.get("styles"), "numFmts")
            for found in formats
        }
        self._formats = [
            codes.get(style.get("numFmtId")) or built_in_format(int(style.get("numFmtId", 0)))
            for styles in self._elements(kinds.get("styles"), "cellXfs")
            for style in styles
        ] or [""]

    def _chunks(self, path: str) -> Iterator[bytes]:
        """Pieces of a part. Those made only of whole rows without a value are left out, unparsed."""
        rest = b""
        with self._zip.open(path) as part:
            while read := part.read(1 << 16):
                self._bytes_left -= len(read)
                if self._bytes_left < 0:
                    raise _too_large()
                chunk = rest + read
                cut = chunk.rfind(b"<row r=")
                chunk, rest = (chunk[:cut], chunk[cut:]) if cut > 0 else (chunk, b"")
                if not (cut > 0 and chunk.startswith(b"<row r=")) or re.search(rb"<(?:v|is|f)[ >/]", chunk):
                    yield chunk
        yield rest

    def _elements(self, path: str | None, tag: str) -> Iterator[etree._Element]:
        if path is None:
            return
        parser = etree.XMLPullParser(
            tag=f"{{*}}{tag}", resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        held = 0
        for chunk in self._chunks(path):
            if (held := held + len(chunk)) > _MAX_STRETCH_BYTES:
                raise _too_large()
            parser.feed(chunk)
            for _, element in parser.read_events():
                self._elements_left -= 1 + len(element)
                if self._elements_left < 0:
                    raise _too_large()
                yield element
                held = 0
                element.clear()
                while element.getprevious() is not None and (parent := element.getparent()) is not None:
                    del parent[0]
        parser.close()

    def _cell(self, cell: etree._Element) -> Cell:
        kind, stored, formula = cell.get("t", "n"), None, False
        for child in cell:
            if str(child.tag).endswith("}is"):
                return _text(child)
            if str(child.tag).endswith("}v"):
                stored = child.text
            formula = formula or str(child.tag).endswith("}f")
        if not stored:
            return Typed("=", None) if formula and kind != "str" else ""
        match kind:
            case "s":
                if int(stored) < 0:  # Python would count it from the end, and give another cell's text.
                    raise ValueError("not a string's number")
                return self._strings[int(stored)]
            case "n":
                return typed_number(stored, self._formats[int(cell.get("s", 0))], from_1904=self._from_1904)
            case "b":
                return Typed("TRUE" if stored == "1" else "FALSE", stored == "1")
            case "d":
                return Typed(stored, datetime.fromisoformat(stored))
            case "e":
                return Typed(stored, None)
        return stored.strip()

    def _merged_down(self, path: str) -> dict[tuple[int, int], int]:
        """The last row of each merged cell that spans rows, by its first row and column."""
        merged, before = {}, b""
        for chunk in self._chunks(path):
            for letters, first, last in _MERGE.findall(before + chunk):
                if first != last:
                    merged[int(first), _column(letters.decode())] = int(last)
            if len(merged) > _MAX_MERGED:
                raise _too_large()
            before = chunk[-64:]
        return merged

    def rows(self, sheet: str) -> Iterator[Row]:
        """A cell that is merged over several rows counts in each of them."""
        merged, number = self._merged_down(self.sheets[sheet]), 0
        carried: dict[int, tuple[int, Cell]] = {}
        for row in self._elements(self.sheets[sheet], "row"):
            number, at = int(row.get("r", number + 1)), -1
            cells: dict[int, Cell] = {}
            for cell in row:
                at = _column(place.rstrip("0123456789")[:3]) if (place := cell.get("r")) else at + 1
                if len(cell) and (value := self._cell(cell)):
                    cells[at] = value
                    if (number, at) in merged:
                        carried[at] = merged[number, at], value
            if cells:
                yield Row(number, {at: value for at, (last, value) in carried.items() if number <= last} | cells)


def _too_large() -> Unreadable:
    return Unreadable("file-unpacks-too-large", "The workbook is too large. Copy the table alone into a new one")
