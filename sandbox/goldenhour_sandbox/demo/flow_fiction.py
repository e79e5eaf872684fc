"""The patients who pass through the demo by themselves. All of them are made up."""

from typing import Any, NamedTuple

from goldenhour_sandbox.demo import centre_fiction as centre

CALLERS = {crew: f"+380440007{crew}" for crew in centre.FLOW_CREWS}
"""They tell the flow's calls from the visitor's."""
STREETS = dict(zip(centre.FLOW_CREWS, ("вул. Уявна", "бульв. Тестовий", "вул. Умовна"), strict=True))
"""No two open calls share a caller or a street, or the console would rightly suspect a duplicate."""
DOCTOR = {"given_name": "Flora", "family_name": "Example", "number": "000004"}
"""Tells the flow's stays from the visitor's."""
TOUR_CALL: dict[str, Any] = {
    "caller_number": "+380440007001",
    "priority": "emergency",
    "complaint": {"chief": "Chest pain", "breathing": "normal", "consciousness": "normal"},
    "address": centre.address("вул. Прикладна", 12),
    "patient": {"given_name": "Maria", "family_name": "Sample", "sex": "female", "birth_date": "1959-06-14"},
}


class Case(NamedTuple):
    name: str
    sex: str
    born: str
    complaint: str
    code: str
    level: int
    pulse: int
    systolic: int
    spo2: int
    allergies: str = "None known"
    medications: str = ""

    @property
    def patient(self) -> dict[str, str]:
        given_name, family_name = self.name.split()
        return {"given_name": given_name, "family_name": family_name, "sex": self.sex, "birth_date": self.born}

    @property
    def record(self) -> dict[str, Any]:
        vitals = {"pulse_rate": self.pulse, "systolic": self.systolic, "diastolic": self.systolic * 3 // 5}
        return centre.RECORD | {
            "patient": self.patient,
            "history": {"symptoms": self.complaint, "allergies": self.allergies, "medications": self.medications},
            "vitals": vitals | {"spo2": self.spo2},
            "diagnoses": [{"code": self.code, "text": self.complaint}],
            "comment": "",
        }


CASES = [
    Case("Irena Madeup", "female", "1944-04-02", "Fell at home, hip pain", "S72.0", 3, 92, 152, 96, "Codeine"),
    Case("Taras Mockup", "male", "1958-10-19", "Cough and fever", "J18.9", 3, 104, 124, 92, medications="Metformin"),
    Case("Halyna Fable", "female", "1987-07-08", "Severe belly ache", "R10.4", 3, 98, 118, 99),
    Case("Oleh Pretend", "male", "1949-01-27", "Slurred speech", "I64", 2, 88, 178, 95, medications="Amlodipine"),
    Case("Daria Fancy", "female", "1995-12-14", "Asthma attack", "J45.9", 2, 118, 130, 91, "Aspirin", "Salbutamol"),
    Case("Roman Dummy", "male", "1971-05-30", "Fainted at work", "R55", 3, 58, 102, 97),
    Case("Lesia Unreal", "female", "1952-09-11", "Had a seizure", "G40.9", 2, 108, 134, 95, medications="Valproate"),
]
