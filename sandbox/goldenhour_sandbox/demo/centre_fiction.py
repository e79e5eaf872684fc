"""The demo's dispatch centre. Its people, streets, numbers and calls are made up."""

from typing import Any, NamedTuple

SITE_ID = "kyiv"
SITE: dict[str, Any] = {
    "name": "Kyiv Dispatch Centre",
    "timezone": "Europe/Kyiv",
    "language": "en",
    "city": "Київ",
    "national_id_scheme": "none",
    "map_centre": {"latitude": 50.45, "longitude": 30.52},
}
USERS: dict[str, dict[str, Any]] = {
    "dispatcher": {"roles": ["dispatcher"], "given_names": ["Дарина"], "family_name": "Прикладна"},
    "crew": {"roles": ["crew"], "given_names": ["Богдан"], "family_name": "Зразковий"},
    "centre-privacy": {"roles": ["privacy"], "given_names": ["Марта"], "family_name": "Зразкова"},
    "centre-admin": {"roles": ["admin"], "given_names": ["Олег"], "family_name": "Тестовий"},
}

STREETS = {
    "вул. Прикладна": ("Шевченківський", 50.452, 30.500),
    "вул. Зразкова": ("Подільський", 50.470, 30.508),
    "просп. Вигаданий": ("Солом'янський", 50.432, 30.470),
    "вул. Умовна": ("Печерський", 50.428, 30.540),
    "бульв. Тестовий": ("Дніпровський", 50.455, 30.600),
    "пров. Казковий": ("Голосіївський", 50.405, 30.512),
    "вул. Уявна": ("Оболонський", 50.500, 30.495),
    "вул. Навчальна": ("Дарницький", 50.415, 30.630),
}
HOUSES = range(1, 13)


def address(street: str, house: int) -> dict[str, Any]:
    district, latitude, longitude = STREETS[street]
    point = {"latitude": round(latitude + house * 0.0003, 6), "longitude": round(longitude + house * 0.0006, 6)}
    kinds = {"location_type": "town", "address_type": "house"}
    return {"city": "Київ", "district": district, "street": street, "building": str(house), "point": point, **kinds}


FACILITIES: dict[str, dict[str, Any]] = {
    "F1": {"name": "Центр екстреної допомоги", "facility_type": "centre", "address": address("вул. Прикладна", 1)},
    **{
        code: {"name": name, "facility_type": "substation", "parent_id": "F1", "address": address(street, 1)}
        for code, name, street in (("F2", "Підстанція № 2", "вул. Умовна"), ("F3", "Підстанція № 3", "бульв. Тестовий"))
    },
}
STAFF: dict[str, dict[str, Any]] = {
    code: dict(zip(("family_name", "given_name"), name.split(), strict=True))
    | {"facility_id": facility, "sex": sex, "title": title, "qualification": "first", "username": username}
    for code, facility, name, sex, title, username in (
        ("S1", "F1", "Прикладна Дарина", "female", "dispatcher", "dispatcher"),
        ("S11", "F1", "Зразковий Богдан", "male", "doctor", "crew"),
        ("S12", "F1", "Умовний Тарас", "male", "driver", ""),
        ("S21", "F2", "Вигадана Оксана", "female", "feldsher", ""),
        ("S22", "F2", "Казковий Петро", "male", "driver", ""),
        ("S31", "F3", "Уявна Ірина", "female", "paramedic", ""),
        ("S32", "F3", "Пробний Максим", "male", "driver", ""),
        ("S41", "F3", "Навчальний Юрій", "male", "feldsher", ""),
        ("S42", "F3", "Макетна Леся", "female", "driver", ""),
    )
}
CREWS = {
    "101": ("F1", "V1", "S11", "S12"),
    "201": ("F2", "V2", "S21", "S22"),
    "301": ("F3", "V3", "S31", "S32"),
    "302": ("F3", "V4", "S41", "S42"),
}
"""Facility, vehicle, leader and driver."""
OWN_CREW = "101"
"""That of the account `crew`."""
VEHICLES: dict[str, dict[str, Any]] = {
    vehicle: {"facility_id": facility, "vehicle_type": "c" if crew == OWN_CREW else "b", "fleet_number": crew}
    | {"year_made": 2019, "year_in_service": 2020, "condition": "working", "ownership": "owned"}
    for crew, (facility, vehicle, *_) in CREWS.items()
}
STANDING = {
    vehicle: address(street, 8)["point"]
    for vehicle, street in zip(
        VEHICLES, ("вул. Прикладна", "пров. Казковий", "бульв. Тестовий", "вул. Уявна"), strict=True
    )
}
"""Where the vehicles are."""
REGISTERS: dict[str, dict[str, dict[str, Any]]] = {
    "facilities": FACILITIES,
    "staff": STAFF,
    "vehicles": VEHICLES,
    "equipment": {"defibrillator": {"in_use": 4, "in_stock": 1}},
    "staffing": {"F1": {"total": 12.5, "doctors": 4.5, "dispatchers": 4, "drivers": 4}},
}
FLOW_CREWS = {f"50{n}": ("F2", f"V5{n}", f"S5{n}", f"S6{n}") for n in (1, 2, 3)}
"""Those that work by themselves."""
FLOW_REGISTERS: dict[str, dict[str, dict[str, Any]]] = {
    "staff": {
        code: STAFF[like] | {"given_name": name}
        for (*_, leader, driver), names in zip(
            FLOW_CREWS.values(), (("Ганна", "Іван"), ("Софія", "Назар"), ("Марта", "Артем")), strict=True
        )
        for code, like, name in zip((leader, driver), ("S21", "S22"), names, strict=True)
    },
    "vehicles": {vehicle: VEHICLES["V2"] | {"fleet_number": crew} for crew, (_, vehicle, *_) in FLOW_CREWS.items()},
}


