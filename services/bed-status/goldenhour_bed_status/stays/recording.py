"""Stores a stay's next revision with what follows from it, or refuses it before anything is written."""

from collections.abc import Mapping
from datetime import datetime

from goldenhour_bed_status.shelf import shelf_of
from goldenhour_bed_status.stays import identity, occupation, store
from goldenhour_bed_status.stays.life import Outcome
from goldenhour_bed_status.wards import store as wards
from goldenhour_bed_status.wards.states import Slot
from goldenhour_bed_status.work import Work
from goldenhour_chassis.errors import Conflict, FieldFault
from goldenhour_contracts.admissions import Admission, AdmissionSaved, Placement, StayAction

_OPEN = ("waiting", "in_bed")


def _refusal(clash: store.Clash) -> Conflict:
    place = clash.placement
    since, until = place.since.isoformat(), place.until.isoformat() if place.until else ""
    bed, when = f"{place.number} in {place.ward}", f"from {since} to {until}" if until else f"since {since}"
    if clash.same_bed:
        code, field, detail = "bed-taken", "bed_id", f"Bed {bed} is taken {when}, by admission {clash.other.id}."
    else:
        code, field = "patient-in-another-bed", "patient"
        detail = f"This patient is in bed {bed} {when}, under admission {clash.other.id}."
    limits: dict[str, int | float | str] = {
        "bed": place.number,
        "bed_id": place.bed_id,
        "ward": place.ward,
        "since": since,
        "until": until,
        "admission_id": str(clash.other.id),
        "patient": identity.name_of(clash.other),
    }
    return Conflict(
        code, detail, field=field, errors=[FieldFault(field=field, code=code, detail=detail, limits=limits)]
    )


def _standing(stay: Admission | None) -> list[Placement]:
    return stay.placements if stay and not stay.cancelled else []


def _adds_time(place: Placement, old: Placement | None) -> bool:
    if old is None or old.bed_id != place.bed_id or place.since < old.since:
        return True
    return old.until is not None and (place.until is None or place.until > old.until)


async def _require_only_stay_of_visit(work: Work, before: Admission | None, stay: Admission) -> None:
    if not stay.visit_id or stay.status not in _OPEN:
        return
    if before and before.status in _OPEN and before.visit_id == stay.visit_id:
        return
    for other, _, _ in await store.of_visit(work.tx, work.site, stay.visit_id):
        if other.id != stay.id and other.status in _OPEN:
            detail = f"This visit already has the open admission {other.id}."
            raise Conflict("visit-already-admitted", detail, field="visit_id")


async def record(
    work: Work,
    before: Admission | None,
    stored: store.Stored,
    action: StayAction,
    slots: Mapping[str, Slot] = {},
    at: datetime | None = None,
    closed_for: str | None = None,
) -> Admission:
    """`slots` are beds that were read already. `at` is when the beds change."""
    stay = stored.stay.model_copy(
        update={
            "revision": before.revision + 1 if before else 1,
            "bed_id": stored.stay.placements[0].bed_id if stored.stay.placements else None,
            "saved_at": work.now,
            "saved_by": work.by,
        }
    )
    await _require_only_stay_of_visit(work, before, stay)

    old, standing = {place.id: place for place in _standing(before)}, _standing(stay)
    void = [place for place in old.values() if all(place.id != kept.id for kept in standing)]
    same_patient = before is not None and identity.keys(before) == identity.keys(stay)
    changed = [place for place in standing if not same_patient or place != old.get(place.id)]
    in_doubt = [place for place in changed if not same_patient or _adds_time(place, old.get(place.id))]
    # A run of ADT messages leaves a clash to the constraints, and is then applied again without its shelf.
    shelf = shelf_of(work.tx)
    if in_doubt and not shelf and (clash := await store.clash(work.tx, work.site, stay, in_doubt)):
        raise _refusal(clash)

    touched = {bed_id for bed_id, _ in occupation.claims(before).items() ^ occupation.claims(stay).items()}
    slots = {**slots, **await wards.slots(work.tx, work.site, touched - slots.keys())}
    bed_changes = occupation.bed_changes(before, Outcome(stay, action), slots, at or work.now, closed_for)

    work.publish(AdmissionSaved(admission=stay, action=action))
    store.put(work.tx, work.site, stored._replace(stay=stay), action)
    if shelf:
        shelf.note_placements(old.values(), standing)
    if changed or void or shelf:  # Statements of one shape share a round trip.
        store.put_placements(work.tx, work.site, stay, changed, void)
    wards.change_states(work, bed_changes)
    return stay
