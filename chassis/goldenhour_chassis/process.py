"""Any set of services in one process, behind one HTTP application."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST, disable_created_metrics, generate_latest
from starlette.exceptions import HTTPException

from goldenhour_chassis.api import dialect_at
from goldenhour_chassis.asyncapi import asyncapi
from goldenhour_chassis.config import Config
from goldenhour_chassis.errors import MethodNotAllowed, NotFound, ProblemDocument, problem_response
from goldenhour_chassis.service import Runtime, Service
from goldenhour_chassis.set_aside_routes import set_aside_routes
from goldenhour_chassis.shortcuts import Shortcut
from goldenhour_chassis.status_routes import status_routes
from goldenhour_chassis.stored_format import NewerFormat
from goldenhour_contracts.flow import SOURCES

VERSION = version("goldenhour")


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        problem = ProblemDocument.model_json_schema(ref_template="#/components/schemas/{model}")
        schemas = document.setdefault("components", {}).setdefault("schemas", {})
        schemas.update(problem.pop("$defs"), ProblemDocument=problem)
        return document


async def _no_route(services: Sequence[Service], request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    code = {404: "route-unknown", 405: "method-not-allowed"}.get(error.status_code, "bad-request")
    if dialect := dialect_at(services, request.scope["path"]):
        return dialect((MethodNotAllowed if error.status_code == 405 else NotFound)(code, error.detail))
    return problem_response(error.status_code, code, error.detail, error.headers)


def application(services: Sequence[Service]) -> FastAPI:
    """The services' routes and their descriptions. Routes answer only inside a `Process`."""
    app = _Application(
        title="Goldenhour",
        version=VERSION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        separate_input_output_schemas=False,
        exception_handlers={HTTPException: partial(_no_route, services)},
        # FastAPI's own telemetry records query strings and rejected input; `api` makes the spans instead.
        telemetry={"tracing": False, "metrics": False, "logs": False, "operation_spans": False},
    )
    app.router.routes.insert(0, Shortcut(services))
    for service in services:
        for router in service.routers:
            app.include_router(router)
        if service.name in SOURCES:
            app.include_router(set_aside_routes(service.name))
        if service.migrations:
            app.include_router(status_routes(service.name))

    @app.get("/asyncapi.json", include_in_schema=False)
    async def describe_subjects() -> Response:
        return JSONResponse(asyncapi(VERSION))

    return app


class Process:
    """Raises `ConfigError` when a variable that one of the services needs is missing."""

    def __init__(self, services: Sequence[Service], config: Config) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self.runtimes = {service.name: Runtime(service, config) for service in services}
        self.refusals: asyncio.Queue[NewerFormat] = asyncio.Queue()
        """Why a service will never start. Whoever runs the process should then end it."""
        for runtime in self.runtimes.values():
            runtime.refusals = self.refusals
        self.app = application(services)
        self.app.state.runtimes = self.runtimes
        self.app.add_api_route("/healthz", self.healthz, tags=["process"], operation_id="healthz")
        self.app.add_api_route("/readyz", self.readyz, tags=["process"], operation_id="readyz")
        self.app.add_api_route("/metrics", self.metrics, tags=["process"], operation_id="metrics")

    @asynccontextmanager
    async def running(self) -> AsyncIterator["Process"]:
        for runtime in self.runtimes.values():
            runtime.start()
        try:
            yield self
        finally:
            await asyncio.gather(*(runtime.stop() for runtime in self.runtimes.values()))

    async def ready(self) -> None:
        await asyncio.gather(*(runtime.ready() for runtime in self.runtimes.values()))

    def end_streams(self) -> None:
        """Call before the HTTP server stops, which waits for open responses."""
        for runtime in self.runtimes.values():
            runtime.stopping.set()

    async def _health(self) -> tuple[dict[str, Any], bool]:
        checks = await asyncio.gather(*(runtime.health() for runtime in self.runtimes.values()))
        well = all(all(check.values()) for check in checks)
        # A service that has only NATS must not take those beside it, which can still save, out of a load balancer.
        needed = "database" if any("database" in check for check in checks) else "nats"
        serving = all(check["started"] and check.get(needed, True) for check in checks)
        status = "ok" if well else "degraded" if serving else "unavailable"
        return {"status": status, "services": dict(zip(self.runtimes, checks, strict=True))}, serving

    async def healthz(self) -> Response:
        """200 while the process lives, since no restart mends an outage. The body says what it cannot reach."""
        report, _ = await self._health()
        return JSONResponse(report)

    async def readyz(self) -> Response:
        """200 while it can save. That needs only PostgreSQL, so without NATS it is ready but `degraded`."""
        report, serving = await self._health()
        return JSONResponse(report, 200 if serving else 503)

    async def metrics(self) -> Response:
        """Metrics in Prometheus's text format."""
        await asyncio.gather(*(runtime.measure() for runtime in self.runtimes.values()))
        return Response(await asyncio.to_thread(generate_latest), media_type=CONTENT_TYPE_LATEST)
