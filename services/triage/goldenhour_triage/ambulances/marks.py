"""Which values of a card are the crew's. Pure rules."""

from collections.abc import Collection
from typing import TypeVar

from pydantic import BaseModel

from goldenhour_contracts.cards import CardContent, History, Patient
from goldenhour_contracts.vitals import Vitals

C = TypeVar("C", bound=CardContent)
P = TypeVar("P", bound=BaseModel)


def filled(patient: Patient, history: History, vitals: Vitals) -> dict[str, object]:
    """By the name that a mark has."""
    values = {**dict(patient), **dict(history), **dict(vitals)}
    del values["national_id_unverified"]
    return {name: value for name, value in values.items() if value not in (None, "", [])}


def _values(card: CardContent) -> dict[str, object]:
    return filled(card.patient, card.history, card.vitals)


def still_true(card: C, before: CardContent | None) -> C:
    """A value that is empty, measured here or changed since `before` is no longer the crew's."""
    if card.from_crew is None:
        return card
    values, lost = _values(card), set[str](card.measured.fields if card.measured else ())
    if before and before.from_crew and before.from_crew.run_key == card.from_crew.run_key:
        earlier = _values(before)
        lost |= {name for name in before.from_crew.fields if earlier.get(name) != values.get(name)}
    fields = [name for name in card.from_crew.fields if name in values and name not in lost]
    return card.model_copy(update={"from_crew": card.from_crew.model_copy(update={"fields": fields})})


def _without(part: P, names: Collection[str]) -> P:
    return type(part)(**{name: value for name, value in part if name not in names})


def taken_off(card: C) -> C:
    """The card after its match was undone: without what the crew said, which is of somebody else."""
    assert card.from_crew is not None
    names = set[str](card.from_crew.fields)
    names |= {"national_id_unverified"} if "national_id" in names else set()
    parts = {part: _without(getattr(card, part), names) for part in ("patient", "history", "vitals")}
    mark = card.from_crew.model_copy(update={"fields": [], "vitals_at": None, "undone": True})
    return card.model_copy(update={**parts, "from_crew": mark})
