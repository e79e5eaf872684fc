"""Crews, their status and emergency button, and their own view of their job."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated
from uuid import UUID

from fastapi import Query, Response
from fastapi.responses import JSONResponse
from pydantic.json_schema import SkipJsonSchema

from goldenhour_chassis import api, audit, disk
from goldenhour_chassis.conditions import Conditional, etag
from goldenhour_chassis.errors import Invalid
from goldenhour_chassis.feeds import Feeds
from goldenhour_chassis.live_stream import EventStream, LiveEvent, live_stream
from goldenhour_contracts.base import Message, Moment
from goldenhour_contracts.crews import Crew, CrewContent, CrewId, CrewStatus
from goldenhour_dispatch.calls.board import BoardChange
from goldenhour_dispatch.calls.callers import CrewOrDispatcher, Dispatcher, HandingIn, Ignored, Reader
from goldenhour_dispatch.calls.work import run
from goldenhour_dispatch.crews import access, job, saving, store

routes = api.router("dispatch", "/api/dispatch")


class CrewBody(CrewContent):
    """A crew as it was read may be sent back: the fields that the server sets are ignored."""

    id: SkipJsonSchema[str | None] = None
    revision: Ignored = None
    content_revision: Ignored = None
    saved_at: Ignored = None
    status: Ignored = None
    status_since: Ignored = None
    call_id: Ignored = None
    assignment_id: Ignored = None
    emergency_since: Ignored = None


class CrewStatusBody(Message):
    status: CrewStatus


class EmergencyPress(Message):
    at: Moment | None = None


def _answer(crew: Crew, response: Response) -> Crew:
    response.headers["ETag"] = etag(crew.content_revision)
    return crew


@routes.get("/{site}/crews")
async def list_crews(
    site: str, _: Reader, here: api.Here, ended: Annotated[int, Query(ge=0, le=5000)] = 200
) -> list[Crew]:
    """The active crews, then at most `ended` of those whose shifts ended last."""
    return await store.listed(here.db, site, ended=ended)


@routes.get("/{site}/my-crews")
async def list_my_crews(site: str, by: CrewOrDispatcher, here: api.Here) -> list[Crew]:
    """The active crews that the caller is in; all of them for a dispatcher."""
    crews = await store.listed(here.db, site)
    return crews if access.is_dispatcher(by) else await access.own(here.db, by, crews)


@routes.get("/{site}/crews/{crew_id}")
async def read_crew(site: str, crew_id: CrewId, by: CrewOrDispatcher, here: api.Here, response: Response) -> Crew:
    return _answer(await access.require_member(here.db, by, crew_id), response)


@routes.put("/{site}/crews/{crew_id}", responses={201: {"model": Crew, "description": "The crew is new."}})
async def save_crew(
    site: str, crew_id: CrewId, body: CrewBody, by: Dispatcher, here: api.Here, response: Response, when: Conditional
) -> Crew:
    """Without a condition, a body equal to any earlier one changes nothing."""
    if body.id not in (None, crew_id):
        raise Invalid("other-crew", "It differs from the crew's id in the path.", field="id")
    work, created = await run(here, by, lambda work: saving.save_crew(work, crew_id, body, when))
    response.status_code = 201 if created else 200
    return _answer(work.crews[crew_id], response)


@routes.put("/{site}/crews/{crew_id}/status")
async def set_crew_status(
    site: str, crew_id: CrewId, body: CrewStatusBody, by: CrewOrDispatcher, here: api.Here, response: Response
) -> Crew:
    """For a crew without a job, or returning from one. A breakdown puts its call back in the queue."""
    await access.require_member(here.db, by, crew_id)
    audit.note(status=body.status)
    work, _ = await run(here, by, lambda work: saving.set_status(work, crew_id, body.status))
    return _answer(work.crews[crew_id], response)


@routes.put("/{site}/crews/{crew_id}/emergencies/{press_id}", response_model=Crew, openapi_extra=disk.TRIED_WHEN_FULL)
async def raise_emergency(
    site: str, crew_id: CrewId, press_id: UUID, body: EmergencyPress, by: HandingIn, here: api.Here
) -> Crew | Response:
    """A session's `hand_in` token gets only the crew's `id` and `revision` back."""
    await access.require_member(here.db, by, crew_id)
    work, _ = await run(here, by, lambda work: saving.raise_emergency(work, crew_id, press_id, body.at))
    crew = work.crews[crew_id]
    return JSONResponse({"id": crew.id, "revision": crew.revision}) if by.claims.only else crew


@routes.delete("/{site}/crews/{crew_id}/emergency", openapi_extra=disk.TRIED_WHEN_FULL)
async def clear_emergency(site: str, crew_id: CrewId, by: Dispatcher, here: api.Here) -> Crew:
    work, _ = await run(here, by, lambda work: saving.clear_emergency(work, crew_id))
    return work.crews[crew_id]


@routes.get("/{site}/crews/{crew_id}/job")
async def read_crew_job(site: str, crew_id: CrewId, by: CrewOrDispatcher, here: api.Here) -> job.CrewJob:
    await access.require_member(here.db, by, crew_id)
    found = await job.read(here.db, site, crew_id)
    for call_id in found.call_ids():
        audit.touch(call_id)
    return found


@routes.get(
    "/{site}/crews/{crew_id}/job/live",
    response_class=EventStream,
    responses={200: {"model": job.CrewJob, "description": "Events named `job` and `beat`."}},
)
async def watch_crew_job(site: str, crew_id: CrewId, by: CrewOrDispatcher, here: api.Here) -> EventStream:
    """Server-sent events: the job, at once and whenever it changes. Open it again whenever it ends."""
    await access.require_member(here.db, by, crew_id)

    async def render(_: Sequence[BoardChange], __: datetime) -> list[LiveEvent]:
        found = await job.read(here.db, site, crew_id)
        await access.require_member(here.db, by, crew_id)
        return [LiveEvent("job", found.model_dump_json().encode(), found.call_ids())]

    feeds: Feeds[BoardChange] = here.get(Feeds)
    return live_stream(here, by, "crew:work", feeds, render, lambda change: crew_id in change.touched_crews)
