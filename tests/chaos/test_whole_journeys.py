from random import Random

from chaos import journeys
from chaos.records import Refused

WHOLE = ["on_scene", "at_door", "hospital_chosen", "taken_over", "triaged", "admitted", "in_bed"]


async def faults(kinds, door_to_bed=60):
    async def read(_):
        if not kinds:
            raise Refused
        intervals = {"scene_to_door": 1200, "handover": 0, "door_to_triage": 5, "door_to_bed": door_to_bed}
        return {"steps": [{"kind": kind, "undone": False} for kind in kinds], "intervals": intervals}

    verdict = await journeys.judge([(write, {}) for write in journeys.story(Random(1))], read)
    return [each.split(" ", 1)[1] for each in verdict["journey not whole"]]


async def test_only_a_whole_journey_passes():
    assert await faults(WHOLE) == []
    assert await faults(WHOLE[:-1], None) == ["lacks in_bed", "lacks door_to_bed"]
    assert await faults([*WHOLE, "taken_over"]) == ["has an extra taken_over"]
    assert await faults([]) == ["is unknown"]
