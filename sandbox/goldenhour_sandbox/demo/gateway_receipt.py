"""What the HIS Live gateway must hold of the walk's stay."""

from typing import Any

from goldenhour_sandbox.demo import centre_fiction, fiction
from goldenhour_sandbox.gateway import Arrival
from goldenhour_sandbox.gateway.checks import dig
from goldenhour_sandbox.gateway.items import bed_state

PULSE = 88
RECORDS = ["admission", "examination", "discharge"]
BED_STATES = (["1", "7", "2"], ["9", "1", "2"])
"""The first bed is occupied, left and ready; the second is held, occupied and ready."""
RECEIVED = "the admission, the examination, 6 bed changes and the discharge, in order and linked"


def faults(arrivals: list[Arrival], stay: dict[str, Any]) -> list[str]:
    """Looks only at what concerns the stay: a backlog or the user's own work may arrive at the same time."""
    number = ("composition", "admission", "medicalRecordNumber")
    admissions = [each for each in arrivals if dig(each.item, *number) == stay["visit_number"]]
    if not admissions:
        return ["it has no admission"]
    admission = admissions[0]
    own = [*admissions, *(each for each in arrivals if each.link and each.link == admission.composition_uid)]
    if refusals := [f"it refused the {each.service}: {each.refusal}" for each in own if each.refusal]:
        return refusals[:1]
    since = [each for each in arrivals[arrivals.index(admission) :] if not each.refusal]
    linked = [each for each in since if each is admission or each.link == admission.composition_uid]
    records = [each for each in linked if each.service != "bed" and each.operation == "insert"]
    if (services := [each.service for each in records]) != RECORDS:
        return [f"the stay's records are {', '.join(services)}"]
    found = []
    if dig(admissions[-1].item, "person", "lastName") != centre_fiction.PATIENT["family_name"]:
        found.append("the admission lacks the name that the crew wrote")
    if PULSE not in (dig(exam, "pulseRate", "magnitude") for exam in records[1].item["composition"]["physicalExams"]):
        found.append("the examination differs from the saved one")
    for place, expected in zip(stay["placements"], BED_STATES, strict=True):
        changes = [each for each in since if _is_about(each, place)]
        # Earlier changes of the bed may still have been on their way.
        start = next((index for index, each in enumerate(changes) if each in linked), len(changes))
        if (states := [bed_state(each.item) for each in changes[start:]][: len(expected)]) != expected:
            found.append(f"bed {place['bed_id']} went through the states {states}")
    return found


def _is_about(arrival: Arrival, place: dict[str, Any]) -> bool:
    bed = dig(arrival.item, "composition", "bedStatus") or {}
    found = [bed.get(name) for name in ("hospitalName", "wardName", "bedNumber")]
    return found == [fiction.SITE["name"], place["ward"], place["number"]]
