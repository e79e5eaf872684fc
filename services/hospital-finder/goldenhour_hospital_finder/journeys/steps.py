"""A journey's steps, from the facts of its records. Pure rules."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Literal, get_args
from uuid import UUID

from goldenhour_contracts.base import Message
from goldenhour_contracts.runs import Run, RunStage
from goldenhour_hospital_finder.journeys.facts import Deed, Record, name_of

JourneyStepKind = Literal[
    "call_taken",
    "call_merged",
    "crew_assigned",
    "set_out",
    "on_scene",
    "hospital_chosen",
    "hospital_changed",
    "acknowledged",
    "hospital_released",
    "left_scene",
    "at_door",
    "arrived",
    "taken_over",
    "match_undone",
    "triaged",
    "retriaged",
    "card_voided",
    "seen",
    "seen_undone",
    "admitted",
    "in_bed",
    "moved",
    "visit_closed",
    "visit_reopened",
    "discharged",
    "discharge_undone",
    "admission_cancelled",
    "left_hospital",
    "crew_free",
    "run_cancelled",
    "call_closed",
    "call_cancelled",
    "call_reopened",
]
"""In the order of steps that have the same time."""

_ORDER = {kind: place for place, kind in enumerate(get_args(JourneyStepKind))}

_STAGES: Mapping[RunStage, tuple[JourneyStepKind, str]] = {
    "set_out": ("set_out", "set_out"),
    "on_scene": ("on_scene", "on_scene"),
    "left_scene": ("left_scene", "transporting"),
    "at_hospital": ("at_door", "at_hospital"),
    "left_hospital": ("left_hospital", "returning"),
    "back": ("crew_free", "released"),
}
"""Each stage's step, and dispatch's word for the tap."""

_CALL: Mapping[str, JourneyStepKind] = {
    "merged": "call_merged",
    "closed": "call_closed",
    "cancelled": "call_cancelled",
    "reopened": "call_reopened",
}
_VISIT: Mapping[str, JourneyStepKind] = {
    "seen": "seen",
    "unseen": "seen_undone",
    "closed": "visit_closed",
    "reopened": "visit_reopened",
}
_MATCH: Mapping[str, JourneyStepKind] = {"matched": "taken_over", "undone": "match_undone"}
_UNDOES: Mapping[JourneyStepKind, tuple[JourneyStepKind, ...]] = {
    "call_reopened": ("call_closed", "call_cancelled"),
    "seen_undone": ("seen",),
    "visit_reopened": ("visit_closed",),
    "match_undone": ("taken_over",),
}


class JourneyStep(Message):
    kind: JourneyStepKind
    at: datetime
    by: str | None = None
    """A name. Null where no person is recorded, as for a time that came through `/emoc/`."""
    by_radio: bool = False
    """A dispatcher entered it for the crew."""
    detail: str = ""
    """A call sign, a hospital or a bed."""
    undone: bool = False
    """It was taken back, and counts in no interval."""


def _step(kind: JourneyStepKind, deed: Deed, *, undone: bool = False) -> JourneyStep:
    return JourneyStep(kind=kind, at=deed.at, by=deed.by, by_radio=deed.by_radio, undone=undone)


def _logged(deeds: Iterable[Deed], kinds: Mapping[str, JourneyStepKind]) -> list[JourneyStep]:
    steps: list[JourneyStep] = []
    for deed in deeds:
        if kind := kinds.get(deed.action):
            undone = _UNDOES.get(kind, ())
            steps = [it.model_copy(update={"undone": True}) if it.kind in undone else it for it in steps]
            steps.append(_step(kind, deed))
    return steps


def of_call(call: Record) -> Iterator[JourneyStep]:
    taker = next((it.by for it in call.deeds if it.action == "taken"), None)
    if call.facts.at:
        yield JourneyStep(kind="call_taken", at=call.facts.at, by=taker)
    yield from _logged(call.deeds, _CALL)


def of_run(run: Run, call: Record | None) -> Iterator[JourneyStep]:
    """The times are the run's, which has the corrections. The call knows who tapped."""
    deeds = [it for it in call.deeds if it.of == run.assignment_id] if call else []
    first = {it.action: it for it in reversed(deeds)}
    if assigned := first.get("assigned"):
        yield _step("crew_assigned", assigned).model_copy(update={"detail": run.call_sign})
    for stage, at in run.times.items():
        kind, action = _STAGES[stage]
        tap = first.get(action)
        yield _step(kind, tap).model_copy(update={"at": at}) if tap else JourneyStep(kind=kind, at=at)
    if run.cancelled_at:
        released = first.get("released")
        yield JourneyStep(kind="run_cancelled", at=run.cancelled_at, by=released.by if released else None)


