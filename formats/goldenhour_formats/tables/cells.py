"""What both readers give, and their limits."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, TypeAlias

MAX_COLUMNS = 200
MAX_CELLS = 3_000_000
"""Filled ones. A file that is small can still hold enough of them to use up the memory."""
HEADER_WITHIN_ROWS = 30


class Unreadable(ValueError):
    """A file or a cell that cannot be read without guessing. It never quotes the content."""

    def __init__(self, code: str, detail: str, **limits: int | str) -> None:
        super().__init__(detail)
        self.code, self.detail, self.limits = code, detail, limits


@dataclass(frozen=True, slots=True)
class Typed:
    """A spreadsheet's cell that is not text."""

    shown: str
    value: Decimal | datetime | bool | None
    """None for a formula that failed or was never worked out."""


Cell: TypeAlias = str | Typed


class Row(NamedTuple):
    number: int
    """As a spreadsheet numbers it."""
    cells: dict[int, Cell]
    """The filled ones, by column from 0."""


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.shown


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def too_many_cells() -> Unreadable:
    return Unreadable("file-holds-too-much", "The file holds too much. Remove columns that are not needed, or split it")
