"""Files that people import, and the values in them."""

import io
import math
import zipfile
from contextlib import suppress
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from goldenhour_admin import settings_file
from goldenhour_chassis.errors import Invalid
from goldenhour_formats.calendars import write_day
from goldenhour_formats.tables import values
from goldenhour_formats.tables.cells import Unreadable
from tests.formats.test_tables import read, workbook
from tests.fuzz.harness import fuzz, in_bytes, storable, text

KYIV = ZoneInfo("Europe/Kyiv")


def check_cell(cell):
    for words in (values.text, values.identifier, values.dotted_code):
        with suppress(Unreadable):
            assert storable(words(cell))
    for number in (values.number, values.degrees, values.whole, values.flag):
        with suppress(Unreadable):
            assert math.isfinite(number(cell))
    with suppress(Unreadable):
        assert write_day(values.day(cell), "jalali")
    with suppress(Unreadable):
        assert values.moment(cell, KYIV).astimezone(UTC).year >= 1904


def check_table(data):
    table = read(data)
    assert set(table.names) <= set(table.header.cells)
    for row in table.rows:
        assert row.cells
        for at, cell in row.cells.items():
            assert at >= 0
            check_cell(cell)


def test_values():
    days = ["04.03.1990", "1990-03-04", "19900304", "13/03/1990", "4 бер. 1990 р.", "March 4, 1990"]
    moments = ["25.10.2026 03:30+02:00", "2026-03-04T10:00:05Z", "31.12.9999 23:59", "2026-03-04 9:05"]
    fuzz(lambda data: check_cell(text(data)), [*days, *moments, "1 234,5", "-1.5e3", "50,45°", "так"], cases=1500)


def test_csv():
    table = 'sep=;\r\nПрізвище;a;b\r\n"Ґудзь; ""Є""";="007";04.03.1990\r\nЇжак;1,5;\r\n'
    fuzz(check_table, [table.encode(name) for name in ("utf-8-sig", "cp1251", "utf-16")], refuses=Unreadable, cases=200)


def test_geojson():
    feature = {
        "id": 1,
        "properties": {"a": "Łódź", "b": ["x"], "c": 2},
        "geometry": {"type": "Point", "coordinates": [19.4, 51.7]},
    }
    fuzz(check_table, [{"type": "FeatureCollection", "features": [feature]}], refuses=Unreadable, cases=300)


@pytest.fixture(scope="module")
def parts():
    def prepare(sheet):
        sheet["A2"].number_format = "000\\-00"
        sheet.merge_cells("A2:A3")

    made = workbook("abc", [501, "Łódź", datetime(1990, 3, 4, 5)], [None, True, "=1/0"], prepare=prepare)
    book = zipfile.ZipFile(io.BytesIO(made))
    return {name: book.read(name) for name in book.namelist() if name.startswith("xl/") and "theme" not in name}


def zipped(parts, compression=zipfile.ZIP_STORED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as book:
        for name, content in parts.items():
            book.writestr(zipfile.ZipInfo(name), content, compression)
    return file.getvalue()


@pytest.mark.parametrize("part", ["worksheets/sheet1.xml", "styles.xml", "workbook.xml", "_rels/workbook.xml.rels"])
def test_a_workbooks_parts(parts, part):
    name = f"xl/{part}"
    cases = 200 if "sheet1" in part else 40
    fuzz(lambda data: check_table(zipped(parts | {name: data})), [parts[name]], refuses=Unreadable, cases=cases)


def test_a_workbooks_archive(parts):
    def flip(chance, data):
        at = chance.randrange(len(data)) if data else 0
        return data[:at] + chance.randbytes(1) + data[at + 1 :] if chance.randrange(4) else in_bytes(chance, data)

    fuzz(check_table, [zipped(parts, zipfile.ZIP_DEFLATED)], refuses=Unreadable, damage=flip, cases=100)
    with pytest.raises(Unreadable, match="damaged"):
        read(zipped(parts, zipfile.ZIP_LZMA))


def test_settings_files():
    def check(data):
        try:
            found = settings_file.read(data)
        except Invalid as refusal:
            assert refusal.response().status_code == 422
            raise
        assert settings_file.read(found.model_dump_json().encode()) == found

    file = {
        "format": "goldenhour-settings/1",
        "site": {"name": "Szpital", "timezone": "Europe/Warsaw", "language": "pl"},
        "destinations": {"his": {"settings": {"kind": "rest", "url": "https://his.test/"}, "secrets": ["password"]}},
        "monitors": {"bay": {"protocol": "hl7", "port": 2575, "allowed_senders": ["10.0.0.0/8"]}},
        "users": {"ewa": {"family_name": "Lis", "roles": ["nurse"]}},
    }
    fuzz(check, [file], refuses=Invalid, cases=300)
