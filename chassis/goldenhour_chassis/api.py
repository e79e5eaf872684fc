"""HTTP routes. Each names the permission that it needs, and that is checked before anything else is read."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, ClassVar

from asyncpg import DiskFullError
from fastapi import APIRouter, Depends, Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from opentelemetry.trace import StatusCode
from prometheus_client import Histogram
from pydantic import BaseModel
from starlette.requests import ClientDisconnect, HTTPConnection
from starlette.routing import Match
from starlette.types import Scope
from structlog.contextvars import bound_contextvars

from goldenhour_chassis import audit, audit_rules, bodies, disk, foreground, settings, tokens, tombstones
from goldenhour_chassis.access import Caller, Permission, decide, settings_about
from goldenhour_chassis.database import OUTAGES
from goldenhour_chassis.errors import PROBLEM_JSON, BadRequest, Forbidden, Problem, Unauthorized, Unavailable
from goldenhour_chassis.logs import log
from goldenhour_chassis.rates import address_of
from goldenhour_chassis.service import Runtime, Service
from goldenhour_chassis.tracing import note_ids
from goldenhour_contracts.base import WHOLE_INSTALL

REQUESTS = Histogram(
    "goldenhour_http_request_seconds",
    "Time to answer a request.",
    ["service", "method", "route", "status"],
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10),
)

_Handle = Callable[[Request], Coroutine[Any, Any, Response]]

Dialect = Callable[[Problem], Response]
"""Words the errors of another system's API, which we serve in its place. Its paths name no site."""


async def _admit(runtime: Runtime, claims: tokens.Claims, permission: Permission, site_id: str | None) -> Caller:
    """Requests share their reads of the users and revocations. Each read starts after they came, so none is stale."""
    return decide(await runtime.credential_reads.join(settings_about(claims, site_id)), claims, permission, site_id)


class Guard(HTTPBearer):
    """`Annotated[Caller, Depends(Guard("cards:write"))]` in a route's signature admits its callers."""

    def __init__(self, permission: Permission, *, any_site: bool = False) -> None:
        """With `any_site` the path may name a site that does not exist yet, or `_`."""
        super().__init__(scheme_name="token")
        self.permission, self.any_site = permission, any_site

    async def __call__(self, request: HTTPConnection) -> Any:
        return request.state.caller

    def claims(self, request: Request, runtime: Runtime) -> tokens.Claims:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not token:
            raise Unauthorized("token-missing", "Send a token in the header `Authorization: Bearer TOKEN`.")
        return tokens.verify(token.strip(), runtime.config.verify_key)

    async def admit(self, request: Request, runtime: Runtime) -> Caller:
        claims = self.claims(request, runtime)
        runtime.credential_rate.count(claims.jti.int)
        runtime.require_started()
        site_id = request.path_params.get("site")
        caller = await _admit(runtime, claims, self.permission, site_id)
        if site_id is not None and not self.any_site:
            _ = caller.site
        return caller


async def _at_own_site(runtime: Runtime, caller: Caller) -> Caller:
    """Where the path names no site. A credential of the whole install will do while there is only one."""
    if caller.site_id == WHOLE_INSTALL:
        sites = await settings.site_ids(runtime.db)
        if len(sites) != 1:
            detail = f"This token belongs to no site, and the install has {len(sites)}. Use a token of one site."
            raise Forbidden("site-required", detail)
        return replace(caller, site_id=sites[0], known_site=await settings.site(runtime.db, sites[0]))
    if caller.known_site is None:
        raise Forbidden("site-unknown", "This token's site does not exist.")
    return caller


async def still_admitted(runtime: Runtime, caller: Caller, permission: Permission) -> bool:
    """For endless responses. While the database is away, what was admitted stays so."""
    try:
        tokens.check_expiry(caller.claims)
        await asyncio.wait_for(_admit(runtime, caller.claims, permission, caller.site_id), 0.5)
    except Problem:
        return False
    except OUTAGES:
        pass
    return True


async def open_to_all() -> None:
    """In a route's `dependencies`, marks it as one of the few that need no credential."""


async def _runtime(request: Request) -> Runtime:
    runtime: Runtime = request.state.runtime
    return runtime


Here = Annotated[Runtime, Depends(_runtime)]
"""The running service that a route belongs to."""


def _guards(dependant: Dependant) -> list[object]:
    own = [dependant.call] if isinstance(dependant.call, Guard) or dependant.call is open_to_all else []
    return own + [guard for inner in dependant.dependencies for guard in _guards(inner)]


class _ParsedRequest(Request):
    """Hands FastAPI the body that was already read and checked, whatever content type the client declared."""

    def __init__(self, request: Request, parsed: BaseModel) -> None:
        headers = [pair for pair in request.scope["headers"] if pair[0] != b"content-type"]
        request.scope["headers"] = [*headers, (b"content-type", b"application/json")]
        super().__init__(request.scope, request.receive)
        self._parsed = parsed

    async def body(self) -> bytes:
        return b"parsed"

    async def json(self) -> Any:
        return self._parsed


