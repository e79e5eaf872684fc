"""Saving and reading runs, and choosing their hospital."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Annotated, Any
from uuid import UUID

from fastapi import Query, Response
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from goldenhour_chassis import api
from goldenhour_chassis.access import Caller
from goldenhour_chassis.conditions import Conditional, etag
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Invalid
from goldenhour_chassis.live_stream import EventStream, LiveEvent, live_stream
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Message, Moment
from goldenhour_contracts.crews import CrewId
from goldenhour_contracts.hospitals import OpaqueId
from goldenhour_contracts.runs import Casualty, Run, RunContent
from goldenhour_hospital_finder.runs import access, commands, life, store
from goldenhour_hospital_finder.runs.access import RunReader, RunWriter
from goldenhour_hospital_finder.runs.commands import RunWork
from goldenhour_hospital_finder.runs.feed import CrewRuns, RunFeeds, TouchedCrews

routes = api.router("hospital-finder", "/api/finder")

_Ignored = Annotated[SkipJsonSchema[Any], Field(exclude=True)]


class RunBody(RunContent):
    """A run as it was read may be sent back: the fields that the server sets are ignored."""

    id: OpaqueId | None = None
    """The client's own name for it, which never changes. Left out, it is the key."""
    key: _Ignored = None
    revision: _Ignored = None
    call_sign: _Ignored = None
    call_id: _Ignored = None
    assignment_id: _Ignored = None
    record_id: _Ignored = None
    crew_id: _Ignored = None
    reservations: _Ignored = None
    cancelled_at: _Ignored = None
    created_at: _Ignored = None
    saved_at: _Ignored = None


class HospitalChoiceSeen(Message):
    hospital_id: OpaqueId | None
    reservations: int = Field(ge=0)
    """How many the run had, ended ones too."""


class HospitalChoice(Message):
    hospital_id: OpaqueId | None
    """Null takes the choice back."""
    seen: HospitalChoiceSeen | None = None
    """The run as the chooser saw it. A choice that would undo a later one is then 409 `choice-changed`."""


class RunPage(Message):
    runs: list[Run]
    next: int | None
    """The `cursor` of the next page. Null on the last."""


class OpenRuns(Message):
    now: Moment
    runs: list[Run]
    """Oldest first. A run's last reservation holds the hospital's acknowledgement."""


def set_up(runtime: Runtime) -> None:
    runtime.provide(RunFeeds(runtime, CrewRuns))


def _answer(run: Run, response: Response) -> Run:
    response.headers["ETag"] = etag(run.revision)
    return run


async def own_run(db: Queries, by: Caller, key: UUID) -> Run:
    run = await store.get(db, by.site_id, key)
    if run is None:
        raise store.unknown()
    await access.require_own(db, by, run)
    return run


