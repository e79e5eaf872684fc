"""Turns an uploaded table into checked records, with a preview and every fault by row and column.

sheet = await importing.receive(request, choices, COLUMNS, max_rows=5000)
beds = sheet.records(Bed)     # then `sheet.refuse(row, fault)` for the service's own rules
return sheet.preview()        # or `sheet.require_sound()`, and save them all in one transaction
"""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Query, Request
from pydantic import BaseModel, ValidationError

from goldenhour_chassis import bodies
from goldenhour_chassis.errors import FieldFault, Invalid
from goldenhour_formats.tables import values
from goldenhour_formats.tables.cells import Cell, Row, Unreadable, column_letters, shown
from goldenhour_formats.tables.encodings import ENCODINGS
from goldenhour_formats.tables.reading import Table, heading_key, is_total, read_table

M = TypeVar("M", bound=BaseModel)

MAX_FILE_BYTES = 32 * 1_048_576
MAX_FAULTS = 200
PREVIEW_ROWS = 20
FILE_BODY = {
    "requestBody": {
        "required": True,
        "description": "A CSV or XLSX file, as it is.",
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}
"""A route's `openapi_extra`."""
_ONE_AT_A_TIME = ThreadPoolExecutor(1, "imports")
"""A table takes many times its file's size in memory."""


@dataclass(frozen=True)
class Column:
    name: str
    """The dotted path of its field. It is a heading too."""
    headings: Sequence[str] = ()
    read: Callable[[Cell], object] = values.text
    required: bool = False


@dataclass(frozen=True)
class _Choices:
    encoding: Annotated[str | None, Query(pattern=f"^({'|'.join(ENCODINGS)})$")] = None
    sheet: Annotated[int | None, Query(ge=0, description="Counts the visible sheets from 0.")] = None


Choices = Annotated[_Choices, Depends()]
"""What the user says about a file where the reader chose wrongly."""


class ImportFault(FieldFault):
    row: int
    column: str
    """Its letters, or empty when the file has no such column."""
    heading: str


class ImportColumn(BaseModel):
    heading: str
    field: str | None
    """Null for a column that is not imported."""


class ImportRow(BaseModel):
    row: int
    cells: list[str]


class ImportPreview(BaseModel):
    encoding: str | None
    sheet: str | None
    sheets: list[str]
    columns: list[ImportColumn]
    rows: list[ImportRow]
    """The first ones, as they were understood."""
    total: int
    errors: list[ImportFault]
    error_count: int
    counts: dict[str, int]
    """Of records, by what happens to them: `added`, `changed`, `unchanged` or `removed`."""


def _merged(base: Mapping[str, Any], given: Mapping[str, object]) -> dict[str, Any]:
    """`base` with the values at the dotted paths. None takes a value away, so its default applies."""
    result = dict(base)
    for path, value in given.items():
        name, _, rest = path.partition(".")
        if rest:
            value = _merged(result.get(name) or {}, {rest: value}) or None
        if value is None:
            result.pop(name, None)
        else:
            result[name] = value
    return result


class Sheet:
    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        self._table, self._columns = table, {column.name: column for column in columns}
        self._places: dict[str, int] = {}
        self._faults: list[ImportFault] = []
        self._refused: set[tuple[int, str]] = set()
        for at, name in table.names.items():
            if self._places.setdefault(name, at) != at:
                self._fault(table.header.number, name, "column-twice", "An earlier column means the same", at)
        for column in columns:
            if column.required and column.name not in self._places:
                self._fault(table.header.number, column.name, "column-missing", "The file needs this column")
        self.rows = {} if self._faults else {row.number: self._read(row) for row in table.rows}
        """Each row's values by column name. None is an empty cell; one that could not be read is left out."""

    def _read(self, row: Row) -> dict[str, object]:
        found: dict[str, object] = {}
        if is_total(row):
            self._fault(row.number, "", "total-row", "This is a row of totals. Remove it", min(row.cells))
            return found
        for name, at in self._places.items():
            try:
                cell = row.cells.get(at)
                value = self._columns[name].read(cell) if cell else None
                found[name] = None if value == "" else value
            except Unreadable as error:
                self._fault(row.number, name, error.code, error.detail)
            if found.get(name) is None and self._columns[name].required:
                self._fault(row.number, name, "missing", "This is required")
        # In CSV, that is the sign of a delimiter inside a cell, which has moved the cells after it.
        if self._table.encoding and (last := max(row.cells)) > max(self._table.header.cells):
            self._fault(row.number, "", "no-heading", "This cell is past the last heading", last)
        return found

    def _fault(self, row: int, field: str, code: str, detail: str, at: int | None = None) -> None:
        self.refuse(row, FieldFault(field=field, code=code, detail=detail), at)

    def refuse(self, row: int, fault: FieldFault, at: int | None = None) -> None:
        """Only a cell's first fault counts."""
        if (row, fault.field) in self._refused:
            return
        self._refused.add((row, fault.field))
        if len(self._faults) < MAX_FAULTS:
            at = self._places.get(fault.field) if at is None else at
            letters, heading = ("", fault.field) if at is None else (column_letters(at), self._heading(at))
            self._faults.append(ImportFault(**dict(fault), row=row, column=letters, heading=heading))

    def _heading(self, at: int) -> str:
        return shown(self._table.header.cells.get(at, ""))[:200]

    def require_unique(self, name: str) -> None:
        first: dict[object, int] = {}
        for row, given in self.rows.items():
            if given.get(name) is not None and (earlier := first.setdefault(given[name], row)) != row:
                detail = f"Row {earlier} has the same"
                self.refuse(row, FieldFault(field=name, code="same-as-row", detail=detail, limits={"other": earlier}))

    def records(
        self,
        model: type[M],
        before: Callable[[Mapping[str, object]], BaseModel | None] | None = None,
        derived: Mapping[int, Mapping[str, object]] | None = None,
    ) -> dict[int, M]:
        """The rows that fit the model, by number.

        `before` finds the record that a row changes, if any. `derived` has values made from several cells, by row.
        """
        found = {}
        for row, given in self.rows.items():
            base = before(given) if before else None
            given = {**given, **derived[row]} if derived else given
            try:
                found[row] = model.model_validate(_merged(base.model_dump() if base else {}, given))
            except ValidationError as error:
                for fault in bodies.invalid(error.errors(), skip=0).errors:
                    self.refuse(row, fault)
        return found

    def preview(self, **counts: int) -> ImportPreview:
        table = self._table
        places = sorted({*table.header.cells, *(at for row in table.rows[:PREVIEW_ROWS] for at in row.cells)})

        def understood(row: Row, at: int) -> str:
            value = self.rows.get(row.number, {}).get(table.names.get(at, ""))
            if isinstance(value, bool):
                return "✓" if value else "✗"
            if isinstance(value, float):
                return f"{value:.15g}"
            return (shown(row.cells.get(at, "")) if value is None else str(value))[:255]

        return ImportPreview(
            encoding=table.encoding,
            sheet=table.sheet,
            sheets=table.sheets,
            columns=[ImportColumn(heading=self._heading(at), field=table.names.get(at)) for at in places],
            rows=[
                ImportRow(row=row.number, cells=[understood(row, at) for at in places])
                for row in table.rows[:PREVIEW_ROWS]
            ],
            total=len(table.rows),
            errors=sorted(self._faults, key=lambda fault: (fault.row, len(fault.column), fault.column)),
            error_count=len(self._refused),
            counts=counts,
        )

    def require_sound(self) -> None:
        faults = [
            FieldFault(
                field=f"rows.{fault.row}.{fault.field or fault.column}",
                code=fault.code,
                detail=fault.detail,
                limits={**fault.limits, "row": fault.row, "column": fault.column},
            )
            for fault in self.preview().errors[: bodies.MAX_FAULTS]
        ]
        if faults:
            raise Invalid.of(faults)


def read(data: bytes, columns: Sequence[Column], *, max_rows: int, choices: _Choices | None = None) -> Sheet:
    choices = choices or _Choices()
    headings = {heading_key(text): column.name for column in columns for text in (column.name, *column.headings)}
    try:
        table = read_table(data, headings, max_rows=max_rows, encoding=choices.encoding, sheet=choices.sheet)
        if not table.rows:
            raise Unreadable("file-no-rows", "There is nothing under the headings")
    except Unreadable as error:
        fault = FieldFault(field="file", code=error.code, detail=error.detail, limits=dict(error.limits))
        raise Invalid.of([fault]) from None
    return Sheet(table, columns)


async def receive(request: Request, choices: _Choices, columns: Sequence[Column], *, max_rows: int) -> Sheet:
    data = await bodies.read_bytes(request, MAX_FILE_BYTES)
    reading = partial(read, data, columns, max_rows=max_rows, choices=choices)
    return await asyncio.get_running_loop().run_in_executor(_ONE_AT_A_TIME, reading)
