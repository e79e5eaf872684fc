"""Everything that changes a stay, for the routes and the ADT feed alike. One that raises has changed nothing."""

from collections.abc import Mapping
from uuid import UUID, uuid4

from goldenhour_bed_status.stays import checks, corrections, identity, life, store
from goldenhour_bed_status.stays.recording import record
from goldenhour_bed_status.stays.requests import DischargeCorrection, PlacementCorrection, StayEnd, StayStep
from goldenhour_bed_status.stays.store import Stored
from goldenhour_bed_status.visits import store as visits
from goldenhour_bed_status.wards import states
from goldenhour_bed_status.wards import store as wards
from goldenhour_bed_status.wards.states import Slot
from goldenhour_bed_status.work import Work
from goldenhour_chassis.conditions import Conditions, digest
from goldenhour_chassis.errors import Conflict, Invalid, NotFound
from goldenhour_contracts.admission_details import Inpatient
from goldenhour_contracts.admissions import Admission, AdmissionContent, StayAction
from goldenhour_contracts.beds import Bed, BedState
from goldenhour_formats import folding


def _named(slots: Mapping[str, Slot], bed_id: str | None) -> Slot | None:
    if bed_id and bed_id not in slots:
        raise Invalid("bed-unknown", "There is no such bed.", field="bed_id")
    return slots[bed_id] if bed_id else None


def with_visit(stored: Stored, typed: Inpatient, visit: visits.Visit | None) -> Stored:
    patient, from_card = identity.with_card(typed, visit.patient if visit else None)
    changes = {"patient": patient, "card": visit and visit.card, "visit_key": visit and visit.visit_key}
    return Stored(stored.stay.model_copy(update=changes), from_card, stored.digests)


def _is_news(stored: Stored, sent: str, when: Conditions | None, *, differs: bool) -> bool:
    return when.is_news(stored.stay.revision, sent, stored.digests, differs=differs) if when else differs


def _remembering(stored: Stored, stay: Admission, *digests: str) -> Stored:
    return Stored(stay, stored.from_card, sorted({*stored.digests, *digests}))


def _end_digest(end: StayEnd) -> str:
    return f"ended {digest(end, StayEnd)}"


async def _admit(work: Work, admission_id: UUID, form: AdmissionContent, end: StayEnd | None = None) -> Admission:
    slots = await wards.slots(work.tx, work.site, [form.bed_id])
    stay = corrections.admitted(admission_id, form, _named(slots, form.bed_id), work.now, work.by)
    stored = Stored(stay, [], [digest(form, AdmissionContent)])
    if end:
        stored = _remembering(stored, corrections.ended(stay, end, work.now, work.by), _end_digest(end))
    stored = with_visit(stored, form.patient, await visits.get(work.tx, work.site, form.visit_id))
    stored = _remembering(stored, stored.stay, digest(stored.stay, AdmissionContent))
    return await record(work, None, stored, "admitted", slots, stay.admitted_at)


async def admit(work: Work, form: AdmissionContent) -> Admission:
    """Under an id of our own."""
    return await _admit(work, uuid4(), checks.tidied(form))


async def save(work: Work, admission_id: UUID, form: AdmissionContent, when: Conditions | None = None) -> Admission:
    """Admits, or corrects the form. Without `when`, also a form that was sent before is applied."""
    form = checks.tidied(form)
    old = await store.find(work.tx, work.site, admission_id)
    if old is None:
        if when:
            when.allow_creation()
        return await _admit(work, admission_id, form)

    sent, before = digest(form, AdmissionContent), old.stay
    if when and when.if_match is None and sent in old.digests and not _is_news(old, sent, when, differs=False):
        return before  # A replay, which may no longer fit what has happened since.
    first_bed = form.bed_id if form.bed_id != before.bed_id else None
    slots = await wards.slots(work.tx, work.site, [first_bed])
    stay = corrections.form_corrected(before, form, _named(slots, first_bed), work.now)
    typed = identity.typed(form.patient, before.patient, old.from_card)
    visit = await visits.get(work.tx, work.site, form.visit_id)
    new = with_visit(old._replace(stay=stay), typed, visit)
    if not _is_news(old, sent, when, differs=new.stay != before):
        return before
    life.require_changeable(before)
    action: StayAction = "placed" if stay.status != before.status else "corrected"
    new = _remembering(new, new.stay, sent, digest(new.stay, AdmissionContent))
    return await record(work, before, new, action, slots)


async def save_ended(
    work: Work, admission_id: UUID, form: AdmissionContent, end: StayEnd, when: Conditions
) -> Admission:
    """Enters a stay that is over without touching its bed's present state. One that exists is given this end."""
    if await store.find(work.tx, work.site, admission_id) is None:
        when.allow_creation()
        return await _admit(work, admission_id, checks.tidied(form), end)
    async with work.tx.savepoint():
        await save(work, admission_id, form, when)
        old, sent = await store.require(work.tx, work.site, admission_id), _end_digest(end)
        if sent in old.digests and when.if_match is None:
            return old.stay
        if old.stay.discharge is None:
            return await _apply(work, old, StayStep(action="discharge", **dict(end)), sent)
        stay = corrections.discharge_corrected(old.stay, DischargeCorrection(**dict(end)), work.now)
        return await _correct(work, old, stay, sent, None, {})


