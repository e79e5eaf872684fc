"""What a saved card must look like when it arrives."""

import base64
from collections.abc import Mapping
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from goldenhour_sandbox.hospital import Arrival

SEXES = {"female": "K", "male": "M", "unknown": "N"}
OXYGEN = {
    "none": "Nie",
    "nasal_cannula": "Wąsy",
    "simple_mask": "Maska prosta",
    "reservoir_mask": "Maska z rezerwuarem",
    "advanced_airway": "Zaawansowane techniki przyrządowe",
}


def expected_values(card: Mapping[str, Any], site: Mapping[str, Any], pdf: bytes, ecg: bytes) -> dict[str, str]:
    """All 43, spelt as in `Arrival.values`. `card` is as the API returned it."""
    history, vitals, patient, clinician = (card[part] for part in ("history", "vitals", "patient", "clinician"))
    registration = card["registration"] or {}
    local_time = datetime.fromisoformat(card["triaged_at"]).astimezone(ZoneInfo(site["timezone"]))
    values = {
        "topsor_uuid": card["visit_id"],
        "ksm_uuid": card["id"],
        "ksm_s": history["symptoms"],
        "ksm_a": history["allergies"],
        "ksm_m": history["medications"],
        "ksm_p": history["past_history"],
        "ksm_l": history["last_meal"],
        "ksm_e": history["events"],
        "ksm_cisnienie_skurczowe": vitals["systolic"],
        "ksm_cisnienie_rozkurczowe": vitals["diastolic"],
        "ksm_cisnienie_srednie": vitals["mean"],
        "ksm_sat": vitals["spo2"],
        "ksm_ekg": base64.b64encode(ecg).decode(),
        "ksm_hr": vitals["heart_rate"],
        "ksm_pr": vitals["pulse_rate"],
        "ksm_rr": vitals["respiratory_rate"],
        "ksm_temp": None if vitals["temperature"] is None else f"{vitals['temperature']:.2f}",
        "ksm_prio": card["level"],
        "ksm_tlenoterapia": OXYGEN.get(card["oxygen"]),
        "ksm_bol": card["pain"],
        "ksm_retriage": card["retriage_of"],
        "ksm_avpu": card["avpu"],
        "ksm_czas_wyko": local_time.strftime("%Y-%m-%d %H:%M:%S"),
        "ksm_pac_plec": SEXES.get(patient["sex"]),
        "ksm_pdf": base64.b64encode(pdf).decode(),
        "ksm_pac_imie": ",".join(patient["given_names"]),
        "ksm_pac_nazwisko": patient["family_name"],
        "ksm_pac_pesel": None if patient["national_id_unverified"] else patient["national_id"],
        "ksm_pac_data_ur": patient["birth_date"],
        "ksm_nr_ksiegi_gl": registration.get("main_book_no"),
        "ksm_nr_ksiegi_od": registration.get("ward_book_no"),
        "ksm_per_imie": ",".join(clinician["given_names"]),
        "ksm_per_nazwisko": clinician["family_name"],
        "ksm_per_tytul": clinician["title"],
        "ksm_per_specjalizacja": ",".join(clinician["specialisations"]),
        "ksm_per_nr": clinician["licence_number"],
        "ksm_numerek": card["ticket"],
        "nazwa_jednostki": site["name"],
        "identyfikator_jednostki": site["unit_id"],
        "adres_jednostki": site["address"],
        "nazwa_komorki": site["department"],
        "miasto_jednostki": site["city"],
        "kodpocztowy_jednostki": site["postcode"],
    }
    return {name: "" if value is None else str(value) for name, value in values.items()}


def faults(arrival: Arrival, expected: Mapping[str, str], triaged_at: str) -> list[str]:
    """The hospital's problems with an arrival, and the fields in which it differs from the card."""
    differing = [name for name, value in arrival.values.items() if value != expected[name]]
    if arrival.channel != "queue" and expected.get("ksm_pdf") and "ksm_pdf" not in arrival.values:
        differing.append("ksm_pdf")
    if arrival.channel == "queue" and not arrival.problems:
        gap = datetime.fromisoformat(arrival.fields["triaged_at"]) - datetime.fromisoformat(triaged_at)
        if abs(gap.total_seconds()) >= 1:
            differing.append("triaged_at")
    return [*arrival.problems, *(f"{name} differs from the saved card" for name in differing)]