class Call(NamedTuple):
    complaint: str
    priority: str
    street: str
    house: int
    minutes_ago: int
    crew: str | None = None
    finished: bool = False


CALLS = [
    Call("Проблеми з диханням", "emergency", "вул. Уявна", 4, 9, "101", finished=True),
    Call("Головний біль", "non_emergency", "вул. Умовна", 9, 18, "201", finished=True),
    Call("Дорожньо-транспортні пригоди", "emergency", "бульв. Тестовий", 6, 7, "301", finished=True),
    Call("Біль у животі", "non_emergency", "вул. Навчальна", 3, 14, "302", finished=True),
    Call("Судоми", "emergency", "пров. Казковий", 8, 6, "201"),
    Call("Падіння з висоти", "emergency", "просп. Вигаданий", 11, 1),
    Call("Хворий", "non_emergency", "вул. Зразкова", 5, 6),
    Call("Транспортування пацієнтів (в ЗОЗ/між ЗОЗ)", "transfer", "вул. Навчальна", 10, 12),
]

PATIENT = {"family_name": "Przykładowy", "given_name": "Paweł", "sex": "male", "birth_date": "1961-03-09"}
"""The walk's."""
CALL: dict[str, Any] = {
    "caller_number": "+380440001234",
    "priority": "emergency",
    "comment": "Код під'їзду назве сусідка",
    "complaint": {"chief": "Біль в грудях", "breathing": "normal", "consciousness": "normal", "detail": "Пече годину"},
    "address": address("вул. Зразкова", 7),
    "patient": PATIENT,
}
CASUALTY = {"critical": True, "needs": ["heart_attack"]}
DIAGNOSIS = {"code": "I21.9", "text": "Acute myocardial infarction"}
RECORD: dict[str, Any] = {
    "patient": PATIENT,
    "history": {
        "symptoms": "Pressing chest pain for 40 minutes, spreading to the left arm",
        "allergies": "Penicillin",
        "medications": "Ramipril 5 mg, atorvastatin 20 mg",
        "past_history": "Hypertension",
        "last_meal": "About three hours ago",
        "events": "Began while he was climbing stairs",
    },
    "vitals": {"pulse_rate": 104, "systolic": 148, "diastolic": 92, "spo2": 93},
    "home_address_source": "unknown",
    "fruitless": "no",
    "outcome": "improved",
    "conveyance": "stretcher",
    "admitted": True,
    "diagnoses": [DIAGNOSIS],
    "comment": "Аспірин дано на місці",
}
