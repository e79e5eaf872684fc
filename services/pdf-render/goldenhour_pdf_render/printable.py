"""Turns any text into lines that the fonts can draw and that can always be wrapped."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TypedDict

from goldenhour_pdf_render import glyphs

MAX_LINES = 500
"""Past this a text's lines run on, parted by a pilcrow: 25,000 one-letter lines would fill 700 pages."""
MAX_MARKS = 3
"""Accents on one letter. More would pile up into the line above."""

# Joiners and direction marks spell Persian. Overrides are not among them: they can make 12 mg read as 21 mg.
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f"
_LINE_END = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_SPACES = re.compile(r"[ \t\xa0\u2000-\u200a\u202f\u205f\u3000]{2,}|\t")
_PLAIN = re.compile("[ -~\u00c0-\u017f\u0400-\u045f]{0,60}")
"""Latin and Cyrillic, with no separate marks."""
# A heap of these shows nothing, and takes typst minutes.
_SPARE_INVISIBLES = re.compile(f"(?<=[{_INVISIBLE}]{{2}})[{_INVISIBLE}]+")


class Line(TypedDict):
    rtl: bool
    width: float
    """In ems, if it were not wrapped."""
    pieces: list[str]
    """Printed with nothing between them. The line may be wrapped where two meet."""


@dataclass
class Typesetter:
    """Prepares the texts of one document, and remembers whether any character had to be shown as its code."""

    fonts: tuple[str, ...] = glyphs.ALL_FONTS
    used_codes: bool = False

    def lines(self, text: str, column: float = 25) -> list[Line]:
        """A text of any length. No stretch without a place to wrap is wider than `column` ems."""
        rows = [_tidy(row) for row in _LINE_END.split(text)]
        rows = [row for index, row in enumerate(rows) if row or (index and rows[index - 1])]
        if rows and not rows[-1]:
            rows.pop()
        if len(rows) > MAX_LINES:
            rows = [" ¶ ".join(filter(None, rows))]
        return [self._line(row, column) for row in rows]

    def line(self, text: str, column: float = 12, *, limit: float | None = None) -> Line:
        """A name or the like. With `limit` it is cut, with an ellipsis, at that many ems."""
        return self._line(_tidy(_LINE_END.sub(" ", text)), column, limit)

    def _line(self, text: str, column: float, limit: float | None = None) -> Line:
        plain = glyphs.width(text, glyphs.LATIN) if _PLAIN.fullmatch(text) else None
        if plain is not None and plain <= column and (limit is None or plain <= limit):  # Most labels and values.
            return Line(rtl=False, width=plain, pieces=[text])
        pieces: list[list[str]] = [[]]
        unbroken = total = 0.0
        earlier = last = ""
        for cluster, width in self._drawable(text):
            total += width
            if limit is not None and total > limit:
                pieces[-1].append("…")
                break
            if _surely_wraps(earlier, last, cluster):
                unbroken = 0
            elif unbroken + width > column:
                pieces.append([])
                unbroken = 0
            pieces[-1].append(cluster)
            unbroken += width
            earlier, last = last, cluster
        return Line(rtl=_starts_right_to_left(pieces), width=total, pieces=["".join(piece) for piece in pieces])

    def _drawable(self, text: str) -> Iterator[tuple[str, float]]:
        for cluster, run in groupby(_clusters(text)):
            count = sum(1 for _ in run)
            if (width := self._width(cluster)) is not None:
                yield from [(cluster, width)] * count
                continue
            self.used_codes = True
            if len(cluster) == 1:
                yield _code(cluster, count)
                continue
            # The letter may well be in a font although its marks are not.
            letter = self._width(cluster[0])
            first = _code(cluster[0]) if letter is None else (cluster[0], letter)
            yield from [first, *map(_code, cluster[1:])] * count

    def _width(self, cluster: str) -> float | None:
        if cluster in _INVISIBLE:
            return 0
        if unicodedata.category(cluster[0])[0] in "CM":
            return None
        return glyphs.width(cluster, self.fonts)


def is_blank(text: str) -> bool:
    return all(character.isspace() or character in _INVISIBLE for character in text)


def _tidy(row: str) -> str:
    return "" if is_blank(row) else _SPACES.sub(" ", _SPARE_INVISIBLES.sub("", row)).strip(" ")


def _clusters(text: str) -> Iterator[str]:
    """Each letter with the marks that sit on it. A mark with nothing to sit on comes alone."""
    cluster = ""
    for character in text:
        if unicodedata.category(character)[0] == "M" and cluster[:1].isalnum() and len(cluster) <= MAX_MARKS:
            cluster += character
            continue
        if cluster:
            yield cluster
        cluster = character
    if cluster:
        yield cluster


def _code(character: str, count: int = 1) -> tuple[str, float]:
    code = f"[U+{ord(character):04X}]" if count == 1 else f"[U+{ord(character):04X}×{count}]"
    return code, 0.6 * len(code)


def _surely_wraps(earlier: str, last: str, cluster: str) -> bool:
    # A space alone is no promise: Unicode forbids wrapping anywhere in "( ( ( (" or "! ! ! !".
    if last == " ":
        return cluster[0].isalnum() and (earlier[:1].isalnum() or earlier in (".", ",", ";", ":", "¶"))
    if last.startswith("[U+"):
        return cluster.startswith("[U+")
    return "\u4e00" <= last <= "\u9fff" and "\u4e00" <= cluster <= "\u9fff"


def _starts_right_to_left(pieces: list[list[str]]) -> bool:
    directions = (unicodedata.bidirectional(cluster[0]) for piece in pieces for cluster in piece)
    return next((direction != "L" for direction in directions if direction in ("L", "R", "AL")), False)
