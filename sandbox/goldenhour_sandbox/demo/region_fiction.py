"""The demo's region, Kaohsiung, and the hospitals of its centre in Kyiv.

The Kaohsiung hospitals' codes, names and positions are open data of the National Health Insurance Administration,
Taiwan (CC BY), and their grades are the Ministry of Health and Welfare's. All else is made up: capabilities, loads,
the diversion, ambulances, people, and the hospitals in Kyiv.
"""

from typing import Any, NamedTuple

Point = dict[str, float]


def point(latitude: float, longitude: float) -> Point:
    return {"latitude": round(latitude, 6), "longitude": round(longitude, 6)}


SITE_ID = "kaohsiung"
SITE: dict[str, Any] = {
    "name": "Kaohsiung Demo Region",
    "timezone": "Asia/Taipei",
    "language": "en",
    "city": "高雄市",
    "national_id_scheme": "none",
    "map_centre": point(22.64, 120.325),
}
USERS: dict[str, dict[str, Any]] = {
    "region-dispatcher": {"roles": ["dispatcher"], "given_names": ["怡君"], "family_name": "範例"},
    "region-crew": {"roles": ["crew"], "given_names": ["志明"], "family_name": "示範"},
    "hospital": {"roles": ["hospital"], "given_names": ["淑芬"], "family_name": "樣本"},
}
CREDIT = "Capabilities and loads are made up. Name and place: National Health Insurance Administration, Taiwan, CC BY."
MADE_UP = "This hospital is made up."


class Hospital(NamedTuple):
    id: str
    name: str
    short_name: str
    point: Point
    grade: str
    capabilities: tuple[str, ...]
    usually_waiting: int | None
    """None for one that sends no reports."""


_ADULTS = ("cardiac_arrest", "heart_attack", "stroke", "major_trauma")
_ALL, _HEART, _STROKE = (*_ADULTS, "children"), ("cardiac_arrest", "heart_attack"), ("cardiac_arrest", "stroke")
OWN_HOSPITAL, DIVERTING = "1302050014", "0602030026"
"""The first is that of the account `hospital`."""
HOSPITALS = [
    Hospital(id_, name, short_name, point(latitude, longitude), grade, capabilities, waiting)
    for id_, name, short_name, latitude, longitude, grade, capabilities, waiting in (
        (OWN_HOSPITAL, "高雄醫學大學附設中和紀念醫院", "高醫", 22.645178, 120.31, "advanced", _ALL, 5),
        (DIVERTING, "高雄榮民總醫院", "高雄榮總", 22.677696, 120.32226, "advanced", _ALL, 9),
        ("1142100017", "高雄長庚紀念醫院", "高雄長庚", 22.649847, 120.356026, "advanced", _ALL, 20),
        ("0102020011", "高雄市立聯合醫院", "市立聯合", 22.654924, 120.291695, "intermediate", _HEART, 4),
        ("0107340027", "高雄市立大同醫院", "大同醫院", 22.62695, 120.297171, "intermediate", _STROKE, 7),
        ("0902080013", "阮綜合醫院", "阮綜合", 22.615583, 120.29738, "intermediate", _HEART, 3),
        ("0502080015", "國軍高雄總醫院", "國軍高雄總", 22.62705, 120.342026, "intermediate", _HEART, 2),
        ("1102110011", "高雄市立小港醫院", "小港醫院", 22.567467, 120.36337, "intermediate", _STROKE, 4),
        ("0102080017", "高雄市立民生醫院", "市立民生", 22.626492, 120.32374, "general", (), 1),
        ("1542011282", "杏和醫院", "杏和", 22.597677, 120.33567, "general", (), None),
    )
]
DIVERSION = {"needs": ["stroke"], "reason": "The CT scanner is being serviced (made up)"}
LINKED_HOSPITAL, LINKED_POINT = "H0", point(50.458, 30.516)
"""The site `city`, whose counts come from its own triage and beds."""
KYIV_HOSPITALS = [
    Hospital(LINKED_HOSPITAL, "City Hospital", "City Hospital", LINKED_POINT, "advanced", _ALL, None),
    Hospital("H1", "Зразкова лікарня швидкої допомоги", "Зразкова", point(50.462, 30.478), "advanced", _ADULTS, 12),
    Hospital("H2", "Умовна міська лікарня", "Умовна", point(50.421, 30.528), "intermediate", _STROKE, 9),
    Hospital("H3", "Вигадана лікарня Лівого берега", "Вигадана", point(50.448, 30.618), "advanced", _ALL, 11),
]

AMBULANCES = {
    "Demo 91": point(22.655, 120.303),
    "Demo 92": point(22.631, 120.312),
    "Demo 93": point(22.607, 120.318),
    "Demo 94": point(22.672, 120.306),
    "Demo 95": point(22.630, 120.358),
    "Demo 96": point(22.585, 120.345),
}
"""Those that drive by themselves, and their stations."""


def _patient(complaint: str, sex: str, age: int, need: str, *vitals: int, critical: bool = False) -> dict[str, Any]:
    casualty = {"sex": sex, "age_from": age, "age_to": age, "critical": critical, "needs": [need] if need else []}
    measured = dict(zip(("pulse_rate", "systolic", "diastolic", "spo2"), vitals, strict=True))
    return {"complaint": complaint, "casualty": casualty, "vitals": measured}


PATIENTS = [
    _patient("Crushing chest pain for an hour", "male", 61, "heart_attack", 104, 96, 60, 93, critical=True),
    _patient("Fell at home, wrist swollen", "female", 78, "", 84, 148, 82, 97),
    _patient("Face droops, speech slurred", "female", 69, "stroke", 88, 184, 102, 96, critical=True),
    _patient("Feverish and drowsy", "male", 4, "children", 142, 96, 58, 96),
    _patient("Belly ache since last night", "male", 35, "", 92, 128, 80, 99),
    _patient("Scooter hit by a car", "female", 23, "major_trauma", 124, 88, 54, 94, critical=True),
    _patient("Dizzy after a long shift", "female", 46, "", 76, 112, 70, 98),
]

STATION = point(22.638, 120.302)
CREWS = {"11": "region-crew", "12": "", "13": ""}
"""The crews of the dispatcher's console, and their accounts. The first has a job."""
STANDING = {"V11": point(22.6395, 120.3215), "V12": STATION, "V13": point(22.618, 120.335)}
"""Where their vehicles are."""
REGISTERS: dict[str, dict[str, dict[str, Any]]] = {
    "facilities": {"F1": {"name": "示範分隊", "facility_type": "centre", "address": {"point": STATION}}},
    "staff": {
        f"S{crew}": {"facility_id": "F1", "family_name": "示範", "given_name": name, "username": CREWS[crew]}
        | {"sex": "male", "title": "paramedic", "qualification": "first"}
        for crew, name in zip(CREWS, ("志明", "家豪", "冠宇"), strict=True)
    },
    "vehicles": {
        f"V{crew}": {"facility_id": "F1", "vehicle_type": "b", "fleet_number": crew, "ownership": "owned"}
        | {"year_made": 2021, "year_in_service": 2021, "condition": "working"}
        for crew in CREWS
    },
}
CALL: dict[str, Any] = {
    "caller_number": "+88670000000",
    "priority": "emergency",
    "complaint": {"chief": "Chest pain", "breathing": "normal", "consciousness": "normal"},
    "address": {"city": "高雄市", "street": "範例路", "building": "7", "point": STANDING["V11"]},
    "patient": {"family_name": "虛構", "given_name": "建宏", "sex": "male", "age_years": 64},
}
