"""What an OBX row says apart from its value and time. A monitor repeats that in every report, so it is remembered."""

from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from goldenhour_formats.hl7 import observations as obx
from goldenhour_formats.hl7.codes import Meaning, meaning_of
from goldenhour_formats.hl7.message import Delimiters, Message, Segment
from goldenhour_formats.hl7.units import Unit, read_unit

_MOST_DIALECTS, _MOST_KINDS, _LONGEST = 4, 2048, 300

description_of = itemgetter(obx.TYPE, obx.CODE, obx.PLACE, obx.UNIT, obx.FLAGS, obx.STATUS)


class RowKind(NamedTuple):
    code: str
    meaning: Meaning | None
    """By the built-in codes."""
    believed: bool
    """It is of a numeric type, and neither its status nor a flag voids it."""
    unit: Unit
    demo: bool


class RowKinds(dict[tuple[str, ...], RowKind]):
    """Of one dialect, by `description_of` the row."""

    def __init__(self, nihon_kohden: bool) -> None:
        self._nihon_kohden = nihon_kohden

    def learn(self, message: Message, row: Segment) -> RowKind:
        code, name, system = obx.code_of(message, row)
        flags = obx.flags_of(message, row)
        kind = RowKind(
            code,
            meaning_of(code, name, system, row[obx.PLACE], self._nihon_kohden),
            obx.is_numeric(row) and not obx.is_void(message, row, flags),
            read_unit(message, row[obx.UNIT]),
            not flags.isdisjoint(obx.DEMO_FLAGS),
        )
        text = "".join(description := description_of(row))
        # What an escape stands for depends on the message's character set.
        if len(text) <= _LONGEST and message.delimiters.escape not in text:
            if len(self) >= _MOST_KINDS:
                self.clear()
            self[description] = kind
        return kind


@lru_cache(maxsize=_MOST_DIALECTS)
def row_kinds(_delimiters: Delimiters, nihon_kohden: bool) -> RowKinds:
    return RowKinds(nihon_kohden)
