"""Who may send and read which positions."""

import base64
from collections.abc import Sequence
from typing import Annotated

from fastapi import Depends, Request

from goldenhour_chassis import api
from goldenhour_chassis.access import Caller
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Forbidden, Unauthorized
from goldenhour_chassis.service import Runtime
from goldenhour_chassis.tokens import Claims, verify
from goldenhour_contracts.positions import Fix
from goldenhour_hospital_finder.runs import access as runs


def _basic_token(credentials: str) -> str:
    try:
        username, _, password = base64.b64decode(credentials).decode().partition(":")
    except ValueError:
        return ""
    return password or username


class TrackerGuard(api.Guard):
    """A tracker cannot set a header. A URL is seen by more eyes, so it may carry only the weakest token."""

    def claims(self, request: Request, runtime: Runtime) -> Claims:
        scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return super().claims(request, runtime)
        token = request.query_params.get("token") or (_basic_token(credentials) if scheme.lower() == "basic" else "")
        if not token:
            missing = Unauthorized("token-missing", "Send a tracker's token as `token` in the URL, or by Basic auth.")
            missing.headers = {"WWW-Authenticate": 'Basic realm="trackers"'}
            raise missing
        claims = verify(token.strip(), runtime.config.verify_key)
        if claims.roles != ["tracker"] or not claims.author.id.startswith("token:"):
            raise Forbidden("tracker-token-only", "Only a token with the role `tracker` may be sent in this way.")
        return claims


Sender = Annotated[Caller, Depends(api.Guard("positions:send"))]
Tracker = Annotated[Caller, Depends(TrackerGuard("positions:send"))]


async def own_units(db: Queries, caller: Caller) -> set[str] | None:
    """The vehicles and crews of an account's present shifts. None is every one."""
    if runs.sees_all(caller):
        return None
    return {name for crew in await runs.own_crews(db, caller) if crew.active for name in (crew.id, crew.device_id)}


async def require_own(db: Queries, caller: Caller, fixes: Sequence[Fix]) -> None:
    """A crew's account sends only for its own vehicle or crew, and adds to no other crew's run.

    Once a shift has ended, only fixes from during it are its own: they may have waited for a network.
    """
    if (only := caller.claims.sends_for) is not None and any(fix.device_id != only for fix in fixes):
        raise Forbidden("other-device", "This token sends only for another device.", field="device_id")
    if "tracker" in caller.roles or runs.sees_all(caller):
        return
    crews = await runs.own_crews(db, caller)
    own = {name for crew in crews if crew.active for name in (crew.id, crew.device_id)}
    ended: set[str] = set()
    if late := [fix for fix in fixes if fix.device_id not in own]:
        first, last = min(fix.at for fix in late), max(fix.at for fix in late)
        crews = [crew for crew in crews if crew.since and crew.until and crew.since <= last and first <= crew.until]
    for fix in late:
        crew = next((it for it in crews if fix.device_id in (it.id, it.device_id) and it.was_on_shift(fix.at)), None)
        if crew is None:
            raise runs.other_crew()
        ended.add(crew.id)
    if run_ids := list({fix.run_id for fix in fixes if fix.run_id}):
        query = """select from runs where site = $1 and id = any ($2) and not cancelled
                   and device_id <> all ($3) and coalesce(crew_id, '') <> all ($4)"""
        if await db.fetch(query, caller.site_id, run_ids, list(own), list(ended)):
            raise runs.other_crew()
