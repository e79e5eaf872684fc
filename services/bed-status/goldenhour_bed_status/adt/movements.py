"""What each event does to stays and beds. What a nurse has done already on the board is no conflict."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from uuid import uuid4

from goldenhour_bed_status.adt import locations, lookups, patients
from goldenhour_bed_status.stays import commands, life
from goldenhour_bed_status.stays import store as stays
from goldenhour_bed_status.stays.requests import StayStep
from goldenhour_bed_status.wards import store as wards
from goldenhour_bed_status.work import Work
from goldenhour_chassis.errors import Conflict, Invalid
from goldenhour_contracts.admission_details import Inpatient
from goldenhour_contracts.admissions import Admission, AdmissionContent, AdmissionType, DischargeCondition
from goldenhour_contracts.settings import Site
from goldenhour_formats.hl7.adt import Adt, Location, Person

_TYPES: Mapping[str, AdmissionType] = {"E": "emergency", "O": "outpatient"}
_CONDITIONS: Mapping[str, DischargeCondition] = {
    "02": "transferred",
    "05": "transferred",
    "07": "own_wish",
    "09": "became_inpatient",
    "20": "died",
    "41": "died",
}
_CLOSED = {"H": "housekeeping", "C": "closed", "I": "isolated", "K": "contaminated"}


async def apply(work: Work, site: Site, event: Adt, received_at: datetime) -> None:
    if event.event == "A40":
        for survivor, absorbed in event.merges:
            patient = patients.updated(Inpatient(), survivor, site, work.now)
            await commands.merge(work, *absorbed, patient)
            await commands.merge(work, *survivor.id, patient)
    elif event.event == "A20" and event.location:
        await _set_bed(work, event.location, event.bed_status)
    elif person := event.person:
        known = await lookups.possible_stays(work.tx, work.site, person, event.visit_number)
        bed_id = await locations.find(work.tx, work.site, event.location) if event.location else None
        await _Movement(work, site, event, person, known, bed_id, received_at).apply()


async def _set_bed(work: Work, location: Location, status: str) -> None:
    if status not in (*_CLOSED, "U", "O"):
        raise Invalid("adt-invalid", "NPU-2 is none of O, U, H, C, I and K.")
    bed_id = await locations.require(work.tx, work.site, location)
    taken = (await wards.slots(work.tx, work.site, [bed_id]))[bed_id].admission_id is not None
    # Only an admission can say who is in a bed.
    if status != "O" and not (taken and status in "IK"):
        await commands.set_bed_state(
            work, bed_id, "ready" if status == "U" else "out_of_service", _CLOSED.get(status, "")
        )


@dataclass(frozen=True)
class _Movement:
    work: Work
    site: Site
    event: Adt
    person: Person
    known: list[Admission]
    bed_id: str | None
    """At the message's location, if that is known."""
    received_at: datetime

    @property
    def _names_a_bed(self) -> bool:
        return bool(self.bed_id or (self.event.location and self.event.location.bed))

    def _bed(self) -> str:
        if self.bed_id is None and self.event.location is None:
            raise Invalid("adt-no-location", "PV1-3 holds no location.")
        if self.bed_id is None:
            raise locations.unknown()
        return self.bed_id

    def _time(self, claimed: datetime | None = None) -> datetime:
        return min(claimed or self.event.at or self.received_at, self.received_at)

    async def _step_time(self, stay: Admission | None, bed_id: str | None, claimed: datetime | None = None) -> datetime:
        """Clerks type times loosely. The order of the messages counts, so a step never precedes the one before it."""
        times = [self._time(claimed), *([stay.admitted_at] if stay else [])]
        times += [
            last.until or last.since for each in self.known if not each.cancelled for last in each.placements[-1:]
        ]
        if stay and stay.discharge:
            times.append(stay.discharge.at)
        return await lookups.free_since(self.work.tx, self.work.site, bed_id, max(times)) if bed_id else max(times)

    async def _take(self, stay: Admission, step: StayStep) -> Admission:
        return await commands.take_step(self.work, stay.id, step)

    async def apply(self) -> None:
        event, work = self.event, self.work
        prior = await locations.find(work.tx, work.site, event.prior_location) if event.prior_location else None
        stay = patients.stay_meant(self.known, event, self.person, [self.bed_id, prior])
        match event.event:
            case "A03":
                stay = await self._discharge(stay)
            case "A11" if stay and not stay.cancelled:
                await self._take(stay, StayStep(action="cancel", reason="ADT A11"))
                return
            case "A12":
                stay = await self._undo_move(stay)
            case "A13":
                stay = await self._undo_discharge(stay)
            case "A01" | "A02" | "A04" | "A06" | "A07":
                stay = await self._place(stay)
        # An update is about the person, whichever visit it names.
        others = [each for each in self.known if each.status in patients.OPEN and each.patient.hospital_id]
        for each in {each.id: each for each in (*(others if event.event == "A08" else ()), stay) if each}.values():
            await self._update(each, meant=each is stay)

    async def _update(self, stay: Admission, *, meant: bool) -> None:
        if stay.cancelled or stay.completed_at:
            return
        patient = patients.updated(stay.patient, self.person, self.site, self.work.now)
        renumbered = meant and (self.event.event in ("A01", "A06") or not stay.patient.hospital_id)
        number = (renumbered and self.event.visit_number) or stay.visit_number
        doctor, sent = stay.attending_doctor, self.event.attending_doctor
        if meant and sent and (doctor is None or sent.number not in ("", doctor.number)):
            doctor = sent  # Of the same doctor, the ward may have entered more than the feed says.
        if dict(patient) != dict(stay.patient) or (number, doctor) != (stay.visit_number, stay.attending_doctor):
            form = {name: getattr(stay, name) for name in AdmissionContent.model_fields}
            form |= {"patient": patient, "visit_number": number, "attending_doctor": doctor}
            await commands.save(self.work, stay.id, AdmissionContent(**form))

    async def _place(self, stay: Admission | None) -> Admission | None:
        event = self.event
        admits = event.event in ("A01", "A06")
        if stay and (stay.cancelled or (admits and stay.discharge and stay.discharge.at <= self._time())):
            stay = None
        if stay is None:
            return await self._admit() if admits or self._names_a_bed else None
        if admits and stay.type == "emergency" and event.patient_class == "I":
            bed_id, new_id = self._bed() if self._names_a_bed else None, uuid4()
            at = await self._step_time(stay, bed_id)
            await self._take(stay, StayStep(action="to_inpatient", bed_id=bed_id, at=at, new_admission_id=new_id))
            return await stays.get(self.work.tx, self.work.site, new_id)
        if not self._names_a_bed and not (event.event == "A02" and stay.status == "in_bed"):
            return stay
        if self._bed() == life.current_bed(stay):
            return stay
        return await self._take(
            stay, StayStep(action="move", bed_id=self.bed_id, at=await self._step_time(stay, self.bed_id))
        )

    async def _admit(self) -> Admission:
        """Also for a transfer of a patient who came before the feed was switched on."""
        event, work = self.event, self.work
        bed_id = self._bed() if self._names_a_bed else None
        began = self._time(event.admitted_at)
        in_bed = await self._step_time(
            None, bed_id, began if event.event in ("A01", "A04") else max(began, self._time())
        )
        earlier = next((each.patient for each in self.known if each.patient.hospital_id), Inpatient())
        form = AdmissionContent(
            bed_id=bed_id if in_bed == began else None,
            patient=patients.updated(earlier, self.person, self.site, work.now),
            admitted_at=began,
            type=_TYPES.get(event.patient_class, "inpatient"),
            visit_id=await lookups.triaged_visit(work.tx, work.site, self.person, event.visit_number),
            visit_number=event.visit_number,
            attending_doctor=event.attending_doctor,
            wanted_ward=event.location.ward if event.location and not bed_id else "",
        )
        if bed_id is None and (busy := next((each for each in self.known if each.status in patients.OPEN), None)):
            raise Conflict("adt-already-admitted", f"This patient has the open admission {busy.id}.")
        stay = await commands.admit(work, form)
        if bed_id and form.bed_id is None:
            stay = await self._take(stay, StayStep(action="move", bed_id=bed_id, at=in_bed))
        return stay

    async def _discharge(self, stay: Admission | None) -> Admission | None:
        """Outpatients, whom the board never had, are discharged too."""
        if stay is None or stay.status not in patients.OPEN:
            return stay
        at = await self._step_time(stay, None, self.event.discharged_at)
        condition = _CONDITIONS.get(self.event.disposition.zfill(2))
        return await self._take(stay, StayStep(action="discharge", at=at, condition=condition))

    def _require_no_bed(self) -> None:
        if self._names_a_bed:
            raise Conflict("adt-stay-unknown", "It undoes a step of a stay that is not known here.")

    async def _undo_move(self, stay: Admission | None) -> Admission | None:
        """PV1-3 is where the patient was before the transfer."""
        if stay is None:
            self._require_no_bed()
            return None
        back = self._bed() if self._names_a_bed else None
        if back and back == life.current_bed(stay):
            return await self._take(stay, StayStep(action="cancel_transfer")) if stay.in_transfer else stay
        earlier = [place.bed_id for place in stay.placements[-2:-1]]
        if not earlier or back not in (None, *earlier):
            raise Conflict("adt-transfer-unknown", "The patient's last move was not from this bed.")
        at = await lookups.free_since(self.work.tx, self.work.site, earlier[0], stay.placements[-1].since)
        if at > stay.placements[-1].since:  # Someone else has had the bed meanwhile.
            return await self._take(stay, StayStep(action="move", bed_id=earlier[0], at=max(at, self._time())))
        return await self._take(stay, StayStep(action="undo_move"))

    async def _undo_discharge(self, stay: Admission | None) -> Admission | None:
        if stay is None:
            self._require_no_bed()
            return None
        if stay.status in patients.OPEN:
            return await self._place(stay)
        bed_id = self._bed() if self._names_a_bed else None
        same = bed_id in (None, *(place.bed_id for place in stay.placements[-1:]))
        at = None if same else await self._step_time(stay, bed_id)
        return await self._take(stay, StayStep(action="undo_discharge", bed_id=bed_id, at=at))