class _GuardedRoute(APIRoute):
    service: ClassVar[str]
    dialect: ClassVar[Dialect | None]

    def get_route_handler(self) -> _Handle:
        handle = super().get_route_handler()
        guards = set(_guards(self.dependant))
        if len(guards) != 1:
            raise TypeError(f"{self.path} must name exactly one Guard, or be open_to_all")
        (guard,) = guards
        model: Any = self.body_field.field_info.annotation if self.body_field else None
        permission = guard.permission if isinstance(guard, Guard) else None
        usual = audit_rules.kind_of(min(self.methods or ()), self.name, permission)
        described: dict[str, Any] = {"x-permission": permission, "x-audit": usual, **(self.openapi_extra or {})}
        self.openapi_extra, kind = described, described["x-audit"]
        most_bytes = bodies.MAX_BODY_BYTES if permission else bodies.MAX_OPEN_BODY_BYTES
        dialect = type(self).dialect
        word = dialect or Problem.response
        # `admin`'s changes are small, and revoking a token or naming whom to alert cannot wait for room.
        needs_room = (
            (kind in ("change", "grant") or permission == "positions:send")
            and self.service != "admin"
            and not disk.TRIED_WHEN_FULL.items() <= described.items()
        )

        def named(request: Request) -> dict[str, Any]:
            """What is in another system's paths may be about a patient, so it is neither recorded nor traced."""
            return {} if dialect else request.path_params

        async def recorded(request: Request, runtime: Runtime) -> Response:
            recording = audit.Recording(runtime.auditor, kind, self.name, named(request))
            if permission is not None:
                caller: Caller = request.state.caller
                recording.by(caller.site_id, caller.author, caller.roles)
                # Counting a password's attempts is a transaction too, and comes before the change.
                recording.joins_any_transaction = permission != "signed-in"
                recording.only_with_keys = permission.startswith("deliveries:")
            if kind == "change":
                foreground.note()
            with recording.active():
                try:
                    response = await handle(request)
                except Problem as problem:
                    await recording.refused(problem.code)
                    raise
                if kind == "change":
                    foreground.note()
                # In another system's answer a client may have chosen the keys, so its route names the records.
                is_json = response.media_type == "application/json" and not dialect
                await recording.answered(bytes(response.body) if is_json else b"")
            return response

        async def checked(request: Request, runtime: Runtime) -> Response:
            if isinstance(guard, Guard):
                request.state.caller = await guard.admit(request, runtime)
                if dialect:
                    request.state.caller = await _at_own_site(runtime, request.state.caller)
            else:
                runtime.open_rate.count(address_of(request.scope))
            runtime.require_started()
            if model is not None:
                request = _ParsedRequest(request, bodies.parse(model, await bodies.read_body(request, most_bytes)))
            if needs_room and disk.is_full(runtime.config):
                raise disk.refusal()
            return await (recorded(request, runtime) if kind else handle(request))

        async def observed(request: Request) -> Response:
            runtime = request.state.runtime = request.app.state.runtimes[self.service]
            started, method = time.perf_counter(), request.method
            parent = request.headers.get("traceparent")
            with (
                bound_contextvars(service=self.service),
                runtime.tracing.request(method, self.path, parent) as span,
            ):
                try:
                    response = await checked(request, runtime)
                except Exception as error:
                    problem = _problem_of(error, self.path, runtime)
                    response = word(await _gone_if_erased(problem, request, runtime))
                status = response.status_code
                span.set_attributes(
                    {"http.request.method": method, "http.route": self.path, "http.response.status_code": status}
                )
                if status < 400:
                    note_ids(span, named(request))
                if status >= 500:
                    span.set_status(StatusCode.ERROR)
            response.headers.setdefault("Cache-Control", "no-store")
            response.headers.setdefault("X-Content-Type-Options", "nosniff")
            REQUESTS.labels(self.service, method, self.path, status).observe(time.perf_counter() - started)
            return response

        return observed


async def _gone_if_erased(problem: Problem, request: Request, runtime: Runtime) -> Problem:
    """An erased record must pass neither for one that has yet to arrive nor for a conflict."""
    if problem.status in (404, 412) and runtime.name != "admin" and hasattr(request.state, "caller"):
        with suppress(*OUTAGES):
            if await tombstones.named_in(runtime.db, request.path_params):
                return tombstones.gone()
    return problem


def _problem_of(error: Exception, route: str, runtime: Runtime) -> Problem:
    if isinstance(error, RequestValidationError):
        error = bodies.invalid(error.errors(), skip=1)
    if isinstance(error, Problem):
        return error
    if tombstones.refused_a_save(error):
        return tombstones.gone()
    if isinstance(error, ClientDisconnect):
        return BadRequest("body-incomplete", "The request's body did not arrive whole.")
    if isinstance(error, OUTAGES):
        log.warning("the database did not answer", route=route, exc_info=error)
        if isinstance(error, DiskFullError) or disk.is_full(runtime.config):
            return disk.refusal()
        detail = "The database did not answer. Send the same request again: it is safe to repeat."
        return Unavailable("database-unavailable", detail, headers={"Retry-After": "1"})
    log.error("a request failed", route=route, exc_info=error)
    return Problem("internal-error", "Something went wrong on our side. The log has the place.")


class _Router(APIRouter):
    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        """Spares a request the routes of every other service, which would each be tried in turn."""
        return super().matches(scope) if self.prefix in scope["path"] else (Match.NONE, {})


def router(service: str, prefix: str, dialect: Dialect | None = None) -> APIRouter:
    problem = {
        "description": "A problem document.",
        "content": {PROBLEM_JSON: {"schema": {"$ref": "#/components/schemas/ProblemDocument"}}},
    }
    return _Router(
        prefix=prefix,
        tags=[service],
        route_class=type("Route", (_GuardedRoute,), {"service": service, "dialect": dialect}),
        responses={} if dialect else {"4XX": problem, "5XX": problem},
        generate_unique_id_function=lambda route: f"{service}_{route.name}".replace("-", "_"),
    )


def dialect_at(services: Iterable[Service], path: str) -> Dialect | None:
    """For an error that no route answers."""
    for routes in (routes for service in services for routes in service.routers):
        kind = routes.route_class
        if issubclass(kind, _GuardedRoute) and kind.dialect and f"{path}/".startswith(f"{routes.prefix}/"):
            return kind.dialect
    return None


SITE_OR_INSTALL = rf"^([a-z0-9-]{{1,63}}|{WHOLE_INSTALL})$"
