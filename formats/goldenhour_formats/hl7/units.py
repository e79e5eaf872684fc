"""The units that OBX-6 can name, and conversion to ours."""

from decimal import Decimal
from enum import Enum

from goldenhour_formats.hl7.codes import from_philips
from goldenhour_formats.hl7.message import Message


class Unit(Enum):
    """Each value lists the spellings."""

    NONE = ""
    OTHER = "?"
    MMHG = "266016 MDC_DIM_MMHG mm[Hg] mmHg mm(hg)"
    KILOPASCAL = "265987 MDC_DIM_KILO_PASCAL kPa"
    CELSIUS = "268192 MDC_DIM_DEGC Cel degC °C C"
    FAHRENHEIT = "266560 MDC_DIM_FAHR [degF] degF °F F"
    MILLIVOLT = "266418 MDC_DIM_MILLI_VOLT mV"
    MICROVOLT = "266419 MDC_DIM_MICRO_VOLT uV µV"
    SECOND = "264320 MDC_DIM_SEC s"
    MILLISECOND = "264338 MDC_DIM_MILLI_SEC ms"
    MICROSECOND = "264339 MDC_DIM_MICRO_SEC us µs"


_BY_SPELLING = {spelling.casefold(): unit for unit in Unit for spelling in unit.value.split() if unit is not Unit.OTHER}
_MMHG_IN_A_KILOPASCAL = Decimal("7.50062")
_AS_MMHG = Unit.MMHG, Unit.NONE
_LOWEST_FAHRENHEIT = 77
"""No body is as warm as 77 °C, so from there on a temperature with no unit is in °F."""


def read_unit(message: Message, raw: str) -> Unit:
    if unit := _BY_SPELLING.get(raw.partition(message.delimiters.component)[0].casefold()):
        return unit
    code, name = (message.text(raw, component).strip().casefold() for component in (1, 2))
    known = _BY_SPELLING.get(from_philips(code) or code) or _BY_SPELLING.get(name)
    return known or (Unit.OTHER if code or name else Unit.NONE)


def in_mmhg(number: int | Decimal, unit: Unit) -> int | Decimal | None:
    if unit in _AS_MMHG:
        return number
    return number * _MMHG_IN_A_KILOPASCAL if unit is Unit.KILOPASCAL else None


def in_celsius(number: int | Decimal, unit: Unit) -> int | Decimal | None:
    if unit is Unit.FAHRENHEIT or (unit is Unit.NONE and number >= _LOWEST_FAHRENHEIT):
        return (Decimal(number) - 32) * 5 / 9
    return number if unit is Unit.CELSIUS or unit is Unit.NONE else None