def of_choices(
    run: Run, names: Mapping[str, str], choosers: Mapping[UUID, str | None], *, only_last: bool
) -> Iterator[JourneyStep]:
    """With `only_last`, a hospital is not told where else the crew meant to go."""
    shown = run.reservations[-1:] if only_last else run.reservations
    for place, it in enumerate(shown):
        name = names.get(it.hospital_id, it.hospital_id)
        kind: JourneyStepKind = "hospital_changed" if place else "hospital_chosen"
        yield JourneyStep(kind=kind, at=it.made_at, by=choosers.get(it.id), detail=name)
        if it.acknowledged_at:
            yield JourneyStep(kind="acknowledged", at=it.acknowledged_at, by=name_of(it.acknowledged_by), detail=name)
        if it.ended_at and it.end == "cancelled":
            yield JourneyStep(kind="hospital_released", at=it.ended_at, detail=name)


def of_match(log: Mapping[int, Deed]) -> list[JourneyStep]:
    return _logged((log[number] for number in sorted(log)), _MATCH)


def _of_cards(cards: Iterable[Record]) -> Iterator[JourneyStep]:
    triaged = False
    for at, _, card in sorted((it.facts.at, it.key, it.facts) for it in cards if it.facts.at):
        yield JourneyStep(kind="retriaged" if triaged else "triaged", at=at, by=card.by, undone=bool(card.withdrawn))
        if card.withdrawn:
            yield _step("card_voided", card.withdrawn)
        else:
            triaged = True


def _of_stay(stay: Record, *, with_beds: bool) -> Iterator[JourneyStep]:
    facts, deeds, void = stay.facts, stay.deeds, bool(stay.facts.withdrawn)
    if facts.at:
        yield JourneyStep(kind="admitted", at=facts.at, by=stay.log[1].by if 1 in stay.log else None, undone=void)
    bed = None
    for stint in facts.stints:
        if stint.bed != bed:
            by = next((it.by for it in deeds if it.of == stint.id), None)
            detail = stint.bed if with_beds else ""
            yield JourneyStep(kind="moved" if bed else "in_bed", at=stint.since, by=by, detail=detail, undone=void)
        bed = stint.bed
    discharges = {it.of: it for it in deeds if it.action == "discharged"}
    if facts.discharge:
        discharges[facts.discharge.of] = facts.discharge
    yield from (_step("discharged", it, undone=void or it is not facts.discharge) for it in discharges.values())
    yield from (_step("discharge_undone", it) for it in deeds if it.action == "discharge_undone")
    if facts.withdrawn:
        yield _step("admission_cancelled", facts.withdrawn)


def in_hospital(records: Sequence[Record], *, with_beds: bool) -> Iterator[JourneyStep]:
    """A ward's name says something of the illness, so beds are only for the hospital's own staff."""
    yield from _of_cards(it for it in records if it.kind == "card")
    for record in records:
        if record.kind == "arrival" and record.at:
            yield JourneyStep(kind="arrived", at=record.at, by=record.facts.by)
        elif record.kind == "visit":
            yield from _logged(record.deeds, _VISIT)
        elif record.kind == "stay":
            yield from _of_stay(record, with_beds=with_beds)


def in_order(steps: Iterable[JourneyStep]) -> list[JourneyStep]:
    return sorted(steps, key=lambda it: (it.at, _ORDER[it.kind]))
