"""The requests of one crew's day."""

import uuid
from collections.abc import Iterator
from typing import Any

from tests.support.dispatching import ADDRESS

STEPS = ("acknowledged", "set_out", "on_scene", "transporting", "at_hospital", "returning", "finished")
REQUESTS_IN_A_CALL = 3 + len(STEPS)

Request = tuple[str, dict[str, Any]]


def work_of(crew: int) -> Iterator[Request]:
    """Call after call: taken, assigned, edited, and tapped to its end."""
    point = {"latitude": 50 + crew / 200, "longitude": 30.5}
    content = {
        "caller_number": f"+38044{crew:07}",
        "priority": "emergency",
        "complaint": {"chief": "Біль у грудях", "breathing": "impaired"},
        "address": {**ADDRESS, "building": str(crew), "point": point},
    }
    while True:
        call, job = uuid.uuid4(), uuid.uuid4()
        yield f"/calls/{call}", content
        yield f"/calls/{call}/assignments/{job}", {"crew_id": f"K{crew}"}
        yield f"/calls/{call}", {**content, "comment": "Третій поверх, код 42", "patient": {"age_years": 67}}
        for step in STEPS:
            yield f"/assignments/{job}/taps/{uuid.uuid4()}", {"step": step}