@routes.get("/{site}/runs")
async def list_runs(
    site: str,
    by: RunReader,
    here: api.Here,
    device_id: OpaqueId | None = None,
    call_id: UUID | None = None,
    is_open: Annotated[bool | None, Query(alias="open")] = None,
    cursor: Annotated[int | None, Query(ge=0, lt=2**63)] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> RunPage:
    """Newest first, cancelled ones too. A run is open until it is back or cancelled."""
    wanted = store.RunFilter(
        device_id, call_id=call_id, crew_ids=await access.crew_ids(here.db, by), is_open=is_open, with_cancelled=True
    )
    found = await store.list_runs(here.db, site, wanted, after=cursor, descending=True, limit=limit + 1)
    return RunPage(runs=[it.run for it in found[:limit]], next=found[limit - 1].place if found[limit:] else None)


async def _crews(db: Queries, by: Caller, crew_id: str | None) -> list[str]:
    if crew_id and access.sees_all(by):
        return [crew_id]
    own = [crew.id for crew in await access.own_crews(db, by)]
    if crew_id and crew_id not in own:
        raise access.other_crew()
    return [crew_id] if crew_id else own


@routes.get("/{site}/runs/mine")
async def read_own_runs(site: str, by: RunReader, here: api.Here, crew_id: CrewId | None = None) -> OpenRuns:
    """The open runs of the account's crews. A dispatcher or a token names the crew."""
    runs = await store.open_of_crews(here.db, site, await _crews(here.db, by, crew_id))
    return OpenRuns(now=datetime.now(UTC), runs=runs)


@routes.get(
    "/{site}/runs/mine/live",
    response_class=EventStream,
    responses={200: {"model": OpenRuns, "description": "Events named `runs` and `beat`."}},
)
async def watch_own_runs(site: str, by: RunReader, here: api.Here, crew_id: CrewId | None = None) -> EventStream:
    """Server-sent events: all the open runs, again whenever one changes. Open it again whenever it ends."""
    crews = set(await _crews(here.db, by, crew_id))

    async def render(_: Sequence[TouchedCrews], now: datetime) -> list[LiveEvent]:
        runs = await store.open_of_crews(here.db, site, await _crews(here.db, by, crew_id))
        return [LiveEvent("runs", OpenRuns(now=now, runs=runs).model_dump_json().encode(), [it.key for it in runs])]

    # An account may join another crew while it watches, so without a named one it looks at every change.
    return live_stream(
        here, by, "runs:read", here.get(RunFeeds), render, lambda touched: not crew_id or bool(touched & crews)
    )


@routes.get("/{site}/runs/{key}")
async def read_run(site: str, key: UUID, by: RunReader, here: api.Here, response: Response) -> Run:
    return _answer(await own_run(here.db, by, key), response)


@routes.put("/{site}/runs/{key}", responses={201: {"model": Run, "description": "The run is new."}})
async def save_run(
    site: str, key: UUID, body: RunBody, by: RunWriter, here: api.Here, response: Response, when: Conditional
) -> Run:
    """Naming a hospital reserves it. Without a condition, a body equal to any earlier one changes nothing."""
    known, crew = await store.get(here.db, site, key), None
    if known:
        await access.require_own(here.db, by, known)
        if body.id not in (None, known.id):
            raise Invalid("other-run", "A run's id never changes.", field="id")
    if known is None or known.device_id != body.device_id:
        crew = await access.crew_for_device(here.db, by, body.device_id)
    async with here.db.transaction() as tx:
        run, is_new = await commands.save_run(
            RunWork(here, tx, site, by.author),
            key,
            body,
            run_id=body.id,
            conditions=when,
            reserves=True,
            crew_id=crew.id if crew else None,
            call_sign=crew.call_sign if crew else "",
        )
        await access.require_own(tx, by, run)
    response.status_code = 201 if is_new else 200
    return _answer(run, response)


@routes.put("/{site}/runs/{key}/casualty")
async def save_casualty(site: str, key: UUID, body: Casualty, by: RunWriter, here: api.Here, response: Response) -> Run:
    """A field that is left out stays as it is, so that marking a need cannot undo an age that dispatch just gave."""
    given = {name: getattr(body, name) for name in body.model_fields_set}

    def rule(run: Run, now: datetime) -> Run:
        return life.edit(run, run.model_copy(update={"casualty": run.casualty.model_copy(update=given)}), now)

    await own_run(here.db, by, key)
    async with here.db.transaction() as tx:
        return _answer(await commands.change(RunWork(here, tx, site, by.author), key, rule), response)


@routes.put("/{site}/runs/{key}/hospital")
async def choose_hospital(
    site: str, key: UUID, body: HospitalChoice, by: RunWriter, here: api.Here, response: Response
) -> Run:
    """Tells that hospital at once, and withdraws the patient from any other."""
    await own_run(here.db, by, key)
    seen = (body.seen.hospital_id, body.seen.reservations) if body.seen else None
    async with here.db.transaction() as tx:
        run = await commands.reserve(RunWork(here, tx, site, by.author), key, body.hospital_id, seen)
    return _answer(run, response)


@routes.post("/{site}/runs/{key}/cancel")
async def cancel_run(site: str, key: UUID, by: RunWriter, here: api.Here, response: Response) -> Run:
    """409 `run-follows-call` for the run of a job, which is cancelled with the job."""
    run = await own_run(here.db, by, key)
    access.require_no_job(run)
    async with here.db.transaction() as tx:
        return _answer(await commands.cancel(RunWork(here, tx, site, by.author), key), response)
