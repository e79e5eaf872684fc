"""What OBX-3 stands for. Where a vital has several sources, the lowest rank is preferred."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from goldenhour_contracts.vitals import VitalName


class Meaning(NamedTuple):
    vitals: tuple[VitalName, ...]
    """One, or two for a pressure that is written as 120/80."""
    rank: int = 1


# Vital, rank, ISO/IEEE 11073 number, and its names without MDC_. Philips' private numbers have no name.
_MDC: list[tuple[VitalName, int, int, str]] = [
    ("systolic", 1, 150021, "PRESS_BLD_NONINV_SYS"),
    ("systolic", 1, 150301, "PRESS_CUFF_SYS"),
    ("diastolic", 1, 150022, "PRESS_BLD_NONINV_DIA"),
    ("diastolic", 1, 150302, "PRESS_CUFF_DIA"),
    ("mean", 1, 150023, "PRESS_BLD_NONINV_MEAN"),
    ("mean", 1, 150303, "PRESS_CUFF_MEAN"),
    ("spo2", 1, 150456, "PULS_OXIM_SAT_O2"),
    ("heart_rate", 1, 147842, "ECG_HEART_RATE ECG_CARD_BEAT_RATE"),
    ("pulse_rate", 1, 149530, "PULS_OXIM_PULS_RATE"),
    ("pulse_rate", 1, 149538, "PLETH_PULS_RATE"),
    ("pulse_rate", 2, 149514, "PULS_RATE"),
    ("pulse_rate", 2, 149546, "PULS_RATE_NON_INV"),
    ("pulse_rate", 2, 149522, "BLD_PULS_RATE_INV"),
    ("pulse_rate", 2, 192741, ""),
    ("respiratory_rate", 1, 151562, "RESP_RATE"),
    ("respiratory_rate", 1, 151554, "RESP_RATE"),
    ("respiratory_rate", 1, 151578, "TTHOR_RESP_RATE"),
    ("respiratory_rate", 1, 151552, ""),
    ("respiratory_rate", 2, 151570, "AWAY_RESP_RATE"),
    ("respiratory_rate", 2, 151594, "CO2_RESP_RATE"),
    ("respiratory_rate", 2, 151650, "ACOUSTIC_RESP_RATE"),
    ("respiratory_rate", 2, 151658, "PULS_OXIM_PLETH_RESP_RATE"),
    ("temperature", 1, 150364, "TEMP_BODY"),
    ("temperature", 1, 150368, "TEMP_CORE"),
    ("temperature", 1, 150372, "TEMP_ESOPH"),
    ("temperature", 1, 150380, "TEMP_NASOPH"),
    ("temperature", 1, 150348, "TEMP_FOLEY"),
    ("temperature", 1, 150392, "TEMP_TYMP"),
    ("temperature", 1, 188420, "TEMP_RECT"),
    ("temperature", 1, 188424, "TEMP_ORAL"),
    ("temperature", 1, 188428, "TEMP_EAR"),
    ("temperature", 1, 188452, "TEMP_AXILLA"),
    ("temperature", 2, 150344, "TEMP"),
    ("temperature", 2, 192711, ""),
    ("temperature", 2, 192712, ""),
    ("temperature", 3, 150388, "TEMP_SKIN"),
]
MDC = {
    key: Meaning((vital,), rank)
    for vital, rank, number, names in _MDC
    for key in (str(number), *(f"MDC_{name}" for name in names.split()))
}
LOINC = {
    "8480-6": Meaning(("systolic",)),
    "8462-4": Meaning(("diastolic",)),
    "8478-0": Meaning(("mean",)),
    "85354-9": Meaning(("systolic", "diastolic")),
    "55284-4": Meaning(("systolic", "diastolic")),
    "59408-5": Meaning(("spo2",)),
    "2708-6": Meaning(("spo2",), 2),
    "8867-4": Meaning(("heart_rate",)),
    "8889-8": Meaning(("pulse_rate",)),
    "9279-1": Meaning(("respiratory_rate",)),
    "8310-5": Meaning(("temperature",)),
}
MINDRAY_PDS = {
    "170": Meaning(("systolic",)),
    "171": Meaning(("diastolic",)),
    "172": Meaning(("mean",)),
    "160": Meaning(("spo2",)),
    "101": Meaning(("heart_rate",)),
    "161": Meaning(("pulse_rate",)),
    "151": Meaning(("respiratory_rate",)),
    "200": Meaning(("temperature",), 2),
    "201": Meaning(("temperature",), 2),
}
NIHON_KOHDEN = {
    "009000": Meaning(("systolic",)),
    "009001": Meaning(("diastolic",)),
    "009002": Meaning(("mean",)),
    "007000": Meaning(("spo2",)),
    "001000": Meaning(("heart_rate",)),
    "007001": Meaning(("pulse_rate",)),
    "014000": Meaning(("temperature",)),
    "011000": Meaning(("temperature",), 3),
}
MNEMONICS = {
    "SPO2P": Meaning(("spo2",)),
    "HR": Meaning(("heart_rate",)),
    "SPO2R": Meaning(("pulse_rate",)),
    "RR": Meaning(("respiratory_rate",)),
    "CO2RR": Meaning(("respiratory_rate",), 2),
}

_PDS_MODULES = frozenset(str(module) for module in range(2100, 2200))
_PHILIPS = re.compile(r"([0-9a-fA-F]{4})-([0-9a-fA-F]{4})")


def from_philips(code: str) -> str | None:
    """Philips writes an MDC number as partition and term in hex: `0002-4bb8` is 150456."""
    match = _PHILIPS.fullmatch(code)
    return str(int(match[1] + match[2], 16)) if match else None


def mdc_key(code: str, name: str, system: str) -> str | None:
    """The MDC number. Names are misspelt and misapplied in the field, so one counts only where there is no number."""
    if system == "MDC":
        return (code.isdigit() and code.lstrip("0")) or (name if name.startswith("MDC_") else None)
    return from_philips(code) if system == "MDIL" else None


def meaning_of(code: str, name: str, system: str, place: str, nihon_kohden: bool) -> Meaning | None:
    """The first three are OBX-3's components, and `place` is OBX-4."""
    if system in ("LN", "LOINC"):
        return LOINC.get(code)
    if system:
        return MDC.get(mdc_key(code, name, system) or "")
    if nihon_kohden:
        return NIHON_KOHDEN.get(code)
    if place in _PDS_MODULES:
        return MINDRAY_PDS.get(code)
    return LOINC.get(code) or MNEMONICS.get(code)
