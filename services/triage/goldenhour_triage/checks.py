"""Values that have the right type and still cannot be true."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from stdnum.exceptions import InvalidChecksum, ValidationError
from stdnum.pl import pesel

from goldenhour_chassis.errors import FieldFault, Invalid
from goldenhour_contracts.cards import CardContent, Patient, Registration
from goldenhour_contracts.settings import Site
from goldenhour_formats.national_codes import code_fault, plain_code

EARLIEST_BIRTH = date(1880, 1, 1)
MAX_ECG_SECONDS = 61

_KEEP_IT = "Correct it, or keep it with `national_id_unverified`."
_CODE_FAULTS = {"format": "A national code has 10 digits.", "check-digit": "The national code's check digit is wrong."}


def check_card(card: CardContent, site: Site, now: datetime) -> None:
    faults = patient_faults(card.patient, site, now)
    if not card.visit_id.strip():
        faults.append(FieldFault(field="visit_id", code="missing", detail="It holds only spaces."))
    if card.ecg and len(card.ecg.samples) / card.ecg.sample_rate > MAX_ECG_SECONDS:
        faults.append(FieldFault(field="ecg.samples", code="too-long", detail="A strip may last at most 60 s."))
    if faults:
        raise Invalid.of(faults)


def check_registration(registration: Registration, patient: Patient | None, site: Site, now: datetime) -> None:
    faults = patient_faults(patient, site, now) if patient else []
    if registration == Registration():
        faults.append(FieldFault(field="main_book_no", code="missing", detail="Give at least one register number."))
    if faults:
        raise Invalid.of(faults)


def patient_faults(patient: Patient, site: Site, now: datetime) -> list[FieldFault]:
    faults = []
    if patient.birth_date and patient.birth_date > now.astimezone(ZoneInfo(site.timezone)).date():
        faults.append(FieldFault(field="patient.birth_date", code="in-the-future", detail="It is in the future."))
    if patient.birth_date and patient.birth_date < EARLIEST_BIRTH:
        faults.append(FieldFault(field="patient.birth_date", code="too-early", detail="Nobody is that old."))
    if fault := _national_id_fault(patient, site):
        code, detail = fault
        faults.append(FieldFault(field="patient.national_id", code=code, detail=f"{detail} {_KEEP_IT}"))
    return faults


def _checked_as(patient: Patient, site: Site) -> str:
    return site.national_id_scheme if patient.national_id and not patient.national_id_unverified else "none"


def _national_id_fault(patient: Patient, site: Site) -> tuple[str, str] | None:
    scheme, number = _checked_as(patient, site), patient.national_id or ""
    if scheme == "iran" and (fault := code_fault(number)):
        return f"national-code-{fault}", _CODE_FAULTS[fault]
    return _pesel_fault(number) if scheme == "pesel" else None


def _pesel_fault(number: str) -> tuple[str, str] | None:
    if not (len(number) == 11 and number.isascii() and number.isdigit()):
        return "pesel-format", "A PESEL has 11 digits."
    try:
        pesel.validate(number)
    except InvalidChecksum:
        return "pesel-check-digit", "The PESEL's check digit is wrong."
    except ValidationError:
        return "pesel-date", "The PESEL holds a date that does not exist."
    return None


def completed(patient: Patient, site: Site, now: datetime) -> Patient:
    """A checked PESEL fills in an empty birth date and sex. A national code gets its plain spelling."""
    scheme = _checked_as(patient, site)
    if scheme == "iran":
        return patient.model_copy(update={"national_id": plain_code(patient.national_id or "")})
    if scheme != "pesel":
        return patient
    born = pesel.get_birth_date(patient.national_id or "")
    possible = EARLIEST_BIRTH <= born <= now.astimezone(ZoneInfo(site.timezone)).date()
    sex = "male" if pesel.get_gender(patient.national_id or "") == "M" else "female"
    return patient.model_copy(
        update={"birth_date": patient.birth_date or (born if possible else None), "sex": patient.sex or sex}
    )


def acceptable(patient: Patient, site: Site, now: datetime) -> Patient:
    """Nobody can be asked to correct a feed or a crew's record: an id that fails its check is kept as unverified."""
    faults = {fault.field for fault in patient_faults(patient, site, now)}
    if "patient.national_id" in faults:
        patient = patient.model_copy(update={"national_id_unverified": True})
    if "patient.birth_date" in faults:
        patient = patient.model_copy(update={"birth_date": None})
    return completed(patient, site, now)