async def _apply(work: Work, old: Stored, step: StayStep, *digests: str) -> Admission:
    before, bed_id = old.stay, life.bed_named(old.stay, step)
    slots = await wards.slots(work.tx, work.site, [bed_id, life.current_bed(before), before.held_bed_id])
    stay, action = life.take(before, step, _named(slots, bed_id), work.now, work.by)
    if step.action == "undo_move" and not before.in_transfer and not stay.wanted_ward:
        earlier = [revision for _, revision in await store.revisions(work.tx, work.site, before.id)]
        stay = stay.model_copy(update={"wanted_ward": life.wanted_before(before.placements[-1], earlier)})
    at, closed_for = life.happened(step.at, work.now), step.reason if step.close_bed else None
    return await record(work, before, _remembering(old, stay, *digests), action, slots, at, closed_for)


async def _to_inpatient(work: Work, old: Stored, step: StayStep, *digests: str) -> Admission:
    before, new_id = old.stay, step.new_admission_id or uuid4()
    async with work.tx.savepoint():
        ended = await _apply(work, old, step, *digests)
        if await store.find(work.tx, work.site, new_id):
            raise Conflict("admission-exists", "Another admission has this id.", field="new_admission_id")
        carried = {name: getattr(before, name) for name in AdmissionContent.model_fields} | {
            "type": "from_emergency",
            "bed_id": step.bed_id or life.current_bed(before),
            "admitted_at": life.require_discharge(ended).at,
            "patient": identity.typed(before.patient, before.patient, old.from_card),
        }
        begun = await _admit(work, new_id, AdmissionContent(**carried))
        if before.held_bed_id and step.bed_id is None:
            await take_step(work, begun.id, StayStep(action="hold", bed_id=before.held_bed_id))
    return ended


async def take_step(work: Work, admission_id: UUID, step: StayStep, step_id: UUID | None = None) -> Admission:
    """A step whose `step_id` was applied before changes nothing."""
    step = checks.tidied(step)
    old = await store.require(work.tx, work.site, admission_id)
    digests = [f"{step_id} {digest(step, StayStep)}"] if step_id else []
    if step_id and (earlier := [known for known in old.digests if known.startswith(str(step_id))]):
        if earlier != digests:
            raise Conflict("step-id-reused", "Another step of this stay has this id.", field="step_id")
        return old.stay
    if step.action == "to_inpatient":
        return await _to_inpatient(work, old, step, *digests)
    try:
        return await _apply(work, old, step, *digests)
    except Conflict as refusal:
        if not (step.action == "undo_discharge" and step.bed_id and not step.at and refusal.code == "bed-taken"):
            raise
    # The old bed has had someone else meanwhile. It was asked for by name, so it is taken from now if it is free.
    return await _apply(work, old, step.model_copy(update={"at": work.now}), *digests)


async def _correct(
    work: Work, old: Stored, stay: Admission, sent: str, when: Conditions | None, slots: Mapping[str, Slot]
) -> Admission:
    if not _is_news(old, sent, when, differs=stay != old.stay):
        return old.stay
    life.require_changeable(old.stay)
    return await record(work, old.stay, _remembering(old, stay, sent), "corrected", slots)


async def correct_placement(
    work: Work, admission_id: UUID, placement_id: UUID, correction: PlacementCorrection, when: Conditions | None = None
) -> Admission:
    correction = checks.tidied(correction)
    old = await store.require(work.tx, work.site, admission_id)
    slots = await wards.slots(work.tx, work.site, [correction.bed_id])
    bed = _named(slots, correction.bed_id)
    stay = corrections.placement_corrected(old.stay, placement_id, bed, correction.since, work.now)
    return await _correct(work, old, stay, f"at {placement_id} {digest(correction, PlacementCorrection)}", when, slots)


async def correct_discharge(
    work: Work, admission_id: UUID, correction: DischargeCorrection, when: Conditions | None = None
) -> Admission:
    old = await store.require(work.tx, work.site, admission_id)
    stay = corrections.discharge_corrected(old.stay, correction, work.now)
    sent = f"at {life.require_discharge(stay).id} {digest(correction, DischargeCorrection)}"
    return await _correct(work, old, stay, sent, when, {})


async def merge(work: Work, gone_id: str, gone_issuer: str, survivor: Inpatient) -> list[Admission]:
    """Gives the survivor the stays of the hospital's id `gone_id`, except completed ones. Returns those changed."""
    survivor, changed = checks.tidied(survivor), []
    async with work.tx.savepoint():
        for before in await store.of_patient(work.tx, work.site, gone_id, gone_issuer):
            patient = identity.merged(before.patient, survivor)
            if patient == before.patient or before.cancelled or before.completed_at:
                continue
            old = await store.require(work.tx, work.site, before.id)
            from_card = [name for name in old.from_card if not getattr(survivor, name)]
            new = Stored(before.model_copy(update={"patient": patient}), from_card, old.digests)
            changed.append(await record(work, before, new, "merged"))
    return changed


async def set_bed_state(work: Work, bed_id: str, state: BedState, note: str = "") -> Bed:
    bed_id = folding.identifier(bed_id)
    if (slot := (await wards.slots(work.tx, work.site, [bed_id])).get(bed_id)) is None:
        raise NotFound("bed-unknown", "There is no such bed.", field="bed_id")
    changes = states.by_hand(slot, state, note, work.now)
    wards.change_states(work, changes)
    return changes[-1].after.bed if changes else slot.bed
