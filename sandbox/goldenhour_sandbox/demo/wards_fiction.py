"""The demo's hospital in Tehran, and the wards of both hospitals. All of it is made up.

The Persian family names are the words for sample, imaginary, supposed, trial and invented.
"""

from typing import Any, NamedTuple

SITE_ID = "tehran"
SITE: dict[str, Any] = {
    "name": "Nemooneh Hospital (fictional)",
    "timezone": "Asia/Tehran",
    "language": "en",
    "city": "Tehran",
    "calendar": "jalali",
    "national_id_scheme": "iran",
}
USERS: dict[str, dict[str, Any]] = {
    "ward": {"roles": ["ward"], "given_names": ["مریم"], "family_name": "نمونه", "licence_number": "000002"},
    "ward-admin": {"roles": ["admin"], "given_names": ["رضا"], "family_name": "نمونه"},
}
DOCTOR = {"given_name": "پزشک", "family_name": "نمونه", "number": "000001"}
CITY_DOCTOR = {"given_name": "Dora", "family_name": "Example", "number": "000003"}


class Ward(NamedTuple):
    name: str
    type: str
    bed_type: str
    beds: int
    beds_in_a_room: int

    def bed_id(self, number: int) -> str:
        return f"{self.name[0]}{number}"


EMERGENCY = Ward("Emergency", "102", "3", 4, 4)
WARDS = [
    EMERGENCY,
    Ward("ICU", "020", "7", 4, 1),
    Ward("Medical", "400", "2", 8, 2),
    Ward("Surgical", "300", "2", 6, 2),
]
CITY_WARDS = [EMERGENCY._replace(beds=2), Ward("Medical", "400", "2", 6, 2), Ward("Surgical", "300", "2", 4, 2)]
ISOLATION_BEDS = {"I4"}
OUT_OF_SERVICE = {"S6": "The rail is broken"}

GIVEN_NAMES = ["سارا", "علی", "نرگس", "حسین", "لیلا", "امید", "زهرا", "بهرام"]
"""A woman's and a man's in turn."""
FAMILY_NAMES = ["نمونه", "خیالی", "فرضی", "آزمایشی", "ساختگی"]
DIAGNOSES = [
    {"code": "J18.9", "label": "Pneumonia, unspecified"},
    {"code": "I50.9", "label": "Heart failure, unspecified"},
    {"code": "K35.8", "label": "Acute appendicitis"},
]


def serial_code(number: int) -> str:
    """An Iranian national code that is little more than the number, with zeros before it and a check digit after."""
    digits = f"{number + 1:09}"
    rest = sum(int(digit) * (10 - place) for place, digit in enumerate(digits)) % 11
    return f"{digits}{rest if rest < 2 else 11 - rest}"


def patient(number: int) -> dict[str, Any]:
    return {
        "given_names": [GIVEN_NAMES[number % len(GIVEN_NAMES)]],
        "family_name": FAMILY_NAMES[number % len(FAMILY_NAMES)],
        "sex": "male" if number % 2 else "female",
        "birth_date": f"{1945 + number * 13 % 55}-{1 + number % 12:02}-{1 + number * 5 % 28:02}",
        "national_id": serial_code(number),
    }


def admission(number: int) -> dict[str, Any]:
    diagnosis = {"diagnosis": DIAGNOSES[number % len(DIAGNOSES)]}
    return {"patient": patient(number), "attending_doctor": DOCTOR, "diagnoses": [diagnosis]}


class Stay(NamedTuple):
    bed_id: str | None
    hours_ago: float
    left_hours_ago: float | None = None
    steps: tuple[dict[str, str], ...] = ()
    form: tuple[tuple[str, str], ...] = ()
    level: int | None = None
    """Of its triage card, which makes it an emergency stay."""


STAYS = [
    *(Stay("M1", 150, 80), Stay("M2", 140, 60), Stay("S1", 131, 100), Stay("I1", 122, 55), Stay("M3", 116, 33)),
    *(Stay("S2", 104, 77), Stay("M6", 98, 28), Stay("S4", 92, 52), Stay("I3", 75, 30), Stay("M7", 69, 6)),
    Stay("M1", 72),
    Stay("S1", 66, steps=({"action": "order_discharge"},)),
    Stay("I1", 50),
    Stay("I2", 46, steps=({"action": "start_transfer", "bed_id": "M3"},)),
    Stay("M2", 44, steps=({"action": "order_discharge"}, {"action": "call_off_discharge"})),
    Stay("S2", 27),
    Stay("M4", 22),
    Stay("I4", 19, form=(("precaution", "airborne"),)),
    Stay("S3", 8),
    Stay("E1", 3, level=2, form=(("wanted_ward", "ICU"),)),
    Stay("E2", 1, level=3),
    Stay(None, 2.5, form=(("wanted_ward", "Medical"), ("precaution", "contact"))),
    Stay(None, 0.6, form=(("wanted_ward", "Surgical"),)),
]
FED_BEDS = [("Medical", "3", "5"), ("MED-B", "3", "6")]
"""Of the two patients that the ADT feed admits. No ward has the second one's name, so that message is held."""
