"""The demo's hospital and people. All of them are made up."""

from typing import Any

SITE_ID = "city"
SITE: dict[str, Any] = {
    "name": "City Hospital",
    "timezone": "Europe/Warsaw",
    "language": "en",
    "unit_id": "1",
    "address": "1 Example Street",
    "department": "Emergency Department",
    "city": "Exampletown",
    "postcode": "00-000",
    "regions": ["kyiv"],
}

MONITOR_NAME = "bay-1"
MONITOR_LABEL = "Bay 1"
SERIAL_MONITOR_NAME = "bay-2"
SERIAL_MONITOR = {"label": "Bay 2", "protocol": "berry-pm6750", "device": "demo-bay-2", "simulator": True}
WAITING_VISITS = 4

PASSWORD = "goldenhour-demo"
USERS: dict[str, dict[str, Any]] = {
    "nurse": {
        "roles": ["nurse"],
        "given_names": ["Nina"],
        "family_name": "Example",
        "title": "Registered nurse",
        "specialisations": ["emergency nursing", "intensive care"],
        "licence_number": "DEMO-0001",
    },
    "admin": {"roles": ["admin"], "given_names": ["Alex"], "family_name": "Example"},
    "city-ward": {"roles": ["ward"], "given_names": ["Wanda"], "family_name": "Example", "licence_number": "DEMO-0002"},
    "privacy": {"roles": ["privacy"], "given_names": ["Dana"], "family_name": "Example"},
    "board": {"roles": ["display"], "given_names": ["Wall"], "family_name": "Display"},
}

ROOM: list[tuple[str, str, int, int, str, list[dict[str, str]]]] = [
    # Name, birth date, level, minutes since triage, complaint, and what has happened since.
    ("Ewa Testowa", "1948-05-17", 2, 4, "Short of breath since the morning", [{"action": "moved", "area": "corridor"}]),
    ("Adam Fikcyjny", "1979-11-02", 3, 68, "Pain in the right lower abdomen", []),
    (
        "Zofia Próbna",
        "2016-02-20",
        3,
        21,
        "Fever and vomiting",
        [{"action": "called", "purpose": "doctor", "to": "Room 2"}],
    ),
    ("Marek Wzorcowy", "1992-08-30", 4, 95, "Twisted ankle", []),
    ("Olga Zmyślona", "2001-01-12", 5, 40, "Rash for a week", []),
    (
        "Piotr Umowny",
        "1955-06-23",
        2,
        35,
        "Weakness of the left arm",
        [{"action": "seen"}, {"action": "moved", "area": "bay", "area_name": "2"}],
    ),
]

FINDINGS: dict[str, Any] = {
    "level": 2,
    "pain": 7,
    "avpu": "A",
    "oxygen": "nasal_cannula",
    "registration": {"main_book_no": 12345, "ward_book_no": 678},
}
"""What the walk's nurse adds to the crew's data, besides the monitor's."""
DIAGNOSIS = {"code": "I21.9", "label": "Acute myocardial infarction, unspecified"}
