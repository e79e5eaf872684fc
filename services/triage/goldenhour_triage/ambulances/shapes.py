"""What a hospital is shown of an ambulance's patient, and the card that begins with it. Pure rules."""

from datetime import datetime
from typing import Literal
from uuid import UUID

from goldenhour_contracts.base import Message
from goldenhour_contracts.cards import FromCrew, History, Patient
from goldenhour_contracts.people import Author
from goldenhour_contracts.runs import Casualty, PatientOffered
from goldenhour_contracts.settings import Site
from goldenhour_contracts.vitals import Vitals
from goldenhour_triage import checks
from goldenhour_triage.ambulances import marks
from goldenhour_triage.ambulances.store import Kept


class CrewReport(Message):
    """The crew's latest word, as a card holds it."""

    patient: Patient
    history: History
    vitals: Vitals
    from_crew: FromCrew


class CrewCard(CrewReport):
    """With a `level`, it is a body for saving a card."""

    visit_id: str
    ticket: str | None


class AmbulanceArrival(Message):
    run_key: UUID
    call_sign: str
    state: Literal["coming", "arrived", "withdrawn", "expired"]
    """In the last two, nothing of the patient is left."""
    since: datetime | None = None
    """When she was announced, or arrived."""
    casualty: Casualty | None = None
    complaint: str = ""
    report: CrewReport | None = None
    visit_key: UUID | None
    """With `matched_at` and `matched_by`: null until she is taken over."""
    matched_at: datetime | None
    matched_by: Author | None


def _report(kept: Kept, patient: Patient, history: History, vitals: Vitals, at: datetime | None) -> CrewReport:
    mark = {"run_key": kept.run_key, "call_sign": kept.call_sign, "vitals_at": at}
    from_crew = FromCrew.model_validate({**mark, "fields": list(marks.filled(patient, history, vitals))})
    return CrewReport(patient=patient, history=history, vitals=vitals, from_crew=from_crew)


def _offered(kept: Kept, offer: PatientOffered, site: Site, now: datetime) -> CrewReport:
    patient, history = offer.patient or Patient(), offer.history or History()
    patient = checks.acceptable(patient.model_copy(update={"sex": offer.casualty.sex or patient.sex}), site, now)
    history = history.model_copy(update={"symptoms": history.symptoms or offer.complaint})
    return _report(kept, patient, history, offer.vitals, offer.vitals_at)


def shown(kept: Kept, site: Site, now: datetime) -> AmbulanceArrival:
    gone = AmbulanceArrival(
        run_key=kept.run_key,
        call_sign=kept.call_sign,
        state="withdrawn" if kept.withdrawn else "expired",
        visit_key=kept.visit_key,
        matched_at=kept.matched_at,
        matched_by=kept.matched_by,
    )
    if (offer := kept.offer) is None:
        return gone
    return gone.model_copy(
        update={
            "state": "arrived" if offer.reservation.end == "arrived" else "coming",
            "since": offer.reservation.ended_at or offer.reservation.made_at,
            "casualty": offer.casualty,
            "complaint": offer.complaint,
            "report": _offered(kept, offer, site, now),
        }
    )


def card(kept: Kept, said: CrewReport | None, visit_id: str, ticket: str | None, known: Patient | None) -> CrewCard:
    """A visit that already names its patient keeps her: two identities are never mixed."""
    said = said or _report(kept, Patient(), History(), Vitals(), None)
    if known and (known.given_names or known.family_name or known.national_id or known.birth_date):
        rest = _report(kept, Patient(), said.history, said.vitals, said.from_crew.vitals_at)
        said = rest.model_copy(update={"patient": known})
    return CrewCard(**dict(said), visit_id=visit_id, ticket=ticket)
