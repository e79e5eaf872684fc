"""Journeys: a run that is offered to a hospital, taken over, triaged and admitted. It must be whole at the end."""

from collections import Counter
from collections.abc import Mapping, Sequence
from random import Random
from typing import Any
from uuid import UUID

from chaos.records import Answered, Kept, Kind, Read, Refused, Write

SITE = "journeys"
"""It has no destination, which would get cards and stays that no other kind has saved."""
FINDER, TRIAGE, BEDS = (f"/api/{name}/{SITE}" for name in ("finder", "triage", "beds"))
TIMES = {"on_scene": "2024-05-01T08:10:00Z", "at_hospital": "2024-05-01T08:30:00Z"}


def story(chance: Random) -> list[Write]:
    """The run, its card, its bed and its stay all have one id."""
    key = str(UUID(int=chance.getrandbits(128), version=4))
    run, bed = {"device_id": key[:18], "hospital_id": "city"}, key[:8]
    writes: list[tuple[str, str, Mapping[str, Any]]] = [
        ("hospital-finder", f"{FINDER}/runs/{key}", run),
        ("hospital-finder", f"{FINDER}/runs/{key}", {**run, "times": TIMES}),
        ("triage", f"{TRIAGE}/ambulances/{key}/visit", {}),
        ("triage", f"{TRIAGE}/cards/{key}", {"visit_id": "{visit_id}", "level": chance.randint(1, 5)}),
        ("bed-status", f"{BEDS}/beds/{bed}", {"ward": "ICU", "number": bed}),
        ("bed-status", f"{BEDS}/admissions/{key}", {"bed_id": bed, "visit_id": "{visit_id}"}),
    ]
    return [Write(service, path, body, [], awaits_event=True) for service, path, body in writes]


def _owed(answered: Answered) -> dict[str, list[str]]:
    """Each journey's steps, by its key."""
    owed: dict[str, list[str]] = {}
    for write, _ in answered:
        record, key = write.path.split("/")[4:6]
        of_run = ["on_scene", "at_door"] if "times" in write.body else ["hospital_chosen"]
        steps = {
            "runs": of_run,
            "ambulances": ["taken_over"],
            "cards": ["triaged"],
            "admissions": ["admitted", "in_bed"],
        }
        if record in steps:
            owed.setdefault(key, []).extend(steps[record])
    return owed


def faults_of(journey: Mapping[str, Any], owed: Sequence[str]) -> list[str]:
    held, wanted = Counter(step["kind"] for step in journey["steps"] if not step["undone"]), Counter(owed)
    faults = [f"lacks {kind}" for kind in wanted - held] + [f"has an extra {kind}" for kind in held - wanted]
    ends = {"scene_to_door": "at_door", "handover": "taken_over", "door_to_triage": "triaged", "door_to_bed": "in_bed"}
    return faults + [
        f"lacks {name}" for name, end in ends.items() if end in owed and journey["intervals"][name] is None
    ]


async def judge(answered: Answered, read: Read) -> dict[str, list[str]]:
    broken = []
    for key, owed in _owed(answered).items():
        try:
            faults = faults_of(await read(f"{FINDER}/journeys/{key}"), owed)
        except Refused:
            faults = ["is unknown"]
        broken += [f"{key} {fault}" for fault in faults]
    return {"journey not whole": broken}


JOURNEYS = Kind(
    story,
    [],
    set_up=[
        Write("admin", f"/api/admin/sites/{SITE}", {"name": "Journeys"}, []),
        Write(
            "hospital-finder", f"{FINDER}/hospitals/city", {"name": "City", "linked_site": SITE}, [], awaits_event=True
        ),
    ],
    kept=Kept("hospital-finder", judge, site=SITE, also=("triage", "bed-status")),
)
