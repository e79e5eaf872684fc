"""Which runs are a caller's. A dispatcher's and a token's are all; a crew's account has those of its crews."""

from datetime import datetime
from typing import Annotated, NamedTuple

from fastapi import Depends

from goldenhour_chassis import api
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Conflict, Forbidden
from goldenhour_contracts.runs import Run

RunReader = Annotated[Caller, Depends(api.Guard("runs:read"))]
RunWriter = Annotated[Caller, Depends(api.Guard("runs:write"))]


class OwnCrew(NamedTuple):
    id: str
    device_id: str
    call_sign: str
    active: bool
    since: datetime | None
    until: datetime | None

    def was_on_shift(self, at: datetime) -> bool:
        return self.since is not None and self.until is not None and self.since <= at <= self.until


def sees_all(caller: Caller) -> bool:
    return caller.may("calls:read") or caller.author.id.startswith("token:")


def other_crew() -> Forbidden:
    return Forbidden("other-crew", "You are not in this crew.")


async def own_crews(db: Queries, caller: Caller) -> list[OwnCrew]:
    """Those in which the account is a member or the vehicle's tablet, also on earlier shifts."""
    rows = await db.fetch(
        """select crew_id, coalesce(vehicle_id, crew_id), call_sign, active, since, until from crew_seats
           where site = $1
             and seats && array(select seat from seat_accounts where site = $1 and lower(username) = lower($2))
           order by active desc, crew_id""",
        caller.site_id,
        caller.username,
    )
    return [OwnCrew(*row) for row in rows]


async def crew_ids(db: Queries, caller: Caller) -> list[str] | None:
    """Whose runs the caller sees. None is everyone's."""
    return None if sees_all(caller) else [crew.id for crew in await own_crews(db, caller)]


async def require_own(db: Queries, caller: Caller, run: Run) -> None:
    own = await crew_ids(db, caller)
    if own is not None and run.crew_id not in own:
        raise other_crew()


def require_no_job(run: Run) -> None:
    """The run of a job is cancelled only with the job, or the hospital would stop waiting for a crew on its way."""
    if run.key == run.assignment_id and not run.cancelled_at:
        raise Conflict("run-follows-call", "This run belongs to a job. Call the crew off, or take the hospital back.")


async def crew_for_device(db: Queries, caller: Caller, device_id: str) -> OwnCrew | None:
    """The crew that a new run belongs to. A crew's account may begin runs only for its own vehicle."""
    if sees_all(caller):
        return None
    for crew in await own_crews(db, caller):
        if crew.active and crew.device_id == device_id:
            return crew
    raise other_crew()
